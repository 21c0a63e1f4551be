/** What two identities say about being of one die. */
import { plainName } from '../../formats/logs/failLog.ts';
import type { DieIdentity } from '../../protocol/report.ts';

/** What a tester writes where it does not know. */
const PLACEHOLDER = /^(n\/?a|nan|none|null|unknown|[-?]+)$/i;

export function normalised({ lot, wafer, x, y, id, site }: DieIdentity = {}): DieIdentity {
  const plain = (text: string | undefined): string | undefined =>
    text === undefined || PLACEHOLDER.test(text) ? undefined : plainName(text).toLowerCase();
  return { lot: plain(lot), wafer: plain(wafer), x, y, id: plain(id), site: plain(site) };
}

export const positionOf = ({ x, y }: DieIdentity): string | undefined =>
  x === undefined || y === undefined ? undefined : `${x} ${y}`;

/** Whether it singles out a die among those of one wafer. */
export const isPlaced = (identity: DieIdentity): boolean =>
  positionOf(identity) !== undefined || identity.id !== undefined;

/** Equal only for one die. Positions and ids repeat on every wafer, and wafer numbers in every lot. */
export function sureKeyOf(identity: DieIdentity, log: string): string | undefined {
  const { lot, wafer, id } = identity;
  if (wafer === undefined || !isPlaced(identity)) return undefined;
  return JSON.stringify([lot ?? [log], wafer, positionOf(identity) ?? [id]]);
}

/** A tester may number a wafer's dies anew for each test, so on a named wafer the position outranks the id. */
export function contradict(first: DieIdentity, second: DieIdentity): boolean {
  const differs = (field: keyof DieIdentity): boolean =>
    first[field] !== undefined && second[field] !== undefined && first[field] !== second[field];
  if ((['lot', 'wafer', 'x', 'y'] as const).some(differs)) return true;
  const isPinned = [first, second].every((one) => one.wafer !== undefined && positionOf(one) !== undefined);
  return differs('id') && !isPinned;
}

/** Each field from the first that has it. */
export function merged(identities: readonly (DieIdentity | undefined)[]): DieIdentity | undefined {
  const fields = new Map<string, unknown>();
  for (const [field, value] of identities.flatMap((identity) => Object.entries(identity ?? {})))
    if (value !== undefined && !fields.has(field)) fields.set(field, value);
  return fields.size > 0 ? Object.fromEntries(fields) : undefined;
}
