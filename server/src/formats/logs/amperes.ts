/** Currents as they are written. */

const PREFIXES: readonly (readonly [RegExp, number])[] = [
  [/^$/, 1],
  [/^m(illi)?$/, 1e-3],
  [/^([uµμ]|micro)$/, 1e-6],
  [/^n(ano)?$/, 1e-9],
  [/^p(ico)?$/, 1e-12],
];

/** How many amperes one of this unit is; undefined if it is no unit of current. */
export function amperesIn(unit: string): number | undefined {
  const prefix = /^(.*?) ?a(mp(ere)?s?)?$/.exec(unit.toLowerCase())?.[1];
  return prefix === undefined ? undefined : PREFIXES.find(([spelling]) => spelling.test(prefix))?.[1];
}

/** "1.2 mA" as its two parts. */
export function splitUnit(text: string): { number: string; unit?: string } {
  const end = text.search(/\d[.,]?\D*$/) + 1;
  const unit = text.slice(end).replace(/^[.,]?\s*/, '');
  return { number: text.slice(0, end), unit: unit || undefined };
}

/** Rounded, so that a current equal to its limit stays equal in another unit. */
export const scaled = (value: number, factor: number): number => Number((value * factor).toPrecision(12));
