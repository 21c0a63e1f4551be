/** Works out what each character of a STIL waveform table does. */
import { InputError, type ProblemList, plural, quoted } from '../../formats/problems.ts';
import type { StilFile, TableDeclaration, WaveformDeclaration } from '../../formats/stil/syntax.ts';
import { type TimeVariables, timeInNs } from '../../formats/stil/time.ts';
import type { Drive, Strobe, Waveform, WaveformTable } from '../program.ts';
import { IGNORED_SIGNAL, type SignalTable } from './signals.ts';

const byEvent = <Level extends string>(events: Record<Level, string>): Map<string, Level> =>
  new Map(
    Object.entries<string>(events).flatMap(([level, names]) =>
      names.split(' ').map((name) => [name, level as Level]),
    ),
  );

const DRIVES = byEvent<Drive['level']>({
  0: 'D ForceDown',
  1: 'U ForceUp',
  Z: 'Z ForceOff',
  X: 'N ForceUnknown',
});
const STROBES = byEvent<Strobe['level']>({
  0: 'L l CompareLow CompareLowWindow',
  1: 'H h CompareHigh CompareHighWindow',
  Z: 'T t CompareOff CompareOffWindow',
});
/** They compare no level, or only mark a time. */
const IDLE = /^(|[XxVvM]|Marker|Compare(Unknown|Valid|ValidWindow))$/;
/** Legal, but they say nothing definite of what a tester does. */
const UNRESOLVED = /^([PRGQABF?]|ForcePrior|Expect(Low|High|Off)|Logic(Low|High|Z)|Unknown)$/;

/** Throws InputError. */
export function resolveTable(
  name: string,
  stil: StilFile,
  signals: SignalTable,
  problems: ProblemList,
): WaveformTable {
  const declaration = stil.tables.get(name) as TableDeclaration;
  const lineage = [declaration];
  for (let { inherits } = declaration; inherits !== undefined; inherits = lineage[0].inherits) {
    const parent = stil.tables.get(inherits);
    if (!parent || lineage.includes(parent))
      throw new InputError(lineage[0], `Table ${quoted(inherits)} is missing, or inherits from itself.`);
    lineage.unshift(parent);
  }
  const period = lineage.findLast((table) => table.period !== undefined)?.period ?? '0';
  const periodNs = timeInNs(period, declaration, stil.variables);
  const waveforms = signals.signals.map((): (Waveform | undefined)[] => []);
  const labels = new Map<string, number>();
  for (const waveform of lineage.flatMap((table) => table.waveforms)) {
    const times = timesOf(waveform, labels, stil.variables);
    if (periodNs > 0 && times.some((time) => time > periodNs || time < 0)) {
      const message =
        'An event of this waveform lies outside its period. It is taken to happen within its own cycle.';
      problems.report('warning', waveform, message);
    }
    [...waveform.characters].forEach((character, index) => {
      const meaning = meaningOf(waveform, times, index, problems);
      for (const signal of signals.resolve(waveform.signals, waveform)) {
        if (signal !== IGNORED_SIGNAL) waveforms[signal][character.charCodeAt(0) & 0xff] = meaning;
      }
    });
  }
  return { name, periodNs, waveforms };
}

/** A time may use the label of an earlier event of the table, `@` for the event before, and `@n` for the n-th. */
function timesOf(
  waveform: WaveformDeclaration,
  labels: Map<string, number>,
  variables: TimeVariables,
): number[] {
  const times: number[] = [];
  const lookUp: TimeVariables = (name, at) => {
    if (name[0] === '@') return name === '@' ? (times.at(-1) ?? 0) : times[Number(name.slice(1)) - 1];
    return labels.get(name) ?? variables(name, at);
  };
  for (const { time, label } of waveform.events) {
    times.push(timeInNs(time, waveform, lookUp));
    if (label !== undefined) labels.set(label, times[times.length - 1]);
  }
  return times;
}

function meaningOf(
  waveform: WaveformDeclaration,
  times: readonly number[],
  character: number,
  problems: ProblemList,
): Waveform {
  const drives: Drive[] = [];
  const strobes: Strobe[] = [];
  waveform.events.forEach(({ kinds }, event) => {
    const { length } = waveform.characters;
    if (kinds.length !== 1 && kinds.length !== length)
      throw new InputError(
        waveform,
        `This waveform has ${plural(kinds.length, 'event')} at one time for ${plural(length, 'character')}.`,
      );
    const kind = kinds[character] ?? kinds[0];
    const [drive, strobe] = [DRIVES.get(kind), STROBES.get(kind)];
    if (drive) drives.push({ timeNs: times[event], level: drive });
    else if (strobe) strobes.push({ timeNs: times[event], level: strobe });
    else if (UNRESOLVED.test(kind))
      problems.report('warning', waveform, `The event ${quoted(kind)} is taken to leave its pin as it is.`);
    else if (!IDLE.test(kind)) throw new InputError(waveform, `${quoted(kind)} is not a STIL event.`);
  });
  for (const events of [drives, strobes]) events.sort((a, b) => a.timeNs - b.timeNs);
  if (strobes.length > 1)
    problems.report(
      'warning',
      waveform,
      'This waveform compares more than once. Only its first strobe is used.',
    );
  return strobes.length > 0 ? { drives, strobe: strobes[0] } : { drives };
}
