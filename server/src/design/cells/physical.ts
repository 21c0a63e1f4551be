/** Cells that only fill the layout, and that libraries often leave out. */
const PHYSICAL_ONLY = /(^|_)(fill(er|cell)?|decap|dcap|(well)?tap|endcap|antenna|diode)/i;

/** Only if its name says so, and it has no more than a diode's one signal. */
export const isPhysicalOnly = (cell: string, signalPins: number): boolean =>
  PHYSICAL_ONLY.test(cell) && signalPins <= 1;
