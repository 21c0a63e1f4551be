/** From a self-test's vectors to monitors for it, with how well they would diagnose. */
import { X } from '../../design/logic.ts';
import { Random } from '../../formats/random.ts';
import { misrSignature } from '../lfsr.ts';
import type { Polynomial } from '../polynomial.ts';
import type { SelfTestView } from '../view.ts';
import { type Candidate, mineCandidates } from './mine.ts';
import type { Monitor } from './monitor.ts';
import { fullResolution, monitorResolution, type Resolution } from './resolution.ts';
import { Responses } from './responses.ts';
import { selectMonitors, totalArea } from './select.ts';

export interface MonitorChoice extends Resolution {
  readonly monitors: readonly Monitor[];
  /** In two-input gates. */
  readonly area: number;
}

/** Simulates and mines once, so that several budgets can be tried. */
export class MonitorDesigner {
  /** How many faults the figures are of. */
  readonly faults: number;
  private readonly seed: number;
  private readonly responses: Responses;
  private readonly candidates: readonly Candidate[];

  constructor(
    view: SelfTestView,
    vectors: readonly Uint8Array[],
    { sets, seed }: { readonly sets: number; readonly seed: number },
  ) {
    this.seed = seed;
    const random = new Random(seed);
    this.responses = new Responses(view, vectors, random);
    this.faults = this.responses.faults;
    this.candidates = mineCandidates(this.responses, sets, random);
  }

  async choose(budget: number, rounds: number): Promise<MonitorChoice> {
    const monitors = await selectMonitors(this.candidates, { budget, rounds, random: new Random(this.seed) });
    return { monitors, area: totalArea(monitors), ...monitorResolution(this.responses, monitors) };
  }

  /** With every output of every vector seen. */
  fullResolution(): Resolution {
    return fullResolution(this.responses);
  }

  /** Undefined when some response holds an X. */
  signature(misr: Polynomial): string | undefined {
    const { good } = this.responses;
    return good.some((response) => response.includes(X)) ? undefined : misrSignature(misr, good);
  }
}
