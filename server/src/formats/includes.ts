/** Follows the includes of a library, within the limits on their number and nesting. */
import type { Location } from '../protocol/problem.ts';
import { LIMITS } from './limits.ts';
import { InputError, quoted } from './problems.ts';
import type { OpenInclude, SourceFile } from './source.ts';

export class Includes {
  private count = 0;
  private readonly underway: string[] = [];

  constructor(private readonly open: OpenInclude) {}

  follow<T>(name: string, at: Location, read: (source: SourceFile) => T): T {
    const refuse = (cause: string): never => {
      throw new InputError(at, `Cannot include ${quoted(name)}: ${cause}.`, true);
    };
    if (++this.count > LIMITS.includes) refuse(`there are over ${LIMITS.includes} includes`);
    if (this.underway.length === LIMITS.nesting) refuse(`includes nest over ${LIMITS.nesting} deep`);
    const opened = this.open(name, at.file);
    if ('failure' in opened) return refuse(opened.failure);
    if (this.underway.includes(opened.path)) refuse('it includes itself');
    this.underway.push(opened.path);
    const result = read(opened);
    this.underway.pop();
    return result;
  }
}
