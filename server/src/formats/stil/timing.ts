/** Waveform tables, as written. */
import type { Location } from '../../protocol/problem.ts';
import { InputError } from '../problems.ts';
import { textOf } from '../source.ts';
import { COLON, type StilReader, signalExpression } from './reader.ts';
import type { TableDeclaration, WaveformDeclaration } from './syntax.ts';

function refuseInheritance(keyword: string, written: string, at: Location): void {
  if (keyword === 'inheritwaveform' || keyword === 'subwaveforms')
    throw new InputError(at, `${written} is not read. Write each waveform out in its table.`);
}

export function parseTable(reader: StilReader, location: Location): TableDeclaration {
  const table: TableDeclaration = { ...location, waveforms: [] };
  reader.block((keyword, written, at) => {
    refuseInheritance(keyword, written, at);
    if (keyword === 'period') table.period = reader.text();
    else if (keyword === 'inheritwaveformtable') table.inherits = reader.name().split('.').at(-1);
    else if (keyword === 'waveforms') parseWaveforms(reader, table);
    else reader.skipUnknown(keyword);
  });
  return table;
}

function parseWaveforms(reader: StilReader, table: TableDeclaration): void {
  reader.block((_, target, at) => {
    if (reader.accept(COLON)) return;
    const signals = signalExpression(target, at);
    reader.block((keyword, characters, line) => {
      refuseInheritance(keyword, characters, line);
      if (!reader.accept(COLON))
        table.waveforms.push({ ...line, signals, characters, events: parseEvents(reader) });
    });
  });
}

function parseEvents(reader: StilReader): WaveformDeclaration['events'] {
  const events: WaveformDeclaration['events'][number][] = [];
  let label: string | undefined;
  reader.block((keyword, time, at) => {
    refuseInheritance(keyword, time, at);
    if (reader.accept(COLON)) {
      label = time;
      return;
    }
    const kinds = textOf(reader.data())
      .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '')
      .split('/');
    events.push({ label, time: time.replaceAll("'", ''), kinds: kinds.map((kind) => kind.trim()) });
    label = undefined;
  });
  return events;
}
