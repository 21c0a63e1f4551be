/**
 * A transistor that needs no foundry file: the square law with velocity saturation. Voltages are fractions of the
 * supply. Currents are in units of an NMOS transistor's gain at a width over length of 1.
 */

/** What is not known of a process. A diagnosis sums over these. */
export interface Process {
  readonly share: number;
  /** The gain of a PMOS transistor over that of an NMOS one. */
  readonly pGain: number;
  readonly threshold: number;
}

export const TYPICAL: Process = { share: 0.45, pGain: 0.33, threshold: 0.37 };

/** From planar transistors with a weak pull-up to fins, whose two kinds are alike. */
export const PROCESSES: readonly Process[] = [
  TYPICAL,
  { share: 0.35, pGain: 0.22, threshold: 0.4 },
  { share: 0.2, pGain: 0.7, threshold: 0.3 },
];

/** The resistance whose conductance is 1 in these units. */
export const UNIT_OHMS = 2800;

const THRESHOLD_STEP = 0.1;
const BODY_EFFECT = 0.15;
const CHANNEL_MODULATION = 0.15;
/** The drain voltage at which the carriers can go no faster. */
const SATURATION = { n: 0.2, p: 0.35 };

/** From drain to source, and its slope against each of the three voltages. */
export class Current {
  amount = 0;
  byDrain = 0;
  byGate = 0;
  bySource = 0;

  /** Rewrites this, since a diagnosis comes here millions of times. */
  of(
    { isP, size, thresholdStep }: { isP: boolean; size: number; thresholdStep: number },
    process: Process,
    drainVolts: number,
    gateVolts: number,
    sourceVolts: number,
  ): this {
    // A PMOS transistor is the mirror image of an NMOS one.
    const drain = isP ? 1 - drainVolts : drainVolts;
    const source = isP ? 1 - sourceVolts : sourceVolts;
    const low = Math.min(drain, source);
    const across = Math.abs(drain - source);
    const threshold = process.threshold + THRESHOLD_STEP * thresholdStep + BODY_EFFECT * low;
    const overdrive = Math.max(0, (isP ? 1 - gateVolts : gateVolts) - low - threshold);
    const gain = isP ? size * process.pGain : size;
    const pinch = Math.min(overdrive, across, isP ? SATURATION.p : SATURATION.n);
    const square = gain * pinch * (overdrive - pinch / 2);
    const modulation = 1 + CHANNEL_MODULATION * across;

    const byGate = gain * pinch * modulation;
    const byHigh =
      square * CHANNEL_MODULATION + (pinch === across ? gain * (overdrive - pinch) * modulation : 0);
    const byLow = -byHigh - byGate * (1 + BODY_EFFECT);
    const isForward = drain >= source;
    this.amount = (isForward === isP ? -square : square) * modulation;
    this.byGate = isForward ? byGate : -byGate;
    this.byDrain = isForward ? byHigh : -byLow;
    this.bySource = isForward ? byLow : -byHigh;
    return this;
  }
}

/** The current that a fully-on transistor of size 1 gives a node at half of the supply, on its way to `level`. */
export function unitDrive(level: number, process: Process): number {
  const device = { isP: level === 1, size: 1, thresholdStep: 0 };
  return Math.abs(new Current().of(device, process, 0.5, 1 - level, level).amount);
}

/** The PMOS transistor of the usual inverter is this much wider than its NMOS one. */
const P_WIDTH = 1.5;

/** Of that inverter, against its own pull-down. */
export const inverterStrength = (level: number, process: Process): number =>
  level === 0 ? 1 : (P_WIDTH * unitDrive(1, process)) / unitDrive(0, process);

/** The voltage at which it switches. */
export function switchingPoint(process: Process): number {
  const ratio = Math.sqrt(P_WIDTH * process.pGain);
  return (process.threshold + ratio * (1 - process.threshold)) / (1 + ratio);
}
