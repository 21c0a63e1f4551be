/** Reads PatternExec and its bursts, and follows them to the statements that run. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import { OPEN_BRACE, type StilReader } from './reader.ts';
import type { BurstDeclaration, Extent, Statement, StilFile } from './syntax.ts';

const DOMAINS = new Set(['signalgroups', 'timing', 'scanstructures', 'procedures', 'macrodefs']);
/** Voltages and the tester's own set-up. */
const WITHOUT_EFFECT = new Set(['dclevels', 'dcsets', 'variables', 'protocol']);

type Blocks = (readonly Statement[])[];

/** A PatternExec block has the same form, with a burst as its one member. */
export function parseBurst(reader: StilReader, location: Location): BurstDeclaration {
  const burst: BurstDeclaration = { ...location, members: [], domains: [], categories: [], selectors: [] };
  const option = (keyword: string, extent: Extent): void => {
    if (DOMAINS.has(keyword)) burst.domains.push(`${keyword} ${reader.name()}`);
    else if (keyword === 'patternburst') burst.members.push({ name: reader.name() });
    else if (keyword === 'category') burst.categories.push(reader.name());
    else if (keyword === 'selector') burst.selectors.push(reader.name());
    else if (keyword === 'start' || keyword === 'stop') extent[keyword] = reader.name('a label');
    else if (keyword === 'parallelpatlist' || keyword === 'if' || keyword === 'while')
      reader.scanner.fail(
        'Patterns that run side by side or on a condition are not read. Write them in one PatList.',
      );
    else if (!WITHOUT_EFFECT.has(keyword)) {
      reader.skipUnknown(keyword);
      return;
    }
    reader.skip();
  };
  reader.block((keyword) => {
    if (keyword !== 'patlist' && keyword !== 'patset') return option(keyword, burst);
    reader.block((_, name) => {
      const member = { name };
      burst.members.push(member);
      if (reader.peek() === OPEN_BRACE) reader.block((inner) => option(inner, member as Extent));
    });
  });
  return burst;
}

/** Fills in `stil.executed`, and returns the domains that were selected on the way. */
export function orderPatterns(
  stil: StilFile,
  bursts: ReadonlyMap<string, BurstDeclaration>,
  exec: BurstDeclaration | undefined,
): Set<string> {
  const domains = new Set<string>();
  const within: BurstDeclaration[] = [];
  let visits = 0;
  const visit = (burst: BurstDeclaration): Blocks => {
    if (within.includes(burst) || within.length === LIMITS.nesting)
      throw new InputError(burst, 'This burst lists itself, directly or through others.');
    within.push(burst);
    for (const domain of burst.domains) domains.add(domain);
    const blocks = burst.members.flatMap((member) => {
      const { name } = member;
      if (++visits > LIMITS.burstMembers)
        throw new InputError(burst, `These bursts run over ${LIMITS.burstMembers} Pattern blocks.`);
      const block = burst === exec && bursts.has(name) ? undefined : stil.patterns.get(name);
      const inner = bursts.get(name);
      if (block) return limitedTo(member, [block], burst);
      if (inner) return limitedTo(member, visit(inner), burst);
      const cause = `there is no Pattern or PatternBurst block ${quoted(name)}`;
      throw new InputError(burst, `This cannot run: ${cause}. The file may be cut off, or lack an Include.`);
    });
    within.pop();
    return limitedTo(burst, blocks, burst);
  };
  if (stil.patterns.size === 0) return domains;
  const root = exec?.members.length ? exec : [...bursts.values()].at(-1);
  stil.executed = root ? visit(root) : [...stil.patterns.values()];
  return domains;
}

const TIMELESS = new Set<Statement['kind']>(['label', 'table', 'condition', 'fixed']);

/** From the Start label, through the statement that has the Stop label. The table in force at the start still is. */
function limitedTo({ start, stop }: Extent, blocks: Blocks, at: Location): Blocks {
  if (start === undefined && stop === undefined) return blocks;
  const all = blocks.flat();
  const find = (label: string, from: number): number => {
    const found = all.findIndex(
      (each, index) => index >= from && each.kind === 'label' && each.name === label,
    );
    if (found >= 0) return found;
    const message = `This burst starts or stops at ${quoted(label)}, but its patterns reach no such label outside a Loop.`;
    throw new InputError(at, message);
  };
  const first = start === undefined ? 0 : find(start, 0);
  let last = stop === undefined ? all.length : find(stop, first);
  while (TIMELESS.has(all[last]?.kind)) last++;
  const table = all.slice(0, first).findLast(({ kind }) => kind === 'table');
  return [[...(table ? [table] : []), ...all.slice(first, last + 1)]];
}
