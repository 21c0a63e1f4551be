import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` when one of the known names is close, else nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0 || name.length > 200) return '';
  const best = names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? closest(name, names);
  const isClose = distance(name.toLowerCase(), best.toLowerCase()) <= Math.max(1, name.length / 3);
  return isClose ? ` Did you mean "${best}"?` : '';
}
