/** The chance that a capture is wrong, when every arrival time is uncertain by σ. */

/** Further than this many σ from the clock, an edge is surely on its own side. */
export const REACH = 8;
const STEPS_PER_SIGMA = 32;
/** Now and then an edge is much further off than σ says, as when a glitch comes or goes upstream. */
const OUTLIER_SHARE = 0.02;
const OUTLIER_WIDTH = 3;

/** Φ, by Simpson's rule. */
export function normalBelow(z: number): number {
  const steps = 64;
  const end = Math.max(-8, Math.min(8, z));
  let sum = 0;
  for (let step = 0; step <= steps; step++) {
    const weight = step === 0 || step === steps ? 1 : 2 + 2 * (step % 2);
    sum += weight * Math.exp(-0.5 * ((end * step) / steps) ** 2);
  }
  return Math.max(0, Math.min(1, 0.5 + (sum * end) / (3 * steps * Math.sqrt(2 * Math.PI))));
}

let table: Float64Array | undefined;

/** Like Φ, with heavier tails. */
export function arrivalBelow(z: number): number {
  if (z <= -REACH) return 0;
  if (z >= REACH) return 1;
  table ??= Float64Array.from({ length: 2 * REACH * STEPS_PER_SIGMA + 1 }, (_, step) => {
    const at = step / STEPS_PER_SIGMA - REACH;
    return (1 - OUTLIER_SHARE) * normalBelow(at) + OUTLIER_SHARE * normalBelow(at / OUTLIER_WIDTH);
  });
  return table[((z + REACH) * STEPS_PER_SIGMA + 0.5) | 0];
}

/** `slacks` are those of an endpoint's edges, least first: it is wrong while `size` exceeds an odd number of them. */
export function chanceWrong(
  slacks: readonly number[],
  size: number,
  sigma: number,
  below = arrivalBelow,
): number {
  let chance = 0;
  for (let index = 0; index < slacks.length; index++) {
    const passed = below((size - slacks[index]) / sigma);
    if (passed === 0) break;
    chance += index % 2 === 0 ? passed : -passed;
  }
  return chance;
}

/** The chance that exactly one of two independent captures is wrong, which is what their XOR shows. */
export const eitherWrong = (first: number, second: number): number => first + second - 2 * first * second;
