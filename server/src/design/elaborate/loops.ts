/** Cuts combinational loops: one input in each reads X. */
import { nameAt } from '../../formats/names.ts';
import { type ProblemList, quoted } from '../../formats/problems.ts';
import type { Circuit } from '../circuit.ts';
import { FIRST_FREE_NODE, isSource, nodeCount, nodeOf, UNKNOWN } from '../logic.ts';
import { netLocation } from '../lookup.ts';

/** Besides these, a node's progress is 1 + the number of its slots that have been followed. */
const UNSEEN = 0;
const DONE = 5;

export function cutLoops(circuit: Circuit, problems: ProblemList): void {
  const { logic, nets } = circuit;
  const progress = new Uint8Array(nodeCount(logic));
  const path: number[] = [];
  for (let root = 0; root < progress.length; root++) {
    if (progress[root] === UNSEEN) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const slot = progress[node]++;
      if (slot === 3 || isSource(logic, node)) {
        progress[node] = DONE;
        path.pop();
        continue;
      }
      const input = nodeOf(logic[3 * node + slot]);
      if (input !== node && progress[input] === UNSEEN) path.push(input);
      else if (progress[input] !== DONE) {
        logic[3 * node + slot] = UNKNOWN;
        const net =
          (path.findLast((member) => member < FIRST_FREE_NODE + nets.count) ?? FIRST_FREE_NODE) -
          FIRST_FREE_NODE;
        const message = (): string =>
          `Net ${quoted(nameAt(nets.names, net))} is in a combinational loop. The loop is cut there, and reads X.`;
        problems.report('warning', netLocation(circuit, net), message, 'loop');
      }
    }
  }
}
