/** Defects drawn from a layout's wires, each with the spot where it truly is. */

import { floatingOpen } from '../../server/src/defects/open/kind.ts';
import { breaksOf } from '../../server/src/design/layout/breaks.ts';
import {
  boxOf,
  type Geometry,
  gapBetween,
  type Piece,
  piecesOf,
} from '../../server/src/design/layout/layout.ts';
import type { Point } from '../../server/src/formats/layout/def.ts';
import type { Random } from '../../server/src/formats/random.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';

export interface PhysicalDefect {
  readonly defect: Defect;
  readonly nets: readonly number[];
  /** The spot, on the first net's wire. */
  readonly spot: Piece;
  /** How near to it a reported wire must pass, in the layout's units. */
  readonly radius: number;
}

/** A via breaks as often as this much wire. */
const VIA_MICRONS = 2;

export class PhysicalDefects {
  private readonly wires: { readonly net: number; readonly piece: Piece }[];
  private readonly breaks;

  constructor(
    private readonly subject: Subject,
    private readonly geometry: Geometry,
    private readonly random: Random,
  ) {
    const nets = Array.from(geometry.firstPiece.keys());
    this.wires = nets.flatMap((net) => piecesOf(geometry, net).map((piece) => ({ net, piece })));
    this.breaks = nets.flatMap((net) =>
      (breaksOf(geometry, subject.circuit, net) ?? []).flatMap(({ pieces, cutOff }) =>
        pieces.map((piece) => ({ net, piece, cutOff, weight: this.weightOf(piece) })),
      ),
    );
  }

  /**
   * Drops a round particle anywhere on a layer, and keeps it if it touches exactly two nets. Sizes above the
   * wire spacing fall off as 1/d³, without limit. This knows nothing of which nets the product calls neighbours.
   */
  bridge(onLayer?: number): PhysicalDefect | undefined {
    const { geometry, random } = this;
    const layer = onLayer ?? random.below(geometry.layers.length);
    const { pitch } = geometry.layers[layer];
    const die = boxOf({ from: geometry.outline[0], to: geometry.outline[2] });
    const centre: Point = [
      die.left + random.fraction() * (die.right - die.left),
      die.bottom + random.fraction() * (die.top - die.bottom),
    ];
    // Wires and the spaces between them are each taken to be half a pitch wide.
    const radius = pitch / 4 / Math.sqrt(1 - random.fraction()) + pitch / 4;
    const particle = boxOf({ from: centre, to: centre });
    const touched = this.wires
      .filter(({ piece }) => piece.layer === layer && piece.upper === layer)
      .map(({ net, piece }) => ({ net, gap: gapBetween(boxOf(piece), particle) }))
      .filter(({ gap }) => gap <= radius)
      .sort((a, b) => a.gap - b.gap);
    const [first, second, third] = new Set(touched.map(({ net }) => net));
    if (second === undefined || third !== undefined) return undefined;
    const rule = random.pick(['wired-and', 'wired-or', 'dominant'] as const);
    const nets = [first, second] as const;
    return {
      defect: { kind: 'bridge', nets, rule },
      nets,
      spot: { layer, upper: layer, from: centre, to: centre },
      radius,
    };
  }

  /** Breaks a wire or via, by length. In half of the opens the floating branches all read the same value. */
  open(isAllowed: (piece: Piece) => boolean = () => true): PhysicalDefect {
    const { random } = this;
    const allowed = this.breaks.filter(({ piece }) => isAllowed(piece));
    let left = random.fraction() * allowed.reduce((sum, { weight }) => sum + weight, 0);
    const chosen = allowed.find(({ weight }) => {
      left -= weight;
      return left < 0;
    });
    const { net, piece, cutOff } = chosen ?? allowed[0];
    const readers = new Set(cutOff.map((choices) => random.pick(choices)));
    const open = floatingOpen(
      this.subject,
      random,
      Array.from(readers, (reader) => ({ net, ...reader })),
    );
    const together = open.branches.map(({ site }) => ({ site, wrong: open.branches[0].wrong }));
    const middle: Point = [(piece.from[0] + piece.to[0]) / 2, (piece.from[1] + piece.to[1]) / 2];
    const defect = random.chance(0.5) ? open : { ...open, branches: together };
    return { defect, nets: [net], spot: { ...piece, from: middle, to: middle }, radius: 1 };
  }

  private weightOf({ layer, upper, from, to }: Piece): number {
    return layer === upper
      ? Math.hypot(to[0] - from[0], to[1] - from[1])
      : VIA_MICRONS * this.geometry.unitsPerMicron;
  }
}
