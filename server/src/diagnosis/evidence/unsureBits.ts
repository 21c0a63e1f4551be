/** X fits any log, so a defect that makes X must pay for the bits that it leaves to chance. */
import type { Defect } from '../../simulation/defect.ts';
import { logChoose, logSum } from './priors.ts';
import type { Scene } from './symptoms.ts';

/** The share of unsteady nets that hover near their good values, and so fail nothing. */
const HARMLESS = 0.5;
/** The others fail at least this share of their bits; a net that only blankets the failures with X explains none. */
const LEAST_RATE = 0.1;
const FEW_FAILURES = 4;

export interface Simulated {
  readonly gain: number;
  /** To add to the prior. It replaces what the scene charges for X, which suits only X from the patterns. */
  readonly logChance: number;
}

/** By full simulation. The bits that the defect turns to X are taken to fail never, or at one unknown rate. */
export function simulateWithChance(scene: Scene, defect: Defect): Simulated {
  const before = scene.unsure;
  const { cost, unsure } = scene.suppose([defect], () => ({ cost: scene.cost, unsure: scene.unsure }));
  const failed = Math.max(0, unsure.failed - before.failed);
  const bits = failed + Math.max(0, unsure.passed - before.passed);
  if (failed > FEW_FAILURES && failed < LEAST_RATE * bits) return { gain: 0, logChance: 0 };
  const atAnyRate = Math.log((1 - HARMLESS) / (bits + 1)) - logChoose(bits, failed);
  const logChance = failed > 0 ? atAnyRate : logSum(atAnyRate, Math.log(HARMLESS));
  return {
    gain: scene.cost - cost,
    logChance: logChance + (bits > 0 ? Math.max(0, unsure.cost - before.cost) : 0),
  };
}
