/** Warns of data that a call passes but that does not end up where its writer meant it to. */

import { NONE } from '../../design/circuit.ts';
import { type ProblemList, plural, quoted } from '../../formats/problems.ts';
import { code } from '../../formats/scanner.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Argument, CallFrame } from './callFrame.ts';
import type { SignalTable } from './signals.ts';

export class PassedDataCheck {
  private readonly longestChain: number;
  /** By scan-in: what its first load had in front of its chain's bits. */
  private readonly paddings = new Map<number, string>();

  constructor(
    private readonly signals: SignalTable,
    private readonly problems: ProblemList,
  ) {
    this.longestChain = signals.attributes.reduce(
      (most, { scanLength = 0 }) => Math.max(most, scanLength),
      0,
    );
  }

  /** Once the call has run. */
  check(frame: CallFrame, at: Location): void {
    for (const [signal, argument] of frame.bySignal) {
      const { name } = this.signals.signals[signal];
      const { unused, characters } = argument;
      if (unused > 0) {
        const message = (): string =>
          `This call passes ${plural(characters.length, 'character')} for ${quoted(name)}, but no # takes the last ${unused}.`;
        this.problems.report('warning', at, message, 'unused data');
      } else if (frame.isScanIn(signal)) this.checkLoad(signal, argument, frame, at);
    }
  }

  /**
   * A short chain's load may be padded to the longest: with one character throughout the file, or with any where
   * the unload beside it is padded too.
   */
  private checkLoad(signal: number, argument: Argument, frame: CallFrame, at: Location): void {
    const { characters } = argument;
    const outsideShifts = frame.takenOutsideShifts(argument);
    const { scanLength = Number.POSITIVE_INFINITY } = this.signals.attributes[signal];
    const surplus = Math.max(0, characters.length - outsideShifts - scanLength);
    const padding = String.fromCharCode(
      ...new Set(characters.subarray(outsideShifts, outsideShifts + surplus)),
    );
    // It makes no difference which end of a load of one character is dropped.
    if (surplus > 0 && characters.every((character) => character === characters[0])) return;
    const first = this.paddings.get(signal) ?? padding;
    this.paddings.set(signal, first);
    const unload = frame.bySignal.get(this.signals.scanOutOf.get(signal) ?? NONE)?.characters;
    const isUnloadPadded = unload !== undefined && unload.length > scanLength && unload.at(-1) === code('X');
    const isUniform = padding.length === 1 && padding === first;
    const isPadding = (isUniform || isUnloadPadded) && scanLength + surplus <= this.longestChain;
    if (isPadding || /^[XN]*$/.test(padding)) return;
    const message = (): string =>
      `This load has ${plural(characters.length, 'bit')} for the chain of ${scanLength} cells on ${quoted(this.signals.signals[signal].name)}. All are shifted, as a tester would, so the first ${surplus} pass out of the chain. TetraMAX drops the last instead.`;
    this.problems.report('warning', at, message, 'over-long load');
  }
}
