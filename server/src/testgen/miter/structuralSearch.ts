/**
 * The quick way to separate two copies of a graph. It searches the graph itself, so its cost follows the gates that
 * a test needs rather than all that feed them. It takes only points held at a constant, and leaves the rest to SAT.
 */
import { NONE } from '../../design/circuit.ts';
import { nodeOf, TRUE } from '../../design/logic.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { Steps } from '../control.ts';
import type { Answer } from '../sat/solver.ts';
import type { Cube } from './cube.ts';
import type { Topology } from './graph.ts';

/** By the kernel's number for it. */
const OUTCOMES = ['satisfiable', 'unsatisfiable', 'gave-up', 'unsuited'] as const;
const CONFLICTS_A_RESTART = 64;

/** The kernel reads an effect's condition in the good circuit, and holds one effect for a node. */
export function suitsStructuralSearch(topology: Topology, effects: readonly Effect[]): boolean {
  const readsGoodCircuit = ({ node, when }: Effect): boolean =>
    effects.length === 1 &&
    when.length === 1 &&
    (nodeOf(when[0]) <= node || !topology.isObserved(nodeOf(when[0])));
  return (
    effects.every((effect) => effect.to <= TRUE && (effect.when.length === 0 || readsGoodCircuit(effect))) &&
    (effects.length < 2 || new Set(effects.map(({ node }) => node)).size === effects.length)
  );
}

/**
 * A test that it finds joins the cube. With `unknownsDiffer`, X against a known value would count. Given a
 * `dominator`, it asks only whether the copies can differ there, and leaves the cube alone.
 */
export function* searchStructure(
  cube: Cube,
  copies: readonly (readonly Effect[])[],
  unknownsDiffer: boolean,
  budget: number,
  dominator = NONE,
): Steps<Answer | 'unsuited'> {
  const { run } = cube.kernel;
  copies.forEach((effects, copy) => {
    for (const { node, slots, to, when } of effects) run.addEffect(copy, node, slots, to, when[0] ?? TRUE);
  });
  try {
    let outcome = OUTCOMES[run.buildMiter(unknownsDiffer, dominator)];
    for (let left = budget; outcome === 'gave-up' && left > 0; left -= CONFLICTS_A_RESTART) {
      if (left < budget) yield;
      outcome = OUTCOMES[run.search(Math.min(left, CONFLICTS_A_RESTART))];
    }
    return outcome;
  } finally {
    if (run.endSearch(dominator === NONE) > 0) cube.isEmpty = false;
  }
}
