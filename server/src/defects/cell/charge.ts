/** Fits a defect that leaves a node floating. Where the patterns do not tell its charge, that is a free choice. */
import { type Flip, patternsOf } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import { cyclesOf } from './cycles.ts';
import { cellForces } from './forces.ts';

export interface ChargeFit {
  readonly defect: CellDefect;
  readonly acted: readonly Flip[];
  /** Of those, how many the rows before account for. */
  readonly foretold: number;
  /** Of the choices, each at even odds. */
  readonly logChance: number;
}

export function fitCharges({ subject, flips }: Symptoms, defect: CellDefect): ChargeFit {
  const [lucky, unlucky] = [false, true].map((isUnlucky) => {
    const found = flips.probe(defect.net, (simulator) => {
      const lanes = isUnlucky ? simulator.allLanes : simulator.noLanes();
      const forces = cellForces(subject, defect, simulator, lanes);
      // An error at the launch may change the row at the capture.
      const isAtStake = isUnlucky && cyclesOf(subject.circuit, simulator.block, defect).length > 1;
      return isAtStake
        ? simulator.under(forces, () => cellForces(subject, defect, simulator, lanes))
        : forces;
    });
    return new Map(found.map((flip) => [flip.id, flip]));
  });
  const acted: Flip[] = [];
  const byLuck: Flip[] = [];
  let choices = 0;
  for (const id of new Set([...lucky.keys(), ...unlucky.keys()])) {
    const [without, withCharge] = [lucky.get(id), unlucky.get(id)];
    const gain = (withCharge?.gain ?? 0) - (without?.gain ?? 0);
    const chosen = gain > 0 ? withCharge : without;
    if (gain !== 0) choices++;
    if (gain > 0) byLuck.push((withCharge ?? without) as Flip);
    if (chosen) acted.push(chosen);
  }
  return {
    defect: { ...defect, wronglyCharged: patternsOf(subject, byLuck) },
    acted,
    foretold: acted.length - byLuck.length,
    logChance: -choices * Math.LN2,
  };
}
