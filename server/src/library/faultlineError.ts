import type { Problem } from '../protocol/problem.ts';

/** Something in the files or the call that the user can put right. */
export class FaultlineError extends Error {
  override readonly name: string = 'FaultlineError';
  /** With their files and lines. Empty when no file is at fault. */
  readonly problems: readonly Problem[];

  constructor(cause: string | readonly Problem[]) {
    super(typeof cause === 'string' ? cause : errorLines(cause));
    this.problems = typeof cause === 'string' ? [] : cause;
  }
}

function errorLines(problems: readonly Problem[]): string {
  return problems
    .filter(({ severity }) => severity === 'error')
    .map(({ file, line, message }) => `${file}:${line}: ${message}`)
    .join('\n');
}
