/**
 * Reads the generated testbench that gives Modus vectors their meaning: its pins, its tasks, and what each command
 * does. This is no Verilog simulator: it knows the few kinds of statement that Modus writes.
 */
import type { Location } from '../../protocol/problem.ts';
import { InputError } from '../problems.ts';
import { type SourceFile, textOf } from '../source.ts';
import { timeInNs } from '../stil/time.ts';
import { type Route, readRoutes } from './routes.ts';
import { type Action, readTask } from './tasks.ts';

export interface ModusPin extends Location {
  readonly name: string;
  /** Its places in the strings of inputs and of outputs, from 1. A bidirectional pin has both. */
  input?: number;
  output?: number;
  /** For a scan-in, its number among them. */
  scanIn?: number;
}

export interface ModusTestbench {
  readonly file: string;
  readonly pins: readonly ModusPin[];
  /** Each is read when first run, so that a test mode which the vectors never use cannot refuse them. */
  actionsOf(task: string): readonly Action[];
  /** By a command's code and the numbers that select within it, such as `600 1 2`. */
  readonly routes: ReadonlyMap<string, Route>;
}

const COMMENT_OR_STRING = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?\*\//g;
const PIN_BIT = /part_P([IO])s\s*\[\s*(\d+)\s*\]/g;
const CONNECTION = /\.\s*(\\\S+|\w+)\s*\(\s*\{?((?:\s*part_P[IO]s\s*\[\s*\d+\s*\]\s*,?)+)\}?\s*\)/g;

/** Throws InputError. */
export function parseModusTestbench(source: SourceFile): ModusTestbench {
  const file = source.path;
  const text = textOf(source.bytes);
  // Lines keep their numbers, and of the strings only the formats that read bits remain.
  const bare = text.replace(COMMENT_OR_STRING, (found) =>
    found === '"%b"' ? found : found.replace(/.+/g, ' '),
  );
  const locate = (offset: number): Location => ({ file, line: bare.slice(0, offset).split('\n').length });
  const unit = /`timescale\s+([\d.]+\s*[munpf]?s)/.exec(bare);
  const unitNs = unit ? timeInNs(unit[1], locate(unit.index)) : 1;

  const bodies = [...bare.matchAll(/\btask\s+(\w+)\s*;([\s\S]*?)\bendtask\b/g)];
  const names = new Set(bodies.map(([, name]) => name));
  const pins = readPins(file, text, bare);
  if (pins.length === 0 || !names.has('test_cycle')) {
    const message =
      'This is not a whole Modus testbench: it lacks the pins, or the task test_cycle. It may be cut off.';
    throw new InputError({ file, line: 1 }, message);
  }
  const known = new Map<string, readonly Action[]>();
  const actionsOf = (task: string): readonly Action[] => {
    const found = known.has(task) ? undefined : bodies.find(([, name]) => name === task);
    if (found) {
      const start = bare.indexOf(';', found.index) + 1;
      known.set(
        task,
        readTask(found[2], { tasks: names, unitNs, locate: (offset) => locate(start + offset) }),
      );
    }
    return known.get(task) ?? [];
  };
  return { file, pins, actionsOf, routes: readRoutes(bare, names) };
}

/** A pin's name is in the comment after each line that uses it. Without comments, the connections give it. */
function readPins(file: string, text: string, bare: string): ModusPin[] {
  const named = new Map<string, { name: string; line: number; scanIn?: number }>();
  text.split('\n').forEach((row, index) => {
    const name = /\/\/.*\bpinName\s*=\s*\\?([^;\s]+)/.exec(row)?.[1];
    if (name === undefined) return;
    const scanIn = /\btf\s*=[^;]*\bSI(\d*)\b/.exec(row)?.[1];
    for (const [, side, place] of row.split('//')[0].matchAll(PIN_BIT)) {
      const key = side + Number(place);
      if (!named.has(key))
        named.set(key, { name, line: index + 1, scanIn: scanIn === undefined ? undefined : Number(scanIn) });
    }
  });
  for (const [, port, connected] of bare.matchAll(CONNECTION)) {
    const bits = [...connected.matchAll(PIN_BIT)];
    bits.forEach(([, side, place], index) => {
      const name = port.replace(/^\\/, '') + (bits.length > 1 ? `[${bits.length - 1 - index}]` : '');
      if (!named.has(side + Number(place))) named.set(side + Number(place), { name, line: 1 });
    });
  }
  const pins = new Map<string, ModusPin>();
  for (const [key, { name, line, scanIn }] of named) {
    const pin = pins.get(name) ?? { name, file, line, scanIn };
    pin[key[0] === 'I' ? 'input' : 'output'] = Number(key.slice(1));
    pins.set(name, pin);
  }
  return [...pins.values()];
}
