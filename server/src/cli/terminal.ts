/** What all commands share. Results go to stdout; problems and progress go to stderr. */
import { fstatSync, writeFileSync } from 'node:fs';
import { SingleBar } from 'cli-progress';
import { InvalidArgumentError } from 'commander';
import type { Location, Problem } from '../protocol/problem.ts';
import { causeOf, UserError } from '../workspace/io/files.ts';
import { shortPath } from '../workspace/io/paths.ts';

export { shortPath };

export const NOT_SOUND = 1;

/** The arguments are wrong, rather than the files; the exit code is 2. */
export class WrongCall extends UserError {}

export const formatLocation = ({ file, line }: Location): string => `${shortPath(file)}:${line}`;

/** Names come from users' files, and must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

const STDOUT = 1;

export const cannotPrint = (error: unknown): string => `Cannot write to standard output: ${causeOf(error)}.`;

/** Text as it is, such as a whole log. Node's own stream would not notice that a file took only part of it. */
export function printRaw(text: string): void {
  try {
    if (fstatSync(STDOUT).isFile()) writeFileSync(STDOUT, text);
    else process.stdout.write(text);
  } catch (error) {
    throw new UserError(cannotPrint(error));
  }
}

export function print(text: string): void {
  printRaw(`${printable(text)}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** An error also sets the exit code. */
export function printProblems(problems: readonly Problem[]): void {
  for (const problem of problems) {
    tell(`${formatLocation(problem)}: ${problem.severity}: ${problem.message}`);
    if (problem.severity === 'error') process.exitCode = NOT_SOUND;
  }
}

/** Columns padded to their widest cell. */
export function formatTable(rows: readonly (readonly (string | number)[])[], indent = ''): string {
  const cells = rows.map((row) => row.map(String));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, { length }] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, length);
  }
  return cells
    .map(
      (row) =>
        indent +
        row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}

/** An option parser for commander. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Expected a whole number of at least ${least}.`);
    return Number(text);
  };
}

export interface Progress {
  update(done: number): void;
  /** Lets `write` print without the bar in its way. */
  aside(write: () => void): void;
  stop(): void;
}

/** A bar on a terminal, and nothing elsewhere. */
export function startProgress(label: string, total: number): Progress {
  const options = {
    format: `${label} {bar} {value}/{total}, {eta_formatted} left`,
    clearOnComplete: true,
    barsize: 30,
  };
  const bar = process.stderr.isTTY ? new SingleBar(options) : undefined;
  bar?.start(total, 0);
  return {
    update: (done) => bar?.update(done),
    aside: (write) => {
      if (bar) process.stderr.write('\r\x1b[2K');
      write();
    },
    stop: () => bar?.stop(),
  };
}
