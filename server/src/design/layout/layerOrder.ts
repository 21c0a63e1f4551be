/** The order of the routing layers. It is the technology's; without a LEF file, the DEF file has to be read for it. */
import { BEYOND_VIA, type Def } from '../../formats/layout/def.ts';
import type { Lef } from '../../formats/layout/lef.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';

const MAX_LAYERS = 250;

/** Names, from the bottom up. Throws InputError. */
export function orderLayers(def: Def, lef: Lef | undefined, problems: ProblemList): string[] {
  const start = { file: def.file, line: 1 };
  const routed = new Set(def.wires.layer.toArray());
  routed.delete(BEYOND_VIA);
  const nameOf = (layer: number): string => def.words.text(layer);
  const names =
    lef?.routingLayers.map(({ name }) => name) ??
    [...new Set([...def.trackPitch.keys(), ...routed])].map(nameOf);
  if (names.length > MAX_LAYERS)
    throw new InputError(start, `There are over ${MAX_LAYERS} layers. Check the file.`);
  if (lef) {
    const stranger = [...routed].map(nameOf).find((name) => !names.includes(name));
    if (stranger === undefined) return names;
    const message = `The routes use the layer ${quoted(stranger)}, which is no routing layer in the LEF. Give the technology LEF of this layout as "lef".`;
    throw new InputError(start, message);
  }

  const pitches = new Map([...def.trackPitch].map(([layer, pitch]) => [nameOf(layer), pitch]));
  const stacked = def.viaStacks.map(([lower, upper]) => [nameOf(lower), nameOf(upper)]);
  const order = obeying(stacked, byName(names, pitches));
  const used = new Set([...routed].map(nameOf));
  const isSure = (name: string, at: number): boolean =>
    at === 0 ||
    !used.has(name) ||
    isLocal(order[at - 1]) ||
    familyOf(name) === familyOf(order[at - 1]) ||
    stacked.some(([lower, upper]) => lower === order[at - 1] && upper === name);
  if (!order.every(isSure)) {
    const message = `The layers are taken to lie in the order ${order.join(', ')}, which this file does not state. Give the technology LEF as "lef".`;
    problems.report('warning', start, message);
  }
  return order;
}

const isLocal = (name: string): boolean => /^(li|poly|po$)/i.test(name);
const familyOf = (name: string): string => name.replace(/\d+/, '0').toLowerCase();
const numberOf = (name: string): number => Number(/\d+/.exec(name)?.[0] ?? Number.MAX_SAFE_INTEGER);

/**
 * Local interconnect lies lowest, and layers are numbered upwards. Where the numbers start again, as in Metal1 and
 * TopMetal1, the family with the finer tracks, or else with more members, lies below.
 */
function byName(names: readonly string[], pitches: ReadonlyMap<string, number>): string[] {
  const metals = names.filter((name) => !isLocal(name));
  const numbers = metals.filter((name) => /\d/.test(name)).map(numberOf);
  const startsAgain = new Set(numbers).size < numbers.length;
  const relatives = (name: string): string[] => metals.filter((other) => familyOf(other) === familyOf(name));
  const finest = (name: string): number =>
    Math.min(...relatives(name).map((each) => pitches.get(each) ?? Number.MAX_SAFE_INTEGER));
  const byFamily = (a: string, b: string): number =>
    finest(a) - finest(b) ||
    relatives(b).length - relatives(a).length ||
    familyOf(a).localeCompare(familyOf(b));
  metals.sort((a, b) => (startsAgain ? byFamily(a, b) : 0) || numberOf(a) - numberOf(b) || byFamily(a, b));
  return [...names.filter(isLocal), ...metals];
}

/** As near to the given order as the pairs of lower and upper layers allow. */
function obeying(pairs: readonly (readonly string[])[], given: readonly string[]): string[] {
  const left = [...given];
  const order: string[] = [];
  const isFree = (name: string): boolean =>
    !pairs.some(([lower, upper]) => upper === name && left.includes(lower));
  while (left.length > 0) order.push(...left.splice(Math.max(0, left.findIndex(isFree)), 1));
  return order;
}
