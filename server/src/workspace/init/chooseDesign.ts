/** A folder may hold several designs, or one before and after scan insertion. This finds the files that fit together. */
import { headOf, textOf } from '../../formats/source.ts';
import { openSource } from '../io/files.ts';
import type { Survey } from './survey.ts';

/** Enough to hold the ports and a fair sample of the cells of any netlist. */
const OUTLINE_BYTES = 32 * 2 ** 20;

interface Outline {
  readonly path: string;
  readonly modules: ReadonlySet<string>;
  /** The cells and modules that it connects by pin name. */
  readonly uses: ReadonlySet<string>;
  readonly ports: ReadonlySet<string>;
  readonly isBehavioural: boolean;
}

export interface Design {
  readonly netlist: readonly string[];
  readonly patterns: readonly string[];
  readonly modules: ReadonlySet<string>;
  /** Whether it uses cells that none of its files define. */
  readonly needsLibrary: boolean;
  /** Behavioural Verilog that defines some of those cells. */
  readonly models: readonly string[];
}

const captures = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), (match) => match[1]);
const baseName = (name: string): string => name.replace(/^\\|\[.*/g, '');

function outlineOf(path: string): Outline {
  const source = openSource(path, OUTLINE_BYTES);
  const whole =
    'failure' in source ? '' : textOf(source.bytes, 0, Math.min(source.bytes.length, OUTLINE_BYTES));
  const text = whole.replace(/\/\/.*/g, '');
  const ports = captures(text, /\b(?:input|output|inout)\b\s*\(?([^;)]*)/gi).flatMap((list) =>
    list.split(/[\s,]+/),
  );
  return {
    path,
    modules: new Set(captures(text, /\bmodule\s+([\w$]+)/g)),
    uses: new Set(captures(text, /^[ \t]*(?!module\b)([\w$]+)[ \t]+[^\s(]+\s*\(\s*\./gm)),
    ports: new Set(ports.map(baseName)),
    isBehavioural: /\balways\b/.test(text),
  };
}

export function headOfFile(path: string): string {
  const source = openSource(path, 65_536);
  return 'failure' in source ? '' : headOf(source);
}

/** Empty for a file that names no signals. */
function signalsOf(patterns: string): string[] {
  return captures(headOfFile(patterns), /([^\s";{}]+)"?\s+(?:In|Out|InOut)\s*[;{]/g).map(baseName);
}

/** The share of the signals that are ports of the netlist. */
function shareOfPorts(signals: readonly string[], { ports }: Outline): number {
  return signals.length === 0 ? 1 : signals.filter((signal) => ports.has(signal)).length / signals.length;
}

export function chooseDesign(survey: Survey): Design {
  const outlines = survey.netlist.map(outlineOf);
  if (outlines.length === 0)
    return { netlist: [], patterns: survey.patterns, modules: new Set(), needsLibrary: false, models: [] };
  const signals = survey.patterns.map(signalsOf);
  const bestFit = (outline: Outline): number =>
    Math.max(0, ...signals.map((names) => shareOfPorts(names, outline)));
  const isPart = ({ modules }: Outline): boolean =>
    outlines.some((other) => [...modules].some((name) => other.uses.has(name) && !other.modules.has(name)));
  const [top] = outlines.toSorted(
    (a, b) => bestFit(b) - bestFit(a) || +a.isBehavioural - +b.isBehavioural || +isPart(a) - +isPart(b),
  );

  const chosen = [top];
  const modules = new Set(top.modules);
  const cells = new Set<string>();
  for (const { uses } of chosen) {
    for (const name of uses) {
      if (modules.has(name)) continue;
      const part = outlines.find((outline) => outline.modules.has(name) && !outline.isBehavioural);
      if (!part) cells.add(name);
      else chosen.push(part);
      for (const defined of part?.modules ?? []) modules.add(defined);
    }
  }
  const patterns = survey.patterns.filter((_, index) => shareOfPorts(signals[index], top) === bestFit(top));
  const models = outlines
    .filter((outline) => [...cells].some((cell) => outline.modules.has(cell)))
    .map(({ path }) => path);
  return { netlist: chosen.map(({ path }) => path), patterns, modules, needsLibrary: cells.size > 0, models };
}
