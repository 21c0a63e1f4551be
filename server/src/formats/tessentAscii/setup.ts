/** What the SETUP and SCAN_CELLS blocks of Tessent ASCII patterns declare. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import type { PortDirection } from '../netlist.ts';
import { InputError, type ProblemList, quoted } from '../problems.ts';
import type { AsciiStatement } from './parser.ts';

export interface AsciiPin extends Location {
  readonly name: string;
  direction: PortDirection;
  /** For a clock, or a write or read control. */
  offState?: string;
}

export interface AsciiChain extends Location {
  readonly name: string;
  readonly length: number;
  readonly scanIn: number;
  readonly scanOut: number;
  /** Cell 0 first. */
  readonly cells: string[];
}

export interface AsciiProcedure {
  /** Such as `shift`, `load` or `test_setup`. */
  readonly type: string;
  readonly events: readonly AsciiStatement[];
}

const CLOCKS = new Set(['clock', 'write_control', 'read_control']);
/** They give real times, where only the order of events is used. */
const WITHOUT_EFFECT = new Set(['test_cycle_width', 'timeplate', 'set']);

const pinName = (written: string): string => written.replace(/^\//, '');

export function countIn(at: AsciiStatement, written: string | undefined): number {
  if (/^\d+$/.test(written ?? '') && Number(written) <= LIMITS.loopCount) return Number(written);
  const limit = LIMITS.loopCount.toLocaleString('en-US');
  throw new InputError(
    at,
    `"${at.keyword}" needs a whole number up to ${limit}, not ${quoted(written ?? '')}.`,
  );
}

/** Throws InputError. */
export class AsciiSetup {
  readonly pins: AsciiPin[] = [];
  readonly chains = new Map<string, AsciiChain>();
  readonly procedures = new Map<string, AsciiProcedure>();
  private readonly buses = new Map<string, readonly number[]>();
  private readonly pinNamed = new Map<string, number>();

  constructor(
    file: readonly AsciiStatement[],
    private readonly problems: ProblemList,
  ) {
    const within = (block: string): AsciiStatement[] =>
      file.flatMap(({ keyword, body = [] }) => (keyword === block ? body : []));
    const setup = within('setup');
    for (const statement of setup) if (statement.keyword === 'declare') this.declareBus(statement);
    for (const statement of setup) if (statement.keyword !== 'declare') this.declare(statement);
    for (const chain of within('scan_cells').flatMap(({ body = [] }) => body)) this.listCells(chain);
  }

  /** The pins of a bus, or one pin. */
  pinsOf(written: string | undefined, at: Location): readonly number[] {
    const pin = this.pinNamed.get(pinName(written ?? ''));
    const pins = this.buses.get(written ?? '') ?? (pin === undefined ? undefined : [pin]);
    if (pins) return pins;
    const advice =
      'If it lies inside the design, as an internal chain does, write the patterns as STIL or WGL.';
    throw new InputError(at, `${quoted(written ?? '')} is not a declared bus or pin. ${advice}`);
  }

  private declareBus({ words, values, file, line }: AsciiStatement): void {
    const side = words[0]?.toLowerCase();
    const direction = side === 'input' || side === 'output' ? side : 'inout';
    const pins = values.map(pinName).map((name) => {
      const pin = this.pinNamed.get(name) ?? this.pins.push({ name, direction, file, line }) - 1;
      this.pinNamed.set(name, pin);
      if (this.pins[pin].direction !== direction) this.pins[pin].direction = 'inout';
      return pin;
    });
    this.buses.set(words[words.length - 1], pins);
  }

  private declare(statement: AsciiStatement): void {
    const { keyword, words, body = [] } = statement;
    if (CLOCKS.has(keyword)) {
      const [pin] = this.pinsOf(words[0], statement);
      this.pins[pin].offState = settingOf(statement, 'off_state');
      if (!/^[01]$/.test(this.pins[pin].offState)) throw new InputError(statement, 'An off_state is 0 or 1.');
    } else if (keyword === 'scan_group') for (const inner of body) this.declare(inner);
    else if (keyword === 'scan_chain') this.declareChain(statement);
    else if (keyword === 'procedure')
      this.procedures.set(words[words.length - 1], { type: words[0]?.toLowerCase(), events: body });
    else if (!WITHOUT_EFFECT.has(keyword))
      this.problems.report('warning', statement, `The statement ${quoted(keyword)} is ignored.`);
  }

  private declareChain(statement: AsciiStatement): void {
    const { words, file, line } = statement;
    const [[scanIn], [scanOut]] = ['scan_in', 'scan_out'].map((end) =>
      this.pinsOf(settingOf(statement, end), statement),
    );
    const length = countIn(statement, settingOf(statement, 'length'));
    this.chains.set(words[0], { name: words[0], length, scanIn, scanOut, cells: [], file, line });
  }

  /** A cell's further lines, for its slave, shadows and copies, repeat its position. */
  private listCells({ words, body = [] }: AsciiStatement): void {
    const cells = this.chains.get(words[0])?.cells ?? [];
    const masters = body.filter(({ values }) => /^master$/i.test(values[1] ?? ''));
    for (const { values } of masters.sort((a, b) => Number(a.values[0]) - Number(b.values[0])))
      cells.push(pinName(values.slice(2).find((value) => !/^[TF]{1,4}$/i.test(value)) ?? ''));
  }
}

function settingOf(block: AsciiStatement, keyword: string): string {
  const value = block.body?.find((statement) => statement.keyword === keyword)?.values[0];
  if (value === undefined) throw new InputError(block, `This ${block.keyword} lacks its ${keyword}.`);
  return value;
}
