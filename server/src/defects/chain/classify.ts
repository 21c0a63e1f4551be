/** Which chains are broken, and how. A chain test tells both, and is the same wherever along a chain the defect is. */

import { logSometimes } from '../../diagnosis/evidence/priors.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { CHAIN_BEHAVIOURS, type ChainFault } from './fault.ts';
import { type BitSet, type ChainTrial, type Patterns, xor } from './trial.ts';

interface Signature {
  readonly fault: ChainFault;
  /** The bits that it would fail, alone. */
  readonly bits: BitSet;
}

const COST_PER_STRAY_BIT = 4;
/** Of a further faulty chain, before any evidence. */
const COST_PER_CHAIN = 6;
/** A fault that fails a greater share of its bits is permanent: the simulation is unsure of the chain's ends. */
export const MOST_ACTIVE = 0.96;
const MAX_PAIR_SEARCH = 400;

export function shared(first: BitSet, second: BitSet): number {
  let count = 0;
  for (const bit of first) if (second.has(bit)) count++;
  return count;
}

export const wholeChain = (fault: ChainFault): ChainFault => ({
  ...fault,
  lowest: 0,
  highest: fault.chain.cells.length,
});

/** Faults at cell 0, where every bit is unloaded through the defect and none is loaded through it. */
export function signaturesOf(
  trial: ChainTrial,
  chains: readonly ScanChain[],
  failing: BitSet,
  where: Patterns,
): Signature[] {
  return chains.flatMap((chain) =>
    CHAIN_BEHAVIOURS.map((behaviour) => {
      const fault = { chain, behaviour, lowest: 0, highest: 0 };
      return { fault, bits: trial.bitsFailedBy(fault, failing, where) };
    }),
  );
}

/** How much likelier the failures are with this signature than as strays, and whether it must be intermittent. */
function weigh({ bits }: Signature, failing: BitSet): { gain: number; activity: number } {
  const hits = shared(bits, failing);
  const activity = hits / Math.max(1, bits.size);
  const permanent = COST_PER_STRAY_BIT * (2 * hits - bits.size);
  const intermittent = COST_PER_STRAY_BIT * hits + logSometimes(hits, bits.size);
  return activity >= MOST_ACTIVE || permanent >= intermittent
    ? { gain: permanent, activity: 1 }
    : { gain: intermittent, activity };
}

const faultOf = ({ fault }: Signature, activity: number): ChainFault =>
  wholeChain(activity < 1 ? { ...fault, intermittent: { activity } } : fault);

/** One fault for each broken chain. Behind a compactor errors cancel, so two chains are also tried together. */
export function classifyByChainTest(
  trial: ChainTrial,
  suspects: readonly ScanChain[],
  failing: BitSet,
): ChainFault[] {
  let signatures = signaturesOf(trial, suspects, failing, 'chain test');
  const faults: ChainFault[] = [];
  for (let left = failing; left.size > 0 && signatures.length > 0; ) {
    const weighed = signatures.map((signature) => ({ signature, ...weigh(signature, left) }));
    const best = weighed.reduce((a, b) => (b.gain > a.gain ? b : a));
    const pair =
      best.activity < 1 || best.gain < COST_PER_STRAY_BIT * left.size
        ? bestPair(signatures, left)
        : undefined;
    const isPairBetter = pair !== undefined && pair.gain - COST_PER_CHAIN > best.gain;
    if (!isPairBetter && best.gain <= (faults.length === 0 ? 0 : COST_PER_CHAIN)) break;
    for (const { signature, activity } of isPairBetter
      ? pair.signatures.map((one) => ({ signature: one, activity: 1 }))
      : [best]) {
      faults.push(faultOf(signature, activity));
      left =
        activity < 1
          ? new Set([...left].filter((bit) => !signature.bits.has(bit)))
          : xor(left, signature.bits);
      signatures = signatures.filter(({ fault }) => fault.chain !== signature.fault.chain);
    }
  }
  return faults;
}

function bestPair(
  signatures: readonly Signature[],
  failing: BitSet,
): { signatures: Signature[]; gain: number } | undefined {
  let best: { signatures: Signature[]; gain: number } | undefined;
  for (const group of groupBy(signatures, ({ fault }) => fault.chain.scanOuts[0]).values()) {
    group.slice(0, MAX_PAIR_SEARCH).forEach((first, index) => {
      const rest = xor(failing, first.bits);
      for (const second of group.slice(index + 1)) {
        if (second.fault.chain === first.fault.chain) continue;
        const gain =
          COST_PER_STRAY_BIT * (failing.size - rest.size + 2 * shared(second.bits, rest) - second.bits.size);
        if (gain > (best?.gain ?? 0)) best = { signatures: [first, second], gain };
      }
    });
  }
  return best;
}

const PROBES = [0, 0.25, 0.5, 0.75, 1];

/** Without a chain test: the faults that come nearest the log at a few positions, beside those already found. */
export function guessFromScanPatterns(
  trial: ChainTrial,
  suspects: readonly ScanChain[],
  found: readonly ChainFault[],
  count: number,
): ChainFault[] {
  const guesses = suspects.flatMap((chain) =>
    CHAIN_BEHAVIOURS.map((behaviour) => {
      const faults = PROBES.map((share) => Math.round(share * chain.cells.length)).map((at) => ({
        chain,
        behaviour,
        lowest: at,
        highest: at,
      }));
      return {
        fault: wholeChain(faults[0]),
        wrong: Math.min(...faults.map((fault) => wrongBits(trial.fit([...found, fault])))),
      };
    }),
  );
  return guesses
    .sort((a, b) => a.wrong - b.wrong)
    .slice(0, count)
    .map(({ fault }) => fault);
}
