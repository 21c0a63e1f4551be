/** Makes a core's own patterns into those of the tester, which sees its scan-outs only through a compactor. */
import { NONE } from '../design/circuit.ts';
import { code } from '../formats/scanner.ts';
import type { DeclaredChain, Step, Stream, TesterProgram } from './program.ts';
import type { Compactor } from './unroll/wiring.ts';

const NO_COMPARE = code('X');

/** Adds each channel that the patterns do not already have, expecting the XOR of its scan-outs. */
export function throughCompactor(program: TesterProgram, compactor: Compactor): TesterProgram {
  const signalOf = new Map(program.signals.map(({ name }, signal) => [name, signal]));
  const channels = Object.entries(compactor)
    .filter(([name, ports]) => !signalOf.has(name) && ports.some((port) => signalOf.has(port)))
    .map(([name, ports], index) => ({
      name,
      members: ports.flatMap((port) => signalOf.get(port) ?? []),
      signal: program.signals.length + index,
    }));
  if (channels.length === 0) return program;
  const hidden = new Set(channels.flatMap(({ members }) => members));

  const compact = (step: Step): Step => {
    const characters = Uint8Array.from([...step.characters, ...channels.map(() => NO_COMPARE)]);
    if (step.role === 'capture') return { ...step, characters };
    const streams: Stream[] = step.streams.filter(({ signal }) => !hidden.has(signal));
    for (const { members, signal } of channels) {
      const parity = parityOf(program, step, members);
      if (step.role === 'shift') streams.push({ signal, characters: parity });
      characters[signal] = parity[parity.length - 1];
      for (const member of members) characters[member] = NO_COMPARE;
    }
    return { ...step, characters, streams };
  };
  const channelChains = channels.map(({ name, members, signal }): DeclaredChain => {
    const lengths = program.chains
      .filter(({ scanOut }) => members.includes(scanOut))
      .map(({ length }) => length);
    const { file, line } = program.signals[members[0]];
    return { name, file, line, length: Math.max(0, ...lengths), scanIn: NONE, scanOut: signal, cells: [] };
  });
  return {
    ...program,
    signals: [
      ...program.signals,
      ...channels.map(({ name, members }) => ({ ...program.signals[members[0]], name })),
    ],
    tables: program.tables.map((table) => ({
      ...table,
      waveforms: [...table.waveforms, ...channels.map(({ members }) => table.waveforms[members[0]])],
    })),
    steps: program.steps.map(compact),
    chains: [
      ...channelChains,
      ...program.chains.map((chain) => (hidden.has(chain.scanOut) ? { ...chain, scanOut: NONE } : chain)),
    ],
  };
}

/** One scan-out that is not compared spoils the whole channel in that cycle. */
function parityOf(
  { tables }: TesterProgram,
  { table, cycles, streams, characters }: Step,
  members: readonly number[],
): Uint8Array {
  const { waveforms } = tables[table];
  const spoiled = 2;
  const parity = new Uint8Array(cycles);
  for (const member of members) {
    const stream = streams.find(({ signal }) => signal === member)?.characters;
    for (let cycle = 0; cycle < cycles; cycle++) {
      const level = waveforms[member][stream?.[cycle] ?? characters[member]]?.strobe?.level;
      parity[cycle] = level === '0' || level === '1' ? parity[cycle] ^ Number(level) : spoiled;
    }
  }
  const expecting = ['0', '1'].map((level) =>
    waveforms[members[0]].findIndex((waveform) => waveform?.strobe?.level === level),
  );
  return parity.map((value) => expecting[value] ?? NO_COMPARE);
}
