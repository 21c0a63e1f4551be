/** What delays add to a subject. */
import type { Delays } from '../../design/delays/delays.ts';
import { toTicks } from '../../formats/sdf/entries.ts';
import type { Injector, Subject } from '../../simulation/subject.ts';
import { timingInjector } from '../../simulation/timing/injector.ts';
import { Timing, type TimingOptions } from '../../simulation/timing/timing.ts';
import type { DefectModel } from '../hypothesis.ts';
import { holdModel } from './hold.ts';
import { smallDelayModel } from './smallDelay.ts';

export interface TimingParts {
  readonly timing: Timing;
  readonly models: readonly DefectModel[];
  readonly injectors: readonly Injector[];
}

export function timingParts(
  subject: Subject,
  delays: Delays,
  options: TimingOptions & { readonly sigmaNs?: number } = {},
): TimingParts {
  const timing = new Timing(subject, delays, options);
  const sigma = options.sigmaNs === undefined ? undefined : Math.max(1, toTicks(options.sigmaNs));
  return {
    timing,
    models: [smallDelayModel(timing, sigma), holdModel(timing, sigma)],
    injectors: [timingInjector(timing)],
  };
}
