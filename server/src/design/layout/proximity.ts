/** Which wires lie near enough to each other for one particle to join them. */
import { NONE } from '../circuit.ts';
import { type Box, boxOf, type Geometry, gapBetween, type Piece, pieceAt, piecesOf } from './layout.ts';

/** In track pitches, between centre lines: the next track and the one after, with room for wires off the grid. */
const REACH = 2.5;
const PIECES_PER_TILE = 32;

/** The stretch of one net's wire that runs beside another net. */
export interface Facing {
  readonly other: number;
  readonly stretch: Piece;
}

/** Square tiles over the die, each with the pieces that touch it. */
export class Proximity {
  private readonly netOfPiece: Int32Array;
  private readonly extent: Box;
  private readonly tileSize: number;
  private readonly columns: number;
  /** Tile t holds members[start[t]] up to, not including, members[start[t + 1]]. */
  private readonly start: Int32Array;
  private readonly members: Int32Array;

  constructor(private readonly geometry: Geometry) {
    const { pieces, firstPiece, endPiece } = geometry;
    this.netOfPiece = new Int32Array(pieces.layer.length).fill(NONE);
    for (const [net, first] of firstPiece.entries()) this.netOfPiece.fill(net, first, endPiece[net]);
    const [left, right] = rangeOf(pieces.x1, pieces.x2);
    const [bottom, top] = rangeOf(pieces.y1, pieces.y2);
    this.extent = { left, bottom, right, top };
    this.columns = 1 + Math.floor(Math.sqrt(pieces.layer.length / PIECES_PER_TILE));
    this.tileSize = (Math.max(right - left, top - bottom) + 1) / this.columns;

    const forEachEntry = (visit: (tile: number, piece: number) => void): void =>
      this.netOfPiece.forEach((net, piece) => {
        if (net !== NONE) this.forEachTile(boxOf(pieceAt(pieces, piece)), (tile) => visit(tile, piece));
      });
    const start = new Int32Array(this.columns ** 2 + 1);
    forEachEntry((tile) => start[tile]++);
    for (let tile = 1; tile < start.length; tile++) start[tile] += start[tile - 1];
    const members = new Int32Array(start[start.length - 1]);
    forEachEntry((tile, piece) => {
      members[--start[tile]] = piece;
    });
    this.start = start;
    this.members = members;
  }

  /** With `layersApart` at 1, wires that cross on neighbouring layers count too. */
  facings(net: number, layersApart = 0): Facing[] {
    const { layers, pieces } = this.geometry;
    const facings: Facing[] = [];
    for (const own of piecesOf(this.geometry, net)) {
      const ownBox = boxOf(own);
      for (const index of this.near(
        boxOf(own, REACH * Math.max(layers[own.layer].pitch, layers[own.upper].pitch)),
      )) {
        const other = this.netOfPiece[index];
        const lowest = Math.max(own.layer, pieces.layer[index] - layersApart);
        const highest = Math.min(own.upper, pieces.upper[index] + layersApart);
        if (other === net || lowest > highest) continue;
        const beside = pieceAt(pieces, index);
        const gap = gapBetween(ownBox, boxOf(beside));
        // A via has a pad on both of its layers.
        for (let layer = lowest; layer <= highest; layer++) {
          const reach = REACH * layers[layer].pitch;
          if (gap > reach) continue;
          const stretch = clip(own, boxOf(beside, Math.sqrt(reach ** 2 - gap ** 2)));
          facings.push({ other, stretch: { ...stretch, layer, upper: layer } });
        }
      }
    }
    return facings;
  }

  private near(box: Box): Set<number> {
    const found = new Set<number>();
    this.forEachTile(box, (tile) => {
      for (let at = this.start[tile]; at < this.start[tile + 1]; at++) found.add(this.members[at]);
    });
    return found;
  }

  private forEachTile(box: Box, visit: (tile: number) => void): void {
    const { extent, columns, tileSize } = this;
    const indexOf = (offset: number): number => clamp(Math.floor(offset / tileSize), 0, columns - 1);
    const [firstColumn, lastColumn] = [indexOf(box.left - extent.left), indexOf(box.right - extent.left)];
    for (let row = indexOf(box.bottom - extent.bottom); row <= indexOf(box.top - extent.bottom); row++) {
      for (let column = firstColumn; column <= lastColumn; column++) visit(row * columns + column);
    }
  }
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

function rangeOf(...columns: Int32Array[]): [number, number] {
  let [low, high] = [columns[0][0] ?? 0, columns[0][0] ?? 0];
  for (const column of columns) {
    for (const value of column) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

/** The part of a wire that is alongside a box. A diagonal wire stays whole. */
function clip(piece: Piece, beside: Box): Piece {
  const { left, bottom, right, top } = boxOf(piece);
  if (left !== right && bottom !== top) return piece;
  return {
    ...piece,
    from: [clamp(Math.floor(beside.left), left, right), clamp(Math.floor(beside.bottom), bottom, top)],
    to: [clamp(Math.ceil(beside.right), left, right), clamp(Math.ceil(beside.top), bottom, top)],
  };
}

/** Joins stretches that overlap along one line, and drops points that lie on a stretch. */
export function joinStretches(stretches: readonly Piece[]): Piece[] {
  const lengthOf = ({ from, to }: Piece): number => Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]);
  let joined: Piece[] = [];
  for (const next of stretches.toSorted((a, b) => lengthOf(b) - lengthOf(a))) {
    let whole = next;
    joined = joined.filter((earlier) => {
      const [a, b] = [boxOf(whole), boxOf(earlier)];
      const from = [Math.min(a.left, b.left), Math.min(a.bottom, b.bottom)] as const;
      const to = [Math.max(a.right, b.right), Math.max(a.top, b.top)] as const;
      const isOneLine = from[0] === to[0] || from[1] === to[1];
      if (earlier.layer !== whole.layer || gapBetween(a, b) > 0 || !isOneLine) return true;
      whole = { ...whole, from, to };
      return false;
    });
    joined.push(whole);
  }
  return joined;
}
