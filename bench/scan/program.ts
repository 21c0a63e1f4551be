/** Random scan patterns for the designs that the benchmarks make, with the good circuit's answers. */
import { type Circuit, NONE } from '../../server/src/design/circuit.ts';
import { Random } from '../../server/src/formats/random.ts';
import { code } from '../../server/src/formats/scanner.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { PLAIN_PERIOD_NS, PLAIN_WAVEFORMS } from '../../server/src/patterns/plainProgram.ts';
import type { Pattern, Signal, Step, TesterProgram } from '../../server/src/patterns/program.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';

export interface ScanPins {
  readonly clock: string;
  readonly enable: string;
  readonly scanIns: readonly string[];
  readonly scanOuts: readonly string[];
  readonly shifts: number;
  /** A mask register shifts in on `data`, and takes effect when `update` is pulsed before the next unload. */
  readonly mask?: { readonly data: readonly string[]; readonly update: string };
}

/** The first `flushes` patterns only shift, as a chain test does. `maskBit` gives the mask's data, 1 to hide a chain. */
export function randomScanTest(
  circuit: Circuit,
  pins: ScanPins,
  count: number,
  flushes = 0,
  maskBit = (_pattern: number, _shift: number): boolean => false,
): SimulatedTest {
  const file = 'generated.stil';
  const signals = circuit.ports.map(({ name, direction }): Signal => ({ name, direction, file, line: 1 }));
  const signalOf = (name: string): number => signals.findIndex((signal) => signal.name === name);
  const random = new Random(1);
  const steps: Step[] = [];
  let cycles = 0;
  const addStep = (
    role: Step['role'],
    levels: Record<string, string>,
    streams: Step['streams'] = [],
  ): void => {
    const idle = (direction: string): string =>
      direction === 'output'
        ? role === 'capture'
          ? 'L'
          : 'X'
        : role === 'capture'
          ? `${random.below(2)}`
          : '0';
    const characters = Uint8Array.from(signals, ({ name, direction }) =>
      code(levels[name] ?? idle(direction)),
    );
    steps.push({
      firstCycle: cycles,
      cycles: role === 'shift' ? pins.shifts : 1,
      table: 0,
      role,
      characters,
      streams: streams.toSorted((a, b) => a.signal - b.signal),
    });
    cycles += steps[steps.length - 1].cycles;
  };
  const stream = (name: string, characterAt: (shift: number) => number): Step['streams'][number] => {
    return {
      signal: signalOf(name),
      characters: new Uint8Array(pins.shifts).map((_, shift) => characterAt(shift)),
    };
  };
  const [zero, low] = [code('0'), code('L')];
  const quiet = Object.fromEntries(
    [pins.enable, ...(pins.mask ? [pins.mask.update, ...pins.mask.data] : [])].map((name) => [name, '0']),
  );

  const patterns: Pattern[] = [];
  for (let pattern = 0; pattern <= count; pattern++) {
    const firstStep = steps.length;
    addStep('scan', { [pins.enable]: '1', ...(pins.mask ? { [pins.mask.update]: 'P' } : {}) });
    addStep('shift', { [pins.enable]: '1', [pins.clock]: 'P' }, [
      ...pins.scanIns.map((name) => stream(name, () => zero + (random.word() & 1))),
      ...(pins.mask?.data ?? []).map((name) =>
        stream(name, (shift) => zero + Number(maskBit(pattern, shift))),
      ),
      ...(pattern === 0 ? [] : pins.scanOuts.map((name) => stream(name, () => low))),
    ]);
    if (pattern === count) break;
    const section = pattern < flushes ? 'chain' : 'scan';
    const number = pattern < flushes ? pattern : pattern - flushes;
    patterns.push({
      number,
      section,
      label: `pattern ${number}`,
      file,
      line: 1,
      firstStep,
      ownStep: firstStep + 2,
      endStep: firstStep + 5,
    });
    addStep('capture', {
      ...quiet,
      [pins.clock]: pattern < flushes ? '0' : 'P',
      ...Object.fromEntries(pins.scanOuts.map((name) => [name, 'X'])),
    });
  }

  const waveforms = signals.map(({ direction }) =>
    direction === 'output' ? PLAIN_WAVEFORMS.output : PLAIN_WAVEFORMS.input,
  );
  const chains = pins.scanOuts.map((name, index) => {
    const scanIn = pins.scanIns.length === pins.scanOuts.length ? signalOf(pins.scanIns[index]) : NONE;
    return {
      name: `c${index}`,
      file,
      line: 1,
      length: pins.shifts,
      scanIn,
      scanOut: signalOf(name),
      cells: [],
    };
  });
  const blank: TesterProgram = {
    file,
    signals,
    tables: [{ name: 'default', periodNs: PLAIN_PERIOD_NS, waveforms }],
    steps,
    cycles,
    patterns,
    chains,
  };
  const simulate = (program: TesterProgram): SimulatedTest =>
    new SimulatedTest(program, buildTestModel(circuit, program).value, 0);
  return simulate(withExpectedValues(simulate(blank)));
}
