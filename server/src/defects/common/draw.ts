/** The random choices from which each kind makes a defect. */

import type { Random } from '../../formats/random.ts';
import type { PatternSets, Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';

export interface Draw {
  readonly subject: Subject;
  readonly test: number;
  /** For any further choice. */
  readonly random: Random;
  readonly net: number;
  /** Any stem or branch. */
  readonly site: Site;
  readonly isOnShiftPath: boolean;
  readonly value: 0 | 1;
  readonly edge: 'rise' | 'fall';
}

export function drawFrom(subject: Subject, test: number, random: Random): Draw {
  const { nets, pins } = subject.circuit;
  const { shiftNets, shiftPins } = subject.tests[test].model;
  const net = random.below(nets.count);
  const branch = random.below(nets.count + nets.readers.length) - nets.count;
  const pin = nets.readers[branch];
  return {
    subject,
    test,
    random,
    net,
    site: branch < 0 ? { net } : { net: pins.net[pin], pin },
    isOnShiftPath: (branch < 0 ? shiftNets[net] : shiftPins[pin]) === 1,
    value: random.pick([0, 1] as const),
    edge: random.pick(['rise', 'fall'] as const),
  };
}

export function randomPatterns({ tests }: Subject, random: Random, share: number): PatternSets {
  return tests.map(({ program }) =>
    program.patterns.flatMap((_, index) => (random.chance(share) ? [index] : [])),
  );
}
