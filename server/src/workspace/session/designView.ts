/** What the server's main thread keeps of a loaded project, so that it can answer while the worker is busy. */
import { basename } from 'node:path';
import { type Circuit, NONE, type Scope } from '../../design/circuit.ts';
import type { Pattern } from '../../patterns/program.ts';
import type { RankedBlock } from '../../protocol/blockRanking.ts';
import type { LoadedProject } from '../project/loadProject.ts';

export interface TestView {
  readonly name: string;
  readonly file: string;
  readonly patterns: readonly Pattern[];
  /** `net` is NONE for a signal that is no port of the design. */
  readonly signals: readonly { readonly name: string; readonly net: number; readonly chain?: string }[];
  readonly compressed: boolean;
}

export interface DesignView {
  readonly circuit: Circuit;
  readonly tests: readonly TestView[];
  /** By module: its uses. */
  readonly modules: ReadonlyMap<string, readonly Scope[]>;
  /** Instances in order of file, then line. */
  readonly inSourceOrder: Int32Array;
  /** From functional tests, best first. */
  readonly blocks?: readonly RankedBlock[];
}

export function viewDesign({ circuit, tests, project, blockRanking }: LoadedProject): DesignView {
  const { count, file, line } = circuit.instances;
  const inSourceOrder = new Int32Array(count).map((_, instance) => instance);
  inSourceOrder.sort((a, b) => file[a] - file[b] || line[a] - line[b] || a - b);
  const views = tests.map(({ program, model, index }) => ({
    name: project.tests[index].name ?? basename(program.file),
    file: program.file,
    patterns: program.patterns,
    signals: program.signals.map(({ name }, signal) => ({
      name,
      net: circuit.ports[model.portOfSignal[signal]]?.net ?? NONE,
      chain: program.chains.find(({ scanOut }) => scanOut === signal)?.name,
    })),
    compressed: model.compressed,
  }));
  const modules = new Map<string, Scope[]>();
  for (const scope of circuit.scopes) {
    if (!modules.has(scope.module)) modules.set(scope.module, []);
    modules.get(scope.module)?.push(scope);
  }
  return { circuit, tests: views, modules, inSourceOrder, blocks: blockRanking?.blocks };
}
