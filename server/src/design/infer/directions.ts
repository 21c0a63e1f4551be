/** Tells the inputs of unknown cells from their outputs: by the usual names, and by what else drives their nets. */
import { type Direction, NONE } from '../circuit.ts';
import type { FlatNetlist } from '../elaborate/flatNetlist.ts';
import { padPinOf, USUAL_INPUT, USUAL_OUTPUT } from './pinNames.ts';
import type { UnknownCell, UnknownPin } from './reading.ts';

/** One pin of one cell type, in all its instances. */
interface Terminal {
  readonly pin: UnknownPin;
  readonly siblings: readonly Terminal[];
  readonly isPad: boolean;
  readonly nets: number[];
  direction?: Direction;
}

/** Settles the pins that come as `inout`. Only a pad's own pin may stay so. */
export function withDirections(flat: FlatNetlist, cells: readonly UnknownCell[]): UnknownCell[] {
  const terminals = new Map(cells.map((cell) => [cell.name, terminalsOf(cell)]));
  new Wiring(flat, terminals).settle();
  return cells.map(({ name }) => ({
    name,
    pins: (terminals.get(name) ?? []).map(({ pin, direction = 'input' }) => ({ ...pin, direction })),
  }));
}

function terminalsOf({ name, pins }: UnknownCell): Terminal[] {
  const pad = padPinOf(
    name,
    pins.map((pin) => pin.name),
  );
  const siblings: Terminal[] = [];
  for (const pin of pins) siblings.push({ pin, siblings, isPad: pin.name === pad, nets: [] });
  return siblings;
}

const hasOutput = ({ siblings }: Terminal): boolean =>
  siblings.some(({ direction }) => direction === 'output');
const isOfPad = ({ siblings }: Terminal): boolean => siblings.some(({ isPad }) => isPad);

class Wiring {
  /** Both by the root bit of a net. */
  private readonly isDriven: Uint8Array;
  private readonly undecided: Int32Array;
  private readonly portDirections = new Map<number, Direction>();
  private readonly all: readonly Terminal[];

  constructor(flat: FlatNetlist, terminals: ReadonlyMap<string, readonly Terminal[]>) {
    this.all = [...terminals.values()].flat();
    this.isDriven = new Uint8Array(flat.bits.parent.length);
    this.undecided = new Int32Array(flat.bits.parent.length);
    for (const { bit, direction } of flat.ports) {
      this.portDirections.set(flat.rootOf(bit), direction);
      if (direction === 'input') this.isDriven[flat.rootOf(bit)] = 1;
    }
    const byPin = flat.templates.map(({ type }) =>
      (type.isInferred ? terminals.get(type.name) : undefined)?.flatMap((terminal): Terminal[] =>
        new Array(terminal.pin.width).fill(terminal),
      ),
    );
    const { instances, pinBit } = flat;
    for (let instance = 0; instance < instances.template.length; instance++) {
      const template = instances.template.data[instance];
      for (const [pin, { direction }] of flat.templates[template].type.pins.entries()) {
        const bit = pinBit.data[instances.firstPin.data[instance] + pin];
        if (bit === NONE) continue;
        const net = flat.rootOf(bit);
        const terminal = byPin[template]?.[pin];
        terminal?.nets.push(net);
        if (terminal) this.undecided[net]++;
        else if (direction === 'output') this.isDriven[net] = 1;
      }
    }
  }

  /** From the surest evidence to the weakest, following each through the wiring before the next. */
  settle(): void {
    const isNamed = (spelling: RegExp) => (terminal: Terminal) => spelling.test(terminal.pin.name);
    const [isUsualInput, isUsualOutput] = [isNamed(USUAL_INPUT), isNamed(USUAL_OUTPUT)];
    const isOnInput = ({ nets }: Terminal): boolean =>
      nets.some((net) => this.portDirections.get(net) === 'input');
    for (const terminal of this.all) {
      if (terminal.pin.direction !== 'inout') this.decide(terminal, terminal.pin.direction);
      else if (terminal.isPad) this.decide(terminal, this.isAlwaysOn(terminal, 'input') ? 'input' : 'inout');
    }
    this.decideAll(
      'output',
      (terminal) => isUsualOutput(terminal) && !isOfPad(terminal) && !isOnInput(terminal),
    );
    this.decideAll(
      'input',
      (terminal) => isUsualInput(terminal) && hasOutput(terminal) && !isOfPad(terminal),
    );
    // The only other pin of a pad that is on an output of the chip must feed it.
    this.decideAll(
      'input',
      ({ siblings }) =>
        siblings.length === 2 && siblings.some((pad) => pad.isPad && this.isAlwaysOn(pad, 'output')),
    );
    this.follow();
    this.decideAll('output', isUsualOutput);
    this.follow();
    this.decideAll('input', isUsualInput);
    this.follow();
    this.decideAll('output', ({ nets }) => nets.length === 0);
  }

  private isAlwaysOn({ nets }: Terminal, port: Direction): boolean {
    return nets.every((net) => this.portDirections.get(net) === port);
  }

  /** A pin on a driven net is an input. One that alone could drive a net is an output, as is a gate's last pin. */
  private follow(): void {
    const isLast = (terminal: Terminal): boolean =>
      terminal.siblings.every((other) => other === terminal || other.direction === 'input');
    const isOnlyDriver = ({ nets }: Terminal): boolean => nets.some((net) => this.undecided[net] === 1);
    for (;;) {
      this.decideAll('input', ({ nets }) => nets.some((net) => this.isDriven[net] === 1));
      const open = this.all.filter(({ direction }) => direction === undefined);
      const output = open.find(isLast) ?? open.find(isOnlyDriver);
      if (!output) return;
      this.decide(output, 'output');
    }
  }

  private decideAll(direction: Direction, holds: (terminal: Terminal) => boolean): void {
    for (const terminal of this.all)
      if (!terminal.direction && holds(terminal)) this.decide(terminal, direction);
  }

  private decide(terminal: Terminal, direction: Direction): void {
    terminal.direction = direction;
    for (const net of terminal.nets) {
      this.undecided[net]--;
      if (direction !== 'input') this.isDriven[net] = 1;
    }
  }
}
