/** Finds the scan chains in the rule of a shift cycle, whatever the pattern file says of them. */

import { throughBuffers } from '../../design/buffers.ts';
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, FIRST_FREE_NODE, isConstant, isSource, nodeOf } from '../../design/logic.ts';
import { instanceName } from '../../design/lookup.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { Block, ScanChain } from '../model.ts';
import type { DeclaredChain, TesterProgram } from '../program.ts';
import { statesWithFeedback } from './feedback.ts';
import { isEdgeTriggered, latchPairsOf } from './latchPairs.ts';
import { type ShiftRule, stateOfLiteral, supportOf } from './shiftRule.ts';

export interface TracedChains {
  readonly chains: readonly ScanChain[];
  readonly compressed: boolean;
}

export function traceChains(
  circuit: Circuit,
  program: TesterProgram,
  rule: ShiftRule,
  blocks: readonly Block[],
): TracedChains {
  const cellFor = scanCellsOfTwins(circuit, rule);
  const paths = findPaths(rule, cellFor);
  const scanOutsOf = new Map(paths.map((path) => [path.cells[0], new Set<number>()]));
  for (const { strobe, literal } of rule.scanOuts) {
    const support = supportOf(rule, [literal]);
    for (let state = 0; state < cellFor.length; state++) {
      if (support[FIRST_FREE_NODE + state]) scanOutsOf.get(cellFor[state])?.add(strobe.signal);
    }
  }

  const isCaptured = (state: number): boolean =>
    blocks.some((block) => block.capturedLiteral[state] !== FALSE);
  const readAt = (state: number): number | undefined =>
    rule.scanOuts.find(({ literal }) => cellFor[stateOfLiteral(rule, literal)] === state)?.strobe.signal;
  const chains: ScanChain[] = [];
  let internal = 0;
  for (const path of paths) {
    const signal = readAt(path.cells[0]);
    // Pipeline stages, mask registers and decompressors shift too, but have no scan multiplexer or do not capture.
    const isScanCell = (state: number): boolean =>
      isSource(rule.logic, nodeOf(rule.next[state])) && hasDataLogic(circuit, state) && isCaptured(state);
    const isFedByTester = isSource(rule.logic, nodeOf(rule.next[path.cells[path.cells.length - 1]]));
    if (!(signal !== undefined && isFedByTester) && !path.cells.some(isScanCell)) continue;
    const tail = instanceName(circuit, circuit.states.instance[path.cells[0]]);
    const declared = program.chains.find(({ scanOut, cells }) =>
      signal === undefined
        ? cells.length === path.cells.length && namesCell(cells[0], tail)
        : scanOut === signal,
    );
    const name =
      declared?.name ?? (signal === undefined ? `internal${internal}` : program.signals[signal].name);
    if (signal === undefined) internal++;
    chains.push({ name, ...path, scanOuts: [...(scanOutsOf.get(path.cells[0]) ?? [])] });
  }
  return { chains, compressed: internal > 0 };
}

/** By state: itself, or for a lock-up element the scan cell whose value it repeats. */
function scanCellsOfTwins(circuit: Circuit, rule: ShiftRule): Int32Array {
  const { states, instances } = circuit;
  const rank = (state: number): number => {
    const instance = states.instance[state];
    const pins = instances.pinStart[instance + 1] - instances.pinStart[instance];
    return isEdgeTriggered(circuit, state) ? pins + (hasDataLogic(circuit, state) ? 100 : 0) : 0;
  };
  const best = new Map<number, number>();
  rule.next.forEach((literal, state) => {
    const rival = best.get(nodeOf(literal));
    if (rival === undefined || rank(state) > rank(rival)) best.set(nodeOf(literal), state);
  });
  return rule.next.map((literal, state) => {
    const twin = best.get(nodeOf(literal)) as number;
    return isConstant(literal) || rank(twin) === rank(state) ? state : twin;
  });
}

/** The longest runs of flip-flops that copy one another and lead to a scan-out. */
function findPaths(rule: ShiftRule, cellFor: Int32Array): Pick<ScanChain, 'cells' | 'inverted'>[] {
  const support = supportOf(
    rule,
    rule.scanOuts.map(({ literal }) => literal),
  );
  const isShifted = new Uint8Array(cellFor.length);
  const hasFeedback = statesWithFeedback(rule);
  cellFor.forEach((cell, state) => {
    if (support[FIRST_FREE_NODE + state] && !hasFeedback[state]) isShifted[cell] = 1;
  });
  const upstream = cellFor.map((_, state) => {
    const source = stateOfLiteral(rule, rule.next[state]);
    return isShifted[state] && source !== NONE && isShifted[cellFor[source]] ? cellFor[source] : NONE;
  });
  const feeders = new Set(upstream);
  const paths: Pick<ScanChain, 'cells' | 'inverted'>[] = [];
  for (let tail = 0; tail < cellFor.length; tail++) {
    if (!isShifted[tail] || feeders.has(tail)) continue;
    const cells: number[] = [];
    const inverted: number[] = [];
    for (let cell = tail, parity = 0; cell !== NONE && isShifted[cell]; cell = upstream[cell]) {
      isShifted[cell] = 0;
      cells.push(cell);
      inverted.push(parity);
      const source = stateOfLiteral(rule, rule.next[cell]);
      const twinParity = source === NONE ? 0 : rule.next[source] ^ rule.next[cellFor[source]];
      parity ^= (rule.next[cell] ^ twinParity) & 1;
    }
    paths.push({ cells: Int32Array.from(cells), inverted: Uint8Array.from(inverted) });
  }
  return paths;
}

/** Whether more than buffers stand between the flip-flop and the flip-flop or input that feeds it. */
function hasDataLogic(circuit: Circuit, state: number): boolean {
  const master = latchPairsOf(circuit).masterOf[state];
  const data = circuit.states.data[master === NONE ? state : master];
  return !isSource(circuit.logic, nodeOf(throughBuffers(circuit, data)));
}

/** Writers differ in dividers and escapes, and add the top's name and a pin. */
function namesCell(written: string, instance: string): boolean {
  const words = (name: string): string =>
    `.${name
      .split(/[^A-Za-z0-9]+/)
      .filter(Boolean)
      .join('.')}.`;
  return words(written).includes(words(instance));
}

/** Warns where ScanStructures and the netlist disagree on a plain chain. */
export function checkDeclaredChains(
  circuit: Circuit,
  program: TesterProgram,
  traced: TracedChains,
): Problem[] {
  if (traced.compressed) return [];
  return program.chains.flatMap((declared): Problem[] => {
    const chain = traced.chains.find(({ name }) => name === declared.name);
    const difference = declared.scanOut === NONE ? undefined : differenceFrom(circuit, declared, chain);
    if (!difference) return [];
    const message = `Chain "${declared.name}" ${difference}. Check that the netlist and the patterns are of one version.`;
    return [{ file: declared.file, line: declared.line, severity: 'warning', message }];
  });
}

function differenceFrom(
  circuit: Circuit,
  declared: DeclaredChain,
  chain: ScanChain | undefined,
): string | undefined {
  if (!chain) return 'does not shift in the netlist';
  if (chain.cells.length !== declared.length) {
    return `has ${declared.length} cells here and ${chain.cells.length} in the netlist`;
  }
  if (declared.cells.length !== declared.length) return undefined;

  for (const [position, written] of declared.cells.entries()) {
    const name = instanceName(circuit, circuit.states.instance[chain.cells[position]]);
    if (!namesCell(written, name)) {
      return `has ${written} as cell ${position} here, but ${name} in the netlist`;
    }
  }
  return undefined;
}
