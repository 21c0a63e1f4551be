/** Draws all that follows from the assignments, through the gates that are awake and the learnt clauses. */
import { addWork, examine, imply, nextAssigned } from './imply';
import { at, FAILS, FIRST_LINK, firstGate, HOLDS, NONE, nodes, put, recordOf, TRUE, truthOf } from './layout';
import { LITERALS, NEXT, SIZE, watches } from './learn';
import { links, wakeBehind } from './wake';

function visitClauses(falsified: i32): bool {
  let link = watches + (usize(falsified) << 2);
  for (let clause = load<usize>(link); clause !== 0; clause = load<usize>(link)) {
    const first = clause + LITERALS;
    const side = at(first, 0) === falsified ? 0 : 1;
    const other = at(first, 1 - side);
    const next = clause + NEXT + 4 * side;
    if (truthOf(other) !== HOLDS) {
      const size = load<i32>(clause, SIZE);
      let spare = 2;
      while (spare < size && truthOf(at(first, spare)) === FAILS) spare++;
      if (spare < size) {
        const literal = at(first, spare);
        put(first, spare, falsified);
        put(first, side, literal);
        store<usize>(link, load<usize>(next));
        store<i32>(next, at(watches, literal));
        put(watches, literal, i32(clause));
        continue;
      }
      if (!imply(other, -i32(clause), TRUE)) return false;
    }
    link = next;
  }
  return true;
}

/** Returns false on a conflict. */
export function propagate(): bool {
  let steps = 0;
  let isSound = true;
  for (let literal = nextAssigned(); isSound && literal !== NONE; literal = nextAssigned(), steps++) {
    const variable = literal >> 1;
    if (variable >= firstGate) {
      if (variable < nodes) inline.always(wakeBehind(variable));
      isSound = inline.always(examine(variable));
    }
    let link = load<i32>(recordOf(variable), FIRST_LINK);
    for (; isSound && link !== 0; link = at(links, link + 1), steps++)
      isSound = inline.always(examine(at(links, link)));
    if (isSound && at(watches, literal ^ 1) !== 0) isSound = visitClauses(literal ^ 1);
  }
  addWork(steps);
  return isSound;
}
