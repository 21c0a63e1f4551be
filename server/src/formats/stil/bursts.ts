/** Follows PatternExec and its bursts to the Pattern blocks that run. */
import { LIMITS } from '../limits.ts';
import { InputError, quoted } from '../problems.ts';
import type { BurstDeclaration, StilFile } from './syntax.ts';

/** Fills in `stil.executed`, and returns the domains that were selected on the way. */
export function orderPatterns(
  stil: StilFile,
  bursts: ReadonlyMap<string, BurstDeclaration>,
  exec: BurstDeclaration | undefined,
): Set<string> {
  const domains = new Set<string>();
  const within: BurstDeclaration[] = [];
  let visits = 0;
  const visit = (burst: BurstDeclaration): void => {
    if (within.includes(burst) || within.length === LIMITS.nesting)
      throw new InputError(burst, 'This burst lists itself, directly or through others.');
    within.push(burst);
    for (const domain of burst.domains) domains.add(domain);
    for (const member of burst.members) {
      if (++visits > LIMITS.burstMembers)
        throw new InputError(burst, `These bursts run over ${LIMITS.burstMembers} Pattern blocks.`);
      const block = burst === exec && bursts.has(member) ? undefined : stil.patterns.get(member);
      const inner = bursts.get(member);
      if (block) stil.executed.push(block);
      else if (inner) visit(inner);
      else {
        const cause = `there is no Pattern or PatternBurst block ${quoted(member)}`;
        throw new InputError(
          burst,
          `This cannot run: ${cause}. The file may be cut off, or lack an Include.`,
        );
      }
    }
    within.pop();
  };
  if (stil.patterns.size === 0) return domains;
  const root = exec?.members.length ? exec : [...bursts.values()].at(-1);
  if (root) visit(root);
  else stil.executed = [...stil.patterns.values()];
  return domains;
}
