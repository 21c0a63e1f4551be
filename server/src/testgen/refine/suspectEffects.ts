/** A diagnosed defect as effects in a block. These mirror the forces with which simulation/ injects it. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, invert, literalOf, SELECT, TRUE, UNKNOWN } from '../../design/logic.ts';
import { cellPinOf, pinsOf } from '../../design/lookup.ts';
import type { Block } from '../../patterns/model.ts';
import { inputLiterals } from '../../simulation/blocks/cellInputs.ts';
import { copiesOf, pointOf } from '../../simulation/blocks/sites.ts';
import { acrossInversions } from '../../simulation/chainForces.ts';
import type {
  Bridge,
  CellDefect,
  ChainBehaviour,
  ChainDefect,
  Defect,
  Site,
} from '../../simulation/defect.ts';
import type { Effect } from '../miter/graph.ts';
import type { TestBench } from '../protocol/testBench.ts';
import { stuckAtEffects, transitionEffects } from '../prover.ts';

/** Whether its effects are the whole of its behaviour, so that a proof about them is a proof about the defect. */
export function isFullyModelled(defect: Defect): boolean {
  if (defect.kind === 'bridge') return defect.rule !== 'voting' && defect.rule !== 'pattern-dependent';
  return defect.kind === 'stuck-at' || defect.kind === 'transition' || defect.kind === 'cell';
}

/** Whether it can stay quiet on a pattern that its effects would fail. */
export function isErratic(defect: Defect): boolean {
  if (defect.kind === 'chain') return defect.intermittent !== undefined;
  return defect.kind === 'stuck-at' ? defect.only !== undefined : !isFullyModelled(defect);
}

/** The effects of a defect that may or may not be there. */
export const perhaps = (effects: readonly Effect[]): Effect[] =>
  effects.map((effect) => ({ ...effect, when: [...effect.when, UNKNOWN] }));

/** An erratic defect is taken to act whenever it can. A hold violation has no effects here. */
export function effectsOf(circuit: Circuit, bench: TestBench, defect: Defect): Effect[] {
  const { block } = bench;
  switch (defect.kind) {
    case 'stuck-at':
      return stuckAtEffects(block, pointOf(circuit, defect.site), defect.value);
    case 'transition':
    case 'small-delay':
      return transitionEffects(
        block,
        pointOf(circuit, defect.site),
        circuit.nets.node[defect.site.net],
        defect.edge === 'rise' ? 0 : 1,
      );
    case 'unknown':
      return inversionAt(circuit, block, defect.site);
    case 'open':
      return defect.branches.flatMap(({ site }) => inversionAt(circuit, block, site));
    case 'bridge':
      return bridgeEffects(circuit, block, defect);
    case 'cell':
      return cellEffects(circuit, block, defect);
    case 'chain':
      return chainEffects(bench, defect);
    default:
      return [];
  }
}

function inversionAt(circuit: Circuit, block: Block, site: Site): Effect[] {
  const { node, slots } = pointOf(circuit, site);
  return Array.from(copiesOf(block, node), (copy) => {
    const arriving = slots === 0 ? literalOf(copy) : block.logic[3 * copy + Math.log2(slots & -slots)] & ~1;
    return { node: copy, slots, to: invert(arriving), when: [] };
  });
}

/** Where the winner depends on strengths or on the pattern, the nets are taken to be a wired AND. */
function bridgeEffects({ nets }: Circuit, block: Block, { nets: pair, rule }: Bridge): Effect[] {
  const copies = pair.map((net) => copiesOf(block, nets.node[net]));
  if (copies.some((list) => list.length === 0)) return [];
  return (rule === 'dominant' ? [1] : [0, 1]).flatMap((side) =>
    Array.from(copies[side], (node, index): Effect => {
      const others = copies[1 - side];
      const other = literalOf(others[Math.max(0, others.length - copies[side].length + index)]);
      if (rule === 'dominant') return { node, slots: 0, to: other, when: [] };
      return rule === 'wired-or'
        ? { node, slots: 0, to: TRUE, when: [other] }
        : { node, slots: 0, to: FALSE, when: [invert(other)] };
    }),
  );
}

function cellEffects(circuit: Circuit, block: Block, { instance, net, rows }: CellDefect): Effect[] {
  const table = cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
  return Array.from(copiesOf(block, circuit.nets.node[net])).flatMap((node) => {
    const inputs = inputLiterals(circuit, block, instance, node);
    return rows.map((row): Effect => {
      const when = inputs.flatMap((literal, bit) =>
        literal === UNKNOWN ? [] : [(row >> bit) & 1 ? literal : invert(literal)],
      );
      return { node, slots: 0, to: table ? invert(table[row]) : invert(literalOf(node)), when };
    });
  });
}

/** What a bit becomes, and when, as it passes the defect between the bits `before` and `next`. */
function passing(behaviour: ChainBehaviour, before: number, next: number): Pick<Effect, 'to' | 'when'> {
  const rules: Record<ChainBehaviour, Pick<Effect, 'to' | 'when'>> = {
    'stuck-at-0': { to: FALSE, when: [] },
    'stuck-at-1': { to: TRUE, when: [] },
    'slow-to-rise': { to: FALSE, when: [invert(before)] },
    'slow-to-fall': { to: TRUE, when: [before] },
    slow: { to: before, when: [] },
    'fast-to-rise': { to: TRUE, when: [next] },
    'fast-to-fall': { to: FALSE, when: [invert(next)] },
    hold: { to: next, when: [] },
  };
  return rules[behaviour];
}

function chainEffects({ block, model }: TestBench, defect: ChainDefect): Effect[] {
  const chain = model.chains.find(({ name }) => name === defect.chain);
  if (!chain) return [];
  const behaviour = acrossInversions(chain, defect.cell, defect.behaviour);
  const stage = (buffers: Int32Array, isAffected: (cell: number) => boolean): Effect[] => {
    const nodes = Array.from(chain.cells, (state) => buffers[state]);
    const bitAt = (cell: number): number =>
      (nodes[cell] ?? NONE) === NONE ? UNKNOWN : block.logic[3 * nodes[cell] + SELECT] ^ chain.inverted[cell];
    return nodes.flatMap((node, cell) => {
      if (node === NONE || !isAffected(cell)) return [];
      const isFirstOut = buffers === block.unloadNode && cell === defect.cell;
      const { to, when } = passing(behaviour, isFirstOut ? UNKNOWN : bitAt(cell - 1), bitAt(cell + 1));
      return [{ node, slots: 0, to: to ^ chain.inverted[cell], when }];
    });
  };
  const loadedThrough = defect.cell + (defect.inCell ? 1 : 0);
  return [
    ...stage(block.loadNode, (cell) => cell < loadedThrough),
    ...stage(block.unloadNode, (cell) => cell >= defect.cell),
  ];
}

/** X on the outputs of a chain defect's own flip-flop, since nothing says what it gives the logic during capture. */
export function doubtsAbout(circuit: Circuit, { block, model }: TestBench, defect: Defect): Effect[] {
  const state =
    defect.kind === 'chain'
      ? model.chains.find(({ name }) => name === defect.chain)?.cells[defect.cell]
      : undefined;
  if (state === undefined) return [];
  const nets = pinsOf(circuit, circuit.states.instance[state], 'output').map((pin) => circuit.pins.net[pin]);
  return nets
    .filter((net) => net !== NONE)
    .flatMap((net) => stuckAtEffects(block, pointOf(circuit, { net }), UNKNOWN));
}
