/**
 * A test as a parallel testbench sees it: with a pin of its own at the end of every chain, and no compactor.
 * Its cycles, patterns and lanes are those of the test itself.
 */
import { type Circuit, NONE, type Port } from '../../design/circuit.ts';
import { literalOf } from '../../design/logic.ts';
import { code } from '../../formats/scanner.ts';
import { comparesAnything } from '../../patterns/assembleProgram.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import { type Failure, inTesterOrder } from '../../patterns/die.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { waveformsOf } from '../../patterns/plainProgram.ts';
import type { Pattern, Step, TesterProgram } from '../../patterns/program.ts';
import { expectedAt, nameBit } from '../../patterns/testerBits.ts';
import type { Force } from '../blocks/blockSimulator.ts';
import { addLane, forEachBit, hasLane, type Lanes } from '../blocks/lanes.ts';
import { SimulatedTest, testerBit } from '../blocks/simulatedTest.ts';
import { withExpectedValues } from './expectedValues.ts';

const [LOW, NO_COMPARE] = [code('L'), code('X')];
/** At time 0 a strobe comes before every drive, and so before the shift. */
const CELL_WAVEFORMS = waveformsOf({
  L: { drives: [], strobe: { timeNs: 0, level: '0' } },
  H: { drives: [], strobe: { timeNs: 0, level: '1' } },
  X: { drives: [] },
});

const views = new WeakMap<SimulatedTest, SimulatedTest>();
const pinOf = ({ name }: ScanChain): string => `${name}$cells`;

/** Its signals are the test's, then one for each of the model's chains. */
export function cellViewOf(design: Circuit, test: SimulatedTest): SimulatedTest {
  const known = views.get(test);
  if (known) return known;
  const ports = test.model.chains.map((chain): Port => {
    const readNode = design.states.node[chain.cells[0]];
    return {
      name: pinOf(chain),
      direction: 'output',
      net: NONE,
      driveNode: NONE,
      enableNode: NONE,
      readNode,
    };
  });
  const circuit = { ...design, ports: [...design.ports, ...ports] };
  const simulated = (program: TesterProgram): SimulatedTest => {
    const { value: model } = buildTestModel(circuit, program);
    const portOfSignal = model.portOfSignal.map((port) => (port < design.ports.length ? port : NONE));
    return new SimulatedTest(program, { ...model, portOfSignal }, test.index);
  };
  const blank = withCellPins(test);
  const filled = withExpectedValues(simulated(blank));
  // The real pins keep the pattern file's values, whether or not the good circuit agrees.
  const real = test.program.signals.length;
  filled.steps.forEach((step, index) => {
    step.characters.set(blank.steps[index].characters.subarray(0, real));
  });
  const view = simulated(filled);
  views.set(test, view);
  return view;
}

/** By chain and cell, then by block: the lanes in which the tester would see the cell. A mask hides it from a testbench too. */
function observedLanes(test: SimulatedTest): Lanes[][][] {
  test.observe([{ test: test.index, log: '', failures: [], unrecorded: [] }]);
  return test.model.chains.map(({ cells }) =>
    Array.from(cells, (state) =>
      test.simulators.map((simulator) => {
        const node = simulator.block.unloadNode[state];
        const lanes = simulator.noLanes();
        if (node !== NONE)
          simulator.probe([{ node, slots: 0, action: 'invert', lanes: simulator.allLanes }], ({ lane }) =>
            addLane(lanes, lane),
          );
        return lanes;
      }),
    ),
  );
}

/** The steps in which a pattern's cells leave, each with the cell that it starts at. */
function unloadSteps({ steps, tables }: TesterProgram, { ownStep, endStep }: Pattern): [number, number][] {
  const own = [...steps.slice(ownStep, endStep).keys()].map((offset) => ownStep + offset);
  const reads = own.filter(
    (index) => steps[index].role === 'shift' && comparesAnything(steps[index], tables[steps[index].table]),
  );
  const last = reads.at(-1);
  if (last === undefined || steps[last].pass === undefined) return last === undefined ? [] : [[last, 0]];
  const block = own.filter(
    (index) => steps[index].pass !== undefined && steps[index].pass !== steps[index - 1].pass,
  );
  const start = block.findLastIndex((index) => index <= last && steps[index].pass === 0);
  return block.slice(start).flatMap((index, pass) => (steps[index].pass === pass ? [[index, pass]] : []));
}

function withCellPins(test: SimulatedTest): TesterProgram {
  const { program, model } = test;
  const { chains } = model;
  const first = program.signals.length;
  const scanOuts = new Set(chains.flatMap((chain) => chain.scanOuts));
  const steps = program.steps.map((step): Step => {
    const characters = Uint8Array.from([...step.characters, ...chains.map(() => NO_COMPARE)]);
    if (step.role === 'capture') return { ...step, characters };
    for (const signal of scanOuts) characters[signal] = NO_COMPARE;
    return { ...step, characters, streams: step.streams.filter(({ signal }) => !scanOuts.has(signal)) };
  });
  const observed = observedLanes(test);
  program.patterns.forEach((pattern, index) => {
    const address = test.laneOf(index);
    for (const [step, firstCell] of address ? unloadSteps(program, pattern) : []) {
      const streams = observed.map((cells, chain) => ({
        signal: first + chain,
        characters: new Uint8Array(steps[step].cycles).map((_, offset) => {
          const lanes = address && cells[firstCell + offset]?.[address.block];
          return lanes && hasLane(lanes, address.lane) ? LOW : NO_COMPARE;
        }),
      }));
      steps[step] = { ...steps[step], streams: [...steps[step].streams, ...streams] };
    }
  });
  const at = { file: program.file, line: 1 };
  return {
    ...program,
    signals: [
      ...program.signals,
      ...chains.map((chain) => ({ ...at, name: pinOf(chain), direction: 'output' as const })),
    ],
    tables: program.tables.map((table) => ({
      ...table,
      waveforms: [...table.waveforms, ...chains.map(() => CELL_WAVEFORMS)],
    })),
    steps,
    chains: chains.map(({ name, cells }, chain) => {
      return { ...at, name, length: cells.length, scanIn: NONE, scanOut: first + chain, cells: [] };
    }),
  };
}

/** What a tester would log of failures in the view. Two wrong cells may cancel in the compactor. */
export function onTesterPins(
  test: SimulatedTest,
  view: SimulatedTest,
  failures: readonly Failure[],
): Failure[] {
  const first = test.program.signals.length;
  const seen = failures.filter(({ signal }) => signal < first);
  const cells = failures.flatMap((failure) => {
    const { pattern, cell = 0 } = nameBit(view.program, failure);
    const address = failure.signal < first ? undefined : test.laneOf(pattern);
    return address
      ? [{ ...address, line: failure.line, state: test.model.chains[failure.signal - first].cells[cell] }]
      : [];
  });
  test.simulators.forEach((simulator, index) => {
    const { block } = simulator;
    const own = cells.filter((cell) => cell.block === index);
    if (own.length === 0) return;
    const forces = new Map<number, Force>();
    for (const { state, lane } of own) {
      const force = forces.get(state) ?? {
        node: block.unloadNode[state],
        slots: 0,
        action: 'invert',
        lanes: simulator.noLanes(),
      };
      forces.set(state, force);
      addLane(force.lanes, lane);
    }
    const read = (): Lanes[] =>
      Array.from(
        block.compares.cycle,
        (_, compare) => simulator.rails(literalOf(block.firstCompare + compare)).mayBeOne,
      );
    const good = read();
    simulator.setForces([...forces.values()]);
    const faulty = read();
    simulator.setForces([]);
    const lineOfLane = new Map(own.toReversed().map(({ lane, line }) => [lane, line]));
    good.forEach((words, compare) => {
      words.forEach((word, at) => {
        forEachBit(word ^ faulty[compare][at], 32 * at, (lane) => {
          const bit = testerBit(block, compare, lane);
          if (expectedAt(test.program, bit)) seen.push({ ...bit, line: lineOfLane.get(lane) ?? 1 });
        });
      });
    });
  });
  return seen.sort(inTesterOrder);
}
