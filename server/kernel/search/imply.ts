/** The trail of assignments, and what one gate implies in either direction. */
import {
  allocate,
  at,
  FAILS,
  HIGH,
  HOLDS,
  LAST_SIGN,
  LEVEL,
  LOW,
  mostVariables,
  NONE,
  OPEN,
  put,
  REASON,
  recordOf,
  SECOND_REASON,
  SELECT,
  truthOf,
  values,
} from './layout';

export let trail: usize = 0;
export let assigned: i32 = 0;
export let level: i32 = 0;
/** After a conflict, this literal fails although these reasons imply it. */
export let conflictLiteral: i32 = 0;
export let conflictReason: i32 = 0;
export let conflictSecondReason: i32 = 0;
let propagated: i32 = 0;
/** Gates visited or built, since it was last taken. */
let work: f64 = 0;

export function allocateTrail(): void {
  trail = allocate(mostVariables, 4);
}

export function addWork(steps: i32): void {
  work += f64(steps);
}

export function takeWork(): f64 {
  const taken = work;
  work = 0;
  return taken;
}

export function setLevel(depth: i32): void {
  level = depth;
}

/** The literal must be open. */
export function assign(literal: i32, reason: i32, secondReason: i32): void {
  store<u8>(values + usize(literal), HOLDS);
  store<u8>(values + usize(literal ^ 1), FAILS);
  const record = recordOf(literal >> 1);
  store<i32>(record, level, LEVEL);
  store<i32>(record, reason, REASON);
  store<i32>(record, secondReason, SECOND_REASON);
  store<u8>(record, u8(literal & 1), LAST_SIGN);
  put(trail, assigned++, literal);
}

/** The earliest literal whose consequences have not been drawn, or NONE. */
export function nextAssigned(): i32 {
  return propagated < assigned ? at(trail, propagated++) : NONE;
}

/** Takes back all but the first `kept` assignments. */
export function unassign(kept: i32): void {
  for (let index = kept; index < assigned; index++) store<u16>(values + usize(at(trail, index) & ~1), 0);
  assigned = kept;
  propagated = kept;
}

/** Returns false on a conflict. */
export function imply(literal: i32, reason: i32, secondReason: i32): bool {
  const value = truthOf(literal);
  if (value === OPEN) inline.always(assign(literal, reason, secondReason));
  if (value !== FAILS) return true;
  conflictLiteral = literal;
  conflictReason = reason;
  conflictSecondReason = secondReason;
  return false;
}

/** The literal or its inverse, whichever holds. It must not be open. */
export function holding(literal: i32, value: u8): i32 {
  return literal ^ (i32(value) >> 1);
}

/** Draws what one gate implies. Returns false on a conflict. */
export function examine(gate: i32): bool {
  const record = recordOf(gate);
  const select = load<i32>(record, SELECT);
  const selectValue = truthOf(select);
  const out = 2 * gate;
  const outValue = truthOf(out);
  if (selectValue !== OPEN) {
    const data = load<i32>(record + (selectValue === HOLDS ? HIGH : LOW));
    const dataValue = truthOf(data);
    if (dataValue === outValue) return true;
    const chooser = holding(select, selectValue);
    return dataValue === OPEN
      ? imply(holding(data, outValue), chooser, holding(out, outValue))
      : imply(holding(out, dataValue), chooser, holding(data, dataValue));
  }
  const low = load<i32>(record, LOW);
  const high = load<i32>(record, HIGH);
  const lowValue = truthOf(low);
  const highValue = truthOf(high);
  if (outValue === OPEN) {
    if ((lowValue & highValue) === OPEN) return true;
    return imply(holding(out, lowValue), holding(low, lowValue), holding(high, highValue));
  }
  if (lowValue + outValue === HOLDS + FAILS)
    return imply(select, holding(out, outValue), holding(low, lowValue));
  if (highValue + outValue === HOLDS + FAILS)
    return imply(select ^ 1, holding(out, outValue), holding(high, highValue));
  return true;
}
