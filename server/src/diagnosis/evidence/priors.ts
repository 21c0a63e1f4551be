/** What is believed of a defect before the log is read. All values are natural logarithms. */

import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import type { Site } from '../../simulation/defect.ts';
import type { DiagnosisSubject } from '../subject.ts';
import type { SiteIndex } from './siteIndex.ts';

/** Rough shares of failing dies. They matter only where the evidence is thin. */
export const KIND_PRIOR = {
  stuckAt: Math.log(0.3),
  intermittent: Math.log(0.1),
  /** Under a test that launches with a clock or an input change; a slow test seldom shows a delay. */
  transitionAtSpeed: Math.log(0.4),
  transitionWhenSlow: Math.log(0.02),
  bridge: Math.log(0.2),
  open: Math.log(0.12),
  cell: Math.log(0.2),
  unknown: Math.log(0.01),
};

/** A hard defect on the shift path would break a chain, which is looked for first and was not found. */
const ON_SHIFT_PATH = Math.log(0.002);

export class Priors {
  private heaviest: number | undefined;

  constructor(
    private readonly subject: DiagnosisSubject,
    private readonly tests: readonly SimulatedTest[],
    private readonly sites: SiteIndex,
  ) {}

  /** No site's prior is higher. */
  get bestSite(): number {
    this.heaviest ??= this.subject.netLogWeights?.reduce((most, weight) => Math.max(most, weight), 0) ?? 0;
    return this.heaviest - Math.log(this.sites.count);
  }

  /** That a defect is on this stem or branch, of all stems and branches. */
  site(site: Site): number {
    return this.anySite(site.net) + this.shiftPath(site);
  }

  /** The same for a site of this net, before asking whether it is on the shift path. */
  anySite(net: number): number {
    return this.weight(net) - Math.log(this.sites.count);
  }

  /** That a defect is somewhere on this net, of all nets. */
  net(net: number): number {
    return this.weight(net) - Math.log(this.subject.circuit.nets.count);
  }

  shiftPath({ net, pin, port }: Site): number {
    if (port !== undefined) return 0;
    const isOnPath = this.tests.some(({ model }) =>
      pin === undefined ? model.shiftNets[net] : model.shiftPins[pin],
    );
    return isOnPath ? ON_SHIFT_PATH : 0;
  }

  private weight(net: number): number {
    return this.subject.netLogWeights?.[net] ?? 0;
  }
}

const logFactorials = [0];

export function logFactorial(n: number): number {
  if (n > 4096) return n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n);
  for (let next = logFactorials.length; next <= n; next++)
    logFactorials.push(logFactorials[next - 1] + Math.log(next));
  return logFactorials[n];
}

export const logChoose = (n: number, k: number): number =>
  logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/**
 * The probability of one particular sequence in which a defect takes `acted` of its `chances`, at a rate drawn from
 * Beta(2, 2): a defect that nearly always acts is a permanent one, and one that hardly ever does goes unseen.
 */
export function logSometimes(acted: number, chances: number): number {
  return (
    Math.log(6) + logFactorial(acted + 1) + logFactorial(chances - acted + 1) - logFactorial(chances + 3)
  );
}

export function logSum(first: number, second: number): number {
  return Math.max(first, second) + Math.log1p(Math.exp(-Math.abs(first - second)));
}
