/** Logs of a parallel testbench, which reads the scan cells themselves and names each by its path. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { findInstance, pinOf } from '../../design/lookup.ts';
import type { DiagnosisSubject } from '../../diagnosis/subject.ts';
import type { LoggedFailure, LoggedLevel, LoggedRun } from '../../formats/logs/failLog.ts';
import { plural } from '../../formats/problems.ts';
import { netsOfState } from '../../functional/trace/structure.ts';
import type { Die, TestResult } from '../../patterns/die.ts';
import { type Binding, bindRun } from '../../patterns/logs/bindRun.ts';
import { AS_WRITTEN, locate } from '../../patterns/logs/locate.ts';
import { ProgramIndex } from '../../patterns/logs/programIndex.ts';
import { opposite } from '../../patterns/record/characterTable.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { cellViewOf, onTesterPins } from '../../simulation/goodCircuit/cellView.ts';
import { Timing } from '../../simulation/timing/timing.ts';

/** Levels of a Verilog path, where an escaped name ends in a blank, or of one with slashes. */
const LEVEL = /\\(\S+)|([^./\s]+)/g;

/** The instance that the path names below some top, and the pin after it, if any. */
function instanceAt(circuit: Circuit, path: string): { instance: number; pin?: string } | undefined {
  const levels = [...path.matchAll(LEVEL)].map(([, escaped, plain]) => escaped ?? plain);
  for (let first = 0; first < levels.length; first++) {
    for (const end of [levels.length, levels.length - 1]) {
      const instance = findInstance(circuit, levels.slice(first, end).join('/'));
      if (instance !== NONE) return { instance, pin: levels[end] };
    }
  }
  return undefined;
}

/** In the terms of the test's cell view. Undefined when the failure names no cell of the model's chains. */
function inCellView(
  circuit: Circuit,
  places: ReadonlyMap<number, readonly CellPlace[]>,
  logged: LoggedFailure,
): LoggedFailure | undefined {
  const named = instanceAt(circuit, logged.cellPath ?? '');
  if (!named) return undefined;
  const net = circuit.pins.net[pinOf(circuit, named.instance, named.pin ?? '')];
  const candidates = (places.get(named.instance) ?? []).map((place) => {
    return { ...place, shown: netsOfState(circuit, place.state).find((each) => each.net === net) };
  });
  // A cell of several bits is told apart by its pin.
  const place = candidates.length === 1 ? candidates[0] : candidates.find(({ shown }) => shown);
  if (!place) return undefined;
  const atChainEnd = (level: LoggedLevel | undefined): LoggedLevel | undefined => {
    if (!level || !place.shown) return undefined;
    return place.shown.inverted === place.inverted ? level : (opposite(level) as LoggedLevel);
  };
  const values = { expected: atChainEnd(logged.expected), actual: atChainEnd(logged.actual) };
  return { ...logged, ...values, name: place.chain, cell: place.cell };
}

interface CellPlace {
  readonly chain: string;
  readonly cell: number;
  readonly state: number;
  readonly inverted: number;
}

/** By instance. */
function placesOf({ states }: Circuit, test: SimulatedTest): Map<number, CellPlace[]> {
  const places = new Map<number, CellPlace[]>();
  for (const { name, cells, inverted } of test.model.chains) {
    cells.forEach((state, cell) => {
      const others = places.get(states.instance[state]) ?? [];
      places.set(states.instance[state], [...others, { chain: name, cell, state, inverted: inverted[cell] }]);
    });
  }
  return places;
}

/** Undefined unless every scan failure of the run names a cell of the netlist. */
export function bindByCell(
  circuit: Circuit,
  test: SimulatedTest,
  binding: Binding,
  run: LoggedRun,
): Outcome<TestResult> | undefined {
  if (run.failures.every(({ cellPath }) => cellPath === undefined)) return undefined;
  const places = placesOf(circuit, test);
  const named = run.failures.map((logged) =>
    logged.cell === undefined ? logged : inCellView(circuit, places, logged),
  );
  if (!named.every((logged) => logged !== undefined)) return undefined;

  const view = cellViewOf(circuit, test);
  const { program } = view;
  const alignment = { ...AS_WRITTEN, pattern: binding.patternOffset ?? 0 };
  const isHidden = (logged: LoggedFailure): boolean =>
    logged.cell !== undefined && locate(ProgramIndex.of(program), logged, alignment) === 'compare';
  const hidden = named.filter(isHidden);
  // If nothing else is left, the hidden cells stay, to be refused: the die has not passed.
  const failures = hidden.length < named.length ? named.filter((logged) => !isHidden(logged)) : named;
  const { value, problems } = bindRun({ ...binding, program, reversedChains: [] }, { ...run, failures });
  const message = `Ignored: ${plural(hidden.length, 'failing cell')}, from this line on, that a mask or an X hides from the tester.`;
  const notes =
    failures.length < named.length
      ? [{ file: binding.log, line: hidden[0].line, severity: 'info' as const, message }]
      : [];
  const result = {
    ...value,
    failures: onTesterPins(test, view, value.failures),
    unrecorded: value.unrecorded.map(({ firstCycle, endCycle }) => ({ firstCycle, endCycle })),
    ...(test.model.compressed ? { byCell: value } : {}),
  };
  return { value: result, problems: [...problems, ...notes] };
}

/** What to diagnose: a die whose log sees past the compactor is taken as if it had none. */
export function asLogged(subject: DiagnosisSubject, die: Die): [DiagnosisSubject, Die] {
  const named = new Set(die.results.filter(({ byCell }) => byCell).map(({ test }) => test));
  if (named.size === 0) return [subject, die];
  const { circuit, timing } = subject;
  const tests = subject.tests.map((test) => (named.has(test.index) ? cellViewOf(circuit, test) : test));
  const results = die.results.map((result) => result.byCell ?? result);
  const timed = timing && new Timing({ circuit, tests }, timing.delays, timing.options);
  return [
    { ...subject, tests, timing: timed },
    { ...die, results },
  ];
}
