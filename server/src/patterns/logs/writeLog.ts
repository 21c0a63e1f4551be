/** Writes failures as a tester would log them. */
import type { DieIdentity } from '../../protocol/report.ts';
import type { TesterBit } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { expectedAt, nameBit } from '../testerBits.ts';

export const WRITTEN_FORMATS = ['tessent'] as const;
export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];

export interface LogContents {
  /** In tester order. */
  readonly failures: readonly TesterBit[];
  /** The tester's memory filled at the last failure. */
  readonly isTruncated?: boolean;
  readonly identity?: DieIdentity;
}

export function writeLog(program: TesterProgram, { failures, isTruncated, identity }: LogContents, _format: WrittenFormat = 'tessent'): string {
  const lines = ['format pattern'];
  if (identity) lines.push('tracking_info_begin', ...Object.entries(identity).map(([key, value]) => `${key === 'id' ? 'die_id' : key} ${value}`), 'tracking_info_end');
  if (isTruncated) lines.push('failure_buffer_limit_reached all');
  let section: string | undefined;
  for (const bit of failures) {
    const { pattern: index, chain, cell } = nameBit(program, bit);
    const pattern = program.patterns[index];
    if (pattern.section !== section) lines.push(`${pattern.section}_test`);
    section = pattern.section;
    const place = chain ? `${chain.name} ${cell}` : program.signals[bit.signal].name;
    lines.push(`${pattern.number} ${place} ${expectedAt(program, bit) === '1' ? 'H L' : 'L H'}`);
  }
  if (section !== 'scan') lines.push('scan_test');
  lines.push(`last_pattern_applied ${program.patterns.at(-1)?.number ?? 0}`, 'failure_file_end', '');
  return lines.join('\n');
}
