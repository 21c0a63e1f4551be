/** Loads a graph into an instance of the structural search (server/kernel/search). */
import encoded from '#kernel/search';
import type { Topology } from './graph.ts';

/** Addresses are in bytes. */
interface SearchExports {
  readonly levels: WebAssembly.Global;
  allocate(count: number, bytesEach: number): number;
  setGraph(
    nodes: number,
    inputs: number,
    firstAuxiliary: number,
    firstCompare: number,
    readerStart: number,
    readers: number,
  ): void;
  start(logic: number, isCompared: number): void;
  choose(literal: number): void;
  implyCube(): void;
  clearCube(): void;
  addEffect(copy: number, node: number, slots: number, value: number, when: number): void;
  buildMiter(unknownsDiffer: boolean, dominator: number): number;
  search(conflicts: number): number;
  endSearch(keepsTest: boolean): number;
  takeWork(): number;
}

export interface SearchKernel {
  readonly run: SearchExports;
  /** By node: its Level under the cube. */
  readonly levels: Uint8Array;
}

let compiled: WebAssembly.Module | undefined;

export function loadSearchKernel({ graph, nodes, readerStart, readers }: Topology): SearchKernel {
  const memory = new WebAssembly.Memory({ initial: 1 });
  compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
  const run = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as SearchExports;
  const copied = ({ buffer, byteOffset, byteLength }: Int32Array | Uint8Array): number => {
    const address = run.allocate(byteLength, 1);
    new Uint8Array(memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  };
  run.setGraph(
    nodes,
    graph.inputs,
    graph.firstAuxiliary,
    graph.firstCompare,
    copied(readerStart),
    copied(readers),
  );
  run.start(copied(graph.logic), copied(graph.isCompared));
  return { run, levels: new Uint8Array(memory.buffer, run.levels.value >>> 0, nodes) };
}
