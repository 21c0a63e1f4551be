/** What is believed before a log is read. The search's limits are in search/, and change no probability. */
import fitted from './fitted.json' with { type: 'json' };

/** Written by `npm run fit`. Each is a share, from 0 to 1. */
export interface FittedParameters {
  /** Of defects, by kind, beside those in `KIND_SHARES`. */
  readonly intermittent: number;
  readonly bridge: number;
  readonly open: number;
  readonly cell: number;
  /** Of dies: the tester misses failures, or adds stray ones. */
  readonly noisyDies: number;
  /** Of explanations that fit: the true cause is elsewhere, and follows no model. */
  readonly mimicry: number;
}

export const FITTED: FittedParameters = fitted;

/** Rough shares of defects, which are judgements. Stuck-at sets the scale for the fitted ones. */
export const KIND_SHARES = {
  stuckAt: 0.3,
  /** Under a test that launches with a clock; a slow test seldom shows a delay. */
  transitionAtSpeed: 0.4,
  transitionWhenSlow: 0.02,
  /** Delays shorter than the period are taken to be twice as common as gross ones. */
  smallDelay: 0.8,
  hold: 0.1,
  chain: 0.1,
  unknown: 0.01,
};

/** The chance of n defects falls as n to this power. A die with none is as likely as a die with one. */
export const DEFECT_COUNT_POWER = -3;

/** A noisy die misses failures at a rate drawn from Beta(1, this): a tenth of them on average. */
export const CAUGHT_PER_MISSED = 9;
/** Half of noisy dies have fewer stray bits than this, or in a short test than this share. */
export const TYPICAL_STRAY_BITS = 3;
export const TYPICAL_STRAY_RATE = 0.001;
/** A tester that fails more of the bits than this is not noisy, but broken. */
export const MOST_STRAY_RATE = 0.01;
/** Against dies with one defect: those that fail all over, for no cause with a place. */
export const UPSET_DIES = 0.001;

/** A hard defect on the shift path that leaves the chains shifting. */
export const ON_SHIFT_PATH = 0.002;
/** Of causes that follow no model: those that lie on the net where their errors seem to start, and not just near it. */
export const UNKNOWN_AT_ITS_NET = 0.7;

/** Of further defects: those that one particle made along with another, as near it as the two nets of a short. */
export const CLUSTERED = 0.5;
/** Beside more defects than this, a die has a scatter of them, and a further one may be anywhere. */
export const MOST_CLUSTERED = 3;

/** Without a layout: the shares of shorts whose nets are within so many gates. The rest join any two nets. */
export const NEAR_NETS = [
  { gates: 2, share: 0.4 },
  { gates: 4, share: 0.15 },
];
