/** What a line of a log means: its hover, its hint, and where it leads. */
import type { Location as EditorLocation, Hover, InlayHint, Position, Range } from 'vscode-languageserver';
import { NONE } from '../../design/circuit.ts';
import { cellOf, instanceLocation, instanceName, netLocation } from '../../design/lookup.ts';
import { prefixLength } from '../../formats/sorted.ts';
import { type PatternRef, UNEXPLAINED } from '../../protocol/pages.ts';
import type { Place, Target } from '../../protocol/requests.ts';
import { shorten } from '../../views/drawing/geometry.ts';
import { suspectText } from '../../views/drawing/suspectWording.ts';
import { capitalised, leftoverWord, plural } from '../../views/drawing/wording.ts';
import type { DesignView } from '../../workspace/session/designView.ts';
import type { BitRows } from '../../workspace/session/logView.ts';
import type { CellBehind } from '../../workspace/session/projectJobs.ts';
import type { ProjectLog } from '../../workspace/session/projectSession.ts';
import { type Context, logOf } from '../context.ts';
import { locationAt } from '../documents.ts';
import { type Diagnosed, diagnosed } from '../focus.ts';
import { code, escaped, hoverOf, patternName } from '../wording.ts';

const CELLS_LISTED = 24;
const MOST_HINTS = 2000;
/** A narrow editor cuts a hint off at its end, which is where names differ. The hover has the whole name. */
const LONGEST_HINT = 20;

interface LoggedBit extends PatternRef {
  readonly log: ProjectLog;
  readonly design: DesignView;
  readonly die: number;
  readonly bits: BitRows;
  readonly row: number;
  /** Absent until the die is diagnosed. */
  readonly result?: Diagnosed;
}

function dieAt({ dies = [] }: ProjectLog, line: number): number {
  return Math.max(0, prefixLength(dies.length, (die) => dies[die].line <= line) - 1);
}

function bitAt(context: Context, log: ProjectLog | undefined, line: number): LoggedBit | undefined {
  const design = log?.owner.design;
  if (!log?.dies || !design || context.projects.staleness(log.owner)) return undefined;
  // Dies lie one after another, except in forms that name the die on every line.
  for (let die = dieAt(log, line); die >= 0; die--) {
    const { bits } = log.dies[die];
    const row = prefixLength(bits.line.length, (index) => bits.line[index] < line);
    if (bits.line[row] !== line) continue;
    return {
      log,
      design,
      die,
      bits,
      row,
      test: bits.test[row],
      pattern: bits.pattern[row],
      result: diagnosed(context.projects, log, die),
    };
  }
  return undefined;
}

/** What a cursor on this line selects. */
export function logTarget(context: Context, log: ProjectLog, line: number): Target {
  const bit = bitAt(context, log, line);
  if (!bit) return { log: log.path, die: dieAt(log, line) };
  const verdict = bit.result?.verdicts[bit.row] ?? UNEXPLAINED;
  return {
    log: log.path,
    die: bit.die,
    test: bit.test,
    pattern: bit.pattern,
    defect: verdict >= 0 ? verdict : undefined,
  };
}

const isCompacted = ({ design, test, bits, row }: LoggedBit): boolean =>
  design.tests[test].compressed && bits.cell[row] !== NONE;

/** Blamed cells first. */
async function cellsBehind(
  { focus }: Context,
  { log, die, test, bits, row, result }: LoggedBit,
): Promise<CellBehind[]> {
  const isInFocus = focus.address?.log === log.path && focus.address.die === die;
  const choice = isInFocus && result ? focus.selection : { defect: 0, candidate: 0 };
  const bit = { test, cycle: bits.cycle[row], signal: bits.signal[row] };
  const cells = await log.owner.jobs.run('cellsBehind', { ...(await log.caseJob(die)), ...choice, ...bit });
  return cells.sort((a, b) => +b.isBlamed - +a.isBlamed);
}

async function compactedText(context: Context, bit: LoggedBit): Promise<string> {
  if (!bit.result || !bit.log.owner.jobs.isIdle)
    return 'The cells behind this compacted bit are listed once the diagnosis is over.';
  const cells = await cellsBehind(context, bit);
  const items = cells.slice(0, CELLS_LISTED).map(({ instance, isBlamed }) => {
    const name = code(instanceName(bit.design.circuit, instance));
    return isBlamed ? `- **${name} ← blamed**` : `- ${name}`;
  });
  const rest = cells.length > CELLS_LISTED ? [`- and ${cells.length - CELLS_LISTED} more`] : [];
  return [`Compacted from ${plural(cells.length, 'unmasked cell')}:`, ...items, ...rest].join('\n');
}

function verdictText({ result, row }: LoggedBit): string | undefined {
  if (!result || result.diagnosis.report.verdict === 'not-diagnosed') return undefined;
  const defect = result.diagnosis.report.defects[result.verdicts[row]];
  if (defect)
    return `Explained by defect ${result.verdicts[row] + 1}: ${escaped(suspectText(defect.candidates[0]))}`;
  return leftoverWord(result.diagnosis.report) === 'stray'
    ? '**A stray bit:** likelier noise than a further defect.'
    : '**No suspect explains this bit.**';
}

export async function logHover(
  context: Context,
  uri: string,
  { line }: Position,
): Promise<Hover | undefined> {
  const bit = bitAt(context, logOf(context, uri), locationAt({ uri, line }).line);
  if (!bit) return undefined;
  const { design, bits, row } = bit;
  const test = design.tests[bit.test];
  const [signal, cell, instance] = [test.signals[bits.signal[row]], bits.cell[row], bits.instance[row]];
  const inChain = isCompacted(bit)
    ? `Channel ${code(`${signal.chain}`)}, shift ${cell}`
    : `Chain ${code(`${signal.chain}`)}, cell ${cell}`;
  const flipFlop =
    instance === NONE
      ? ''
      : ` is **${code(instanceName(design.circuit, instance))}** (${escaped(cellOf(design.circuit, instance).name)})`;
  const paragraphs = [
    cell === NONE ? `Output **${code(signal.name)}**` : inChain + flipFlop,
    `${capitalised(patternName(design, bit))} of ${escaped(test.name)}, tester cycle ${bits.cycle[row]}, pin ${code(signal.name)}`,
    isCompacted(bit) && (await compactedText(context, bit)),
    verdictText(bit),
  ];
  return hoverOf(paragraphs, context.documents.lineRange({ uri, line }));
}

export function logHints(context: Context, uri: string, { start, end }: Range): InlayHint[] {
  const log = logOf(context, uri);
  const offset = locationAt({ uri, line: 0 }).line;
  const hints: InlayHint[] = [];
  for (let line = start.line; line <= end.line && hints.length < MOST_HINTS; line++) {
    const bit = bitAt(context, log, line + offset);
    if (!bit) continue;
    const instance = bit.bits.instance[bit.row];
    const label = [
      instance !== NONE && shorten(instanceName(bit.design.circuit, instance), LONGEST_HINT),
      verdictHint(bit),
    ]
      .filter(Boolean)
      .join(' · ');
    const position = context.documents.lineRange({ uri, line }).end;
    if (label) hints.push({ position, label: ` ${label}`, paddingLeft: true });
  }
  return hints;
}

function verdictHint({ result, row }: LoggedBit): string | undefined {
  if (!result || result.diagnosis.report.verdict === 'not-diagnosed') return undefined;
  if (result.verdicts[row] === UNEXPLAINED) return leftoverWord(result.diagnosis.report);
  return result.diagnosis.report.defects.length > 1 ? `defect ${result.verdicts[row] + 1}` : undefined;
}

/** The flip-flop or the output that captured a line's bit; under compression, the first that is blamed. */
export async function logPath(context: Context, place: Place): Promise<string | undefined> {
  const bit = bitAt(context, logOf(context, place.uri), locationAt(place).line);
  if (!bit) return undefined;
  const { design, bits, row, test } = bit;
  const blamed = isCompacted(bit)
    ? (await cellsBehind(context, bit)).find(({ isBlamed }) => isBlamed)
    : undefined;
  const instance = blamed?.instance ?? bits.instance[row];
  return instance === NONE
    ? design.tests[test].signals[bits.signal[row]].name
    : instanceName(design.circuit, instance);
}

/** The pattern's number leads to the pattern, and the rest of the line to what captured the bit. */
export async function logDefinition(
  context: Context,
  uri: string,
  { line, character }: Position,
): Promise<EditorLocation[]> {
  const { documents } = context;
  const bit = bitAt(context, logOf(context, uri), locationAt({ uri, line }).line);
  if (!bit) return [];
  const { circuit, tests } = bit.design;
  const before = documents.lineText({ uri, line }).slice(0, character);
  if (/^\s*[\w[\]]*$|\b(pattern|vector)\s*\S*$/i.test(before))
    return [documents.editorLocation(tests[bit.test].patterns[bit.pattern])];

  const cells = isCompacted(bit)
    ? await cellsBehind(context, bit)
    : [{ instance: bit.bits.instance[bit.row], isBlamed: true }];
  const instances = cells.filter(
    ({ instance, isBlamed }) => instance !== NONE && (isBlamed || !cells[0].isBlamed),
  );
  if (instances.length > 0)
    return instances.map(({ instance }) => documents.editorLocation(instanceLocation(circuit, instance)));
  const { net } = tests[bit.test].signals[bit.bits.signal[bit.row]];
  return net === NONE ? [] : [documents.editorLocation(netLocation(circuit, net))];
}
