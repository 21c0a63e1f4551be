/** A short in the report's words. */
import type { Circuit } from '../../design/circuit.ts';
import { netName } from '../../design/lookup.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { type Bridge, isStem } from '../../simulation/defect.ts';

export function describeBridge(circuit: Circuit, { nets, rule, misreads }: Bridge): Description {
  const [first, second] = nets.map((net) => netName(circuit, net));
  const between = `between ${first} and ${second}`;
  const disagree = misreads?.some(({ site }) => !isStem(site)) ? ', which its readers see differently,' : '';
  const loop = misreads ? ', closing a loop that oscillates,' : '';
  const summaries = {
    'wired-and': `A short ${between} in which 0 wins${loop}`,
    'wired-or': `A short ${between} in which 1 wins${loop}`,
    dominant: `A short through which ${first} overdrives ${second}${loop}`,
    voting: `A short ${between} in which the stronger driver wins`,
    'pattern-dependent': `A short ${between} whose winner varies with the pattern`,
    resistive: `A resistive short ${between}${disagree}`,
  };
  const roles = rule === 'dominant' ? ['aggressor', 'victim'] : [`${rule} bridge`, `${rule} bridge`];
  const sites = nets.map((net, side) => reportedSite(circuit, { net }, roles[side]));
  return { sites: rule === 'dominant' ? sites.reverse() : sites, summary: summaries[rule] };
}
