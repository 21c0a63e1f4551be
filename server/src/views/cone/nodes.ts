/** Turns parts of the netlist into the nodes and nets of a cone. */
import { NONE } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import {
  cellOf,
  cellPinOf,
  instanceLocation,
  instanceName,
  netLocation,
  netName,
  pinsOf,
} from '../../design/lookup.ts';
import { plural } from '../../formats/problems.ts';
import type { ConeNet, ConeNode, ConePin, Suspicion, Value } from '../../protocol/cone.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { planSymbol, type SymbolPlan } from '../gateSymbol.ts';
import { carriesError } from './errorPath.ts';
import { indexOf, isEnd, isPort, kindOf, type Part, type Parts, type Terminal } from './parts.ts';
import type { PatternReplay } from './patternReplay.ts';
import type { Mark } from './suspects.ts';
import type { TimedReplay } from './timing.ts';

const VALUES: readonly Value[] = ['0', '1', 'X'];
const UNGROWN = { hiddenFanIn: 0, hiddenFanOut: 0 };

export class NodeWriter {
  /** The circuit's nets that the nodes so far use, each with its index in the cone. */
  readonly netIndexes = new Map<number, number>();

  constructor(
    private readonly parts: Parts,
    private readonly replay: PatternReplay,
    private readonly marks: readonly Mark[],
    private readonly shown: ReadonlySet<Part>,
    private readonly timed?: TimedReplay,
  ) {}

  nets(): ConeNet[] {
    const { circuit } = this.parts;
    return Array.from(this.netIndexes.keys(), (net) => ({
      name: netName(circuit, net),
      ...netLocation(circuit, net),
      good: VALUES[this.replay.good[net]],
      faulty: VALUES[this.replay.faulty[net]],
    }));
  }

  node(part: Part, onErrorPath: boolean): ConeNode {
    const { parts, shown } = this;
    const end = this.replay.ends.get(part);
    const hidden = (others: readonly Part[]): number => others.filter((other) => !shown.has(other)).length;
    return {
      id: `${part}`,
      kind: kindOf(part),
      ...this.identity(part),
      ...(kindOf(part) === 'gate' ? this.gatePins(part) : this.plainPins(part)),
      onErrorPath,
      suspect: this.suspicion(part, 'cell'),
      observation: end && { outcome: end.outcome, isWrong: end.isWrong, place: end.place },
      hiddenFanIn: hidden(parts.fanIn(part)),
      hiddenFanOut: hidden(parts.fanOut(part)),
    };
  }

  /** A box for each hidden stretch of the error path, joined to the wrong nets that cross its border. */
  folds(folds: readonly (readonly Part[])[]): ConeNode[] {
    return folds.map((fold, index) => {
      const outside = new Set([...this.shown, ...folds.toSpliced(index, 1).flat()]);
      return this.fold(`fold ${index}`, new Set(fold), outside);
    });
  }

  private fold(id: string, folded: ReadonlySet<Part>, outside: ReadonlySet<Part>): ConeNode {
    const { parts, replay, timed } = this;
    const crossing = (from: ReadonlySet<Part>, to: ReadonlySet<Part>): ConePin[] => {
      const nets = new Set([...to].flatMap((part) => parts.dataInputs(part).map(({ net }) => net)));
      return [...nets]
        .filter((net) => carriesError(replay, timed, net) && from.has(parts.driver(net) ?? NONE))
        .map((net) => ({ name: '', net: this.indexOfNet(net) }));
    };
    const ends = [...folded].filter(isEnd).length;
    const gates = [...folded].filter((part) => kindOf(part) === 'gate').length;
    return {
      id,
      kind: 'fold',
      name: plural(gates, 'gate'),
      caption: ends > 0 ? `and ${plural(ends, 'wrong cell')}` : '',
      inputs: crossing(outside, folded),
      outputs: crossing(folded, outside),
      onErrorPath: true,
      ...UNGROWN,
    };
  }

  bridge({ nets, rule }: Bridge): ConeNode {
    const inputs = nets.map((net) => ({ name: '', net: this.indexOfNet(net) }));
    return {
      id: 'bridge',
      kind: 'bridge',
      name: 'bridge',
      caption: rule,
      inputs,
      outputs: [],
      onErrorPath: true,
      ...UNGROWN,
    };
  }

  private identity(part: Part): Pick<ConeNode, 'name' | 'caption' | 'file' | 'line'> {
    const { circuit } = this.parts;
    const index = indexOf(part);
    if (isPort(part)) {
      const { name, net, direction } = circuit.ports[index];
      return { name, caption: direction, ...netLocation(circuit, net) };
    }
    return {
      name: instanceName(circuit, index),
      caption: cellOf(circuit, index).name,
      ...instanceLocation(circuit, index),
    };
  }

  private gatePins(part: Part): Pick<ConeNode, 'symbol' | 'inputs' | 'outputs'> {
    const inputs = this.parts.inputs(part);
    const outputs = this.parts.outputs(part);
    const plan = this.planOf(part, inputs);
    return {
      symbol: plan.symbol,
      inputs: plan.order.map((index) =>
        this.pin(inputs[index], 'input', ((plan.invertedInputs >> index) & 1) === 1),
      ),
      outputs: outputs.map((output) => this.pin(output, 'output', plan.invertedOutput)),
    };
  }

  private planOf(part: Part, inputs: readonly Terminal[]): SymbolPlan {
    const { circuit } = this.parts;
    const outputs = pinsOf(circuit, indexOf(part), 'output');
    const table = outputs.length === 1 ? cellPinOf(circuit, outputs[0]).truthTable : undefined;
    return planSymbol(inputs.length, table?.length === 2 ** inputs.length ? table : undefined);
  }

  /** A flip-flop shows its data pins, and others only where they play a part. */
  private plainPins(part: Part): Pick<ConeNode, 'inputs' | 'outputs'> {
    const { parts, replay } = this;
    const data = parts.dataInputs(part).map(({ pin }) => pin);
    const isWrong = ({ net }: Terminal): boolean => replay.good[net] !== replay.faulty[net];
    const isDataWrong = parts.dataInputs(part).some(isWrong);
    const inputs = parts
      .inputs(part)
      .filter(
        (input) =>
          data.includes(input.pin) ||
          this.suspicion(part, 'input', input) ||
          (isWrong(input) && !isDataWrong && replay.ends.get(part)?.isWrong),
      );
    const outputs = parts.outputs(part);
    const used = outputs.filter(
      (output) =>
        this.suspicion(part, 'output', output) ||
        parts.readers(output.net).some((reader) => this.shown.has(reader.part)),
    );
    return {
      inputs: inputs.map((input) => this.pin(input, 'input', false)),
      outputs: (used.length > 0 ? used : outputs).map((output) => this.pin(output, 'output', false)),
    };
  }

  private pin(terminal: Terminal, side: 'input' | 'output', inverted: boolean): ConePin {
    const suspect = this.suspicion(terminal.part, side, terminal);
    const isSampledWrong = isEnd(terminal.part) && this.timed?.involved.has(terminal.net);
    const isBranch = side === 'input' && (suspect?.role === 'simulated' || isSampledWrong);
    return {
      name: terminal.pin === NONE ? '' : cellPinOf(this.parts.circuit, terminal.pin).name,
      net: this.indexOfNet(terminal.net),
      inverted: inverted || undefined,
      suspect,
      faulty: isBranch ? this.branchValue(terminal) : undefined,
    };
  }

  /** A branch has no value of its own in the simulator, but it must be wrong if its cell defies its inputs. */
  private branchValue({ part, net }: Terminal): Value | undefined {
    const { circuit } = this.parts;
    const { good, faulty, ends } = this.replay;
    const inputs = this.parts.inputs(part);
    const row = inputs.reduce((sum, input, bit) => sum | ((faulty[input.net] & 1) << bit), 0);
    const isDefied = ({ pin, net: output }: Terminal): boolean => {
      const table = inputs.some((input) => faulty[input.net] === X)
        ? undefined
        : cellPinOf(circuit, pin).truthTable;
      return faulty[output] !== (table?.[row] ?? good[output]);
    };
    const isWrong = isEnd(part)
      ? ends.get(part)?.isWrong && good[net] === faulty[net]
      : this.parts.outputs(part).some(isDefied);
    return isWrong && faulty[net] !== X ? VALUES[1 - faulty[net]] : undefined;
  }

  private suspicion(part: Part, on: Mark['on'], terminal?: Terminal): Suspicion | undefined {
    const mark = this.marks.find(
      (other) =>
        other.part === part &&
        other.on === on &&
        other.net === terminal?.net &&
        (on !== 'input' || other.pin === terminal?.pin),
    );
    return mark && { role: mark.role, behaviour: mark.behaviour };
  }

  private indexOfNet(net: number): number {
    const index = this.netIndexes.get(net) ?? this.netIndexes.size;
    this.netIndexes.set(net, index);
    return index;
  }
}
