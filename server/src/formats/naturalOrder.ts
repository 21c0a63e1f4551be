/** Made when first needed, as that loads the locale's data. */
let collator: Intl.Collator | undefined;

/** Runs of digits compare as numbers, so die2 comes before die10. */
export function inNaturalOrder(first: string, second: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(first, second);
}
