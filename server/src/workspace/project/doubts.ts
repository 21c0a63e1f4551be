/** The doubts that a project casts on a finished report: masked mismatches, and cells that are only inferred. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellOf, driverOf, findInstance, findNet, pinsOf, readersOf } from '../../design/lookup.ts';
import { listed } from '../../formats/problems.ts';
import type { Die } from '../../patterns/die.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport, ReportedSite } from '../../protocol/report.ts';
import { inferredCellsOf } from './inferredCells.ts';
import type { LoadedProject } from './loadProject.ts';
import { maskedValuesOf } from './provenance.ts';

export function doubtsAbout(loaded: LoadedProject, die: Die, report: DieReport): Problem[] {
  if (report.verdict === 'not-diagnosed') return [];
  const messages = [...maskingIn(loaded, die), ...unconfirmedCellsIn(loaded, report)];
  return messages.map((message) => ({ file: die.log, line: die.line ?? 1, severity: 'warning', message }));
}

function maskingIn(loaded: LoadedProject, die: Die): string[] {
  const taken = new Set([...die.results, ...die.currents].map(({ test }) => test));
  return [...taken].flatMap((test) => {
    const masked = maskedValuesOf(loaded)[test];
    if (masked === 0) return [];
    return `The design does not reproduce ${masked} of this test's ${loaded.checks[test].compared} expected values, and "maskMismatches" sets them aside. Where the netlist differs from the chip, this diagnosis may be wrong.`;
  });
}

function unconfirmedCellsIn(loaded: LoadedProject, { defects, verdict }: DieReport): string[] {
  if (verdict === 'passed') return [];
  const unconfirmed = inferredCellsOf(loaded).filter(({ isConfirmed }) => !isConfirmed);
  if (unconfirmed.length === 0) return [];
  const sites = defects.flatMap(({ candidates }) => candidates.flatMap((candidate) => candidate.sites));
  // What is left unexplained could be the work of any of them.
  const involved = verdict === 'explained' ? cellsAround(loaded.circuit, sites) : undefined;
  const names = unconfirmed.map(({ type }) => type.name).filter((name) => involved?.has(name) ?? true);
  if (names.length === 0) return [];
  return [
    `This diagnosis rests on cells that were inferred from their names, and that the patterns do not confirm: ${listed(names)}. Check them against the real library.`,
  ];
}

/** The cell types that carry an error from the sites to a flip-flop or an output, and those that feed them. */
function cellsAround(circuit: Circuit, sites: readonly ReportedSite[]): Set<string> {
  const netsOf = (instance: number, direction: 'input' | 'output'): number[] =>
    pinsOf(circuit, instance, direction)
      .map((pin) => circuit.pins.net[pin])
      .filter((net) => net !== NONE);
  const isGate = (instance: number): boolean => cellOf(circuit, instance).kind !== 'flip-flop';
  const instances = new Set<number>();
  const reached = new Set<number>();
  for (const site of sites) {
    const net = site.net === undefined ? NONE : findNet(circuit, site.net);
    const named = site.instance === undefined ? NONE : findInstance(circuit, site.instance);
    if (net !== NONE) reached.add(net);
    if (named !== NONE) for (const output of netsOf(named, 'output')) reached.add(output);
  }
  for (const net of reached) {
    instances.add(driverOf(circuit, net));
    for (const pin of readersOf(circuit, net)) {
      const reader = circuit.pins.instance[pin];
      instances.add(reader);
      if (isGate(reader)) for (const output of netsOf(reader, 'output')) reached.add(output);
    }
  }
  const types = new Set<string>();
  for (const instance of instances) {
    if (instance === NONE) continue;
    types.add(cellOf(circuit, instance).name);
    if (isGate(instance))
      for (const input of netsOf(instance, 'input')) instances.add(driverOf(circuit, input));
  }
  return types;
}
