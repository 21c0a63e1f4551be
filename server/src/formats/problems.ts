import type { Location, Problem } from '../protocol/problem.ts';

/** Something that the user can put right, as opposed to a fault of ours. */
export class UserError extends Error {}

/** Thrown inside a reader to abandon a statement or a file. No reader lets it escape. */
export class InputError extends Error {
  constructor(
    readonly location: Location,
    message: string,
    /** Reading on would be pointless, or unbounded. */
    readonly isFatal = false,
  ) {
    super(message);
  }
}

export const hasError = (problems: readonly Problem[]): boolean =>
  problems.some(({ severity }) => severity === 'error');

export function plural(count: number, noun: string): string {
  // Loading the locale's data would take a fiftieth of a short command's time.
  const digits = Number.isInteger(count) && count < 1000 ? count : count.toLocaleString('en-US');
  return `${digits} ${noun}${count === 1 ? '' : 's'}`;
}

/** A user's text inside a message: quoted, on one line, and short. */
export function quoted(text: string): string {
  const plain = text.slice(0, 80).replace(/\p{Cc}/gu, ' ');
  return `"${plain}${text.length > 80 ? '…' : ''}"`;
}

/** The first few of the names, and how many more there are. */
export function listed(names: readonly string[], most = 5): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

/** The message of the first of `count` problems that are alike. */
export const withCount = (message: string, count: number): string =>
  count === 1 ? message : `${message} (${(count - 1).toLocaleString('en-US')} more like this.)`;

const MAX_GROUPS = 100;

/** Collects problems. Those of one kind are counted under the first, so that a flood stays readable. */
export class ProblemList {
  private readonly groups = new Map<string, { problem: Problem; count: number }>();
  hasError = false;

  /** `kind` defaults to the message. A message that is dear to build can be given as a function. */
  report(
    severity: Problem['severity'],
    { file, line }: Location,
    message: string | (() => string),
    kind?: string,
  ): void {
    this.hasError ||= severity === 'error';
    const text = (): string => (typeof message === 'string' ? message : message());
    const own = `${file} ${kind ?? text()}`;
    const key = this.groups.has(own) || this.groups.size < MAX_GROUPS ? own : `more of ${severity}`;
    const group = this.groups.get(key);
    if (group) group.count++;
    else this.groups.set(key, { problem: { file, line, severity, message: text() }, count: 1 });
  }

  add(problems: readonly Problem[]): void {
    for (const problem of problems) {
      this.hasError ||= problem.severity === 'error';
      this.groups.set(`${problem.file} ${problem.line} ${problem.message}`, { problem, count: 1 });
    }
  }

  /** Runs `read`, and reports the InputError that it throws, if any. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.report('error', error.location, error.message);
      return undefined;
    }
  }

  list(): Problem[] {
    return [...this.groups.values()].map(({ problem, count }) => ({
      ...problem,
      message: withCount(problem.message, count),
    }));
  }
}
