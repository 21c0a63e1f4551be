/** The physical design, bound to the circuit's ids. It is plain data, in the DEF file's own units. */
import type { Point } from '../../formats/layout/def.ts';
import type { LefMacro } from '../../formats/layout/lef.ts';

/** A straight wire, or a via from `layer` up to `upper`. On a wire the two layers are the same. */
export interface Piece {
  readonly layer: number;
  readonly upper: number;
  readonly from: Point;
  readonly to: Point;
}

export interface Pieces {
  readonly layer: Uint8Array;
  readonly upper: Uint8Array;
  readonly x1: Int32Array;
  readonly y1: Int32Array;
  readonly x2: Int32Array;
  readonly y2: Int32Array;
}

export interface Layer {
  readonly name: string;
  /** From one track to the next; 0 for a layer without wires or tracks. */
  readonly pitch: number;
}

/** By instance. */
export interface Placement {
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** 0 for an instance that is not placed. */
  readonly width: Int32Array;
  readonly height: Int32Array;
  /** An index into ORIENTATIONS. */
  readonly orientation: Uint8Array;
  /** An index into `macros`, which has none for a cell that the LEF lacks. */
  readonly macro: Int32Array;
  readonly macros: readonly (LefMacro | undefined)[];
}

export interface Geometry {
  readonly unitsPerMicron: number;
  readonly outline: readonly Point[];
  /** Bottom first. */
  readonly layers: readonly Layer[];
  readonly pieces: Pieces;
  /** By net: its pieces run from the first up to, not including, the end. */
  readonly firstPiece: Int32Array;
  readonly endPiece: Int32Array;
  readonly placement: Placement;
  /** By port. */
  readonly portPlaces: readonly (Point | undefined)[];
}

/** By net: the nets coupled to it; undefined for a net that the SPEF file does not have. */
export type Coupling = readonly (readonly number[] | undefined)[];

export function pieceAt({ layer, upper, x1, y1, x2, y2 }: Pieces, index: number): Piece {
  return {
    layer: layer[index],
    upper: upper[index],
    from: [x1[index], y1[index]],
    to: [x2[index], y2[index]],
  };
}

export function piecesOf({ pieces, firstPiece, endPiece }: Geometry, net: number): Piece[] {
  return Array.from({ length: endPiece[net] - firstPiece[net] }, (_, offset) =>
    pieceAt(pieces, firstPiece[net] + offset),
  );
}

export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export function boxOf({ from, to }: Pick<Piece, 'from' | 'to'>, margin = 0): Box {
  return {
    left: Math.min(from[0], to[0]) - margin,
    bottom: Math.min(from[1], to[1]) - margin,
    right: Math.max(from[0], to[0]) + margin,
    top: Math.max(from[1], to[1]) + margin,
  };
}

export function cellBox({ x, y, width, height }: Placement, instance: number): Box | undefined {
  if (width[instance] === 0) return undefined;
  return {
    left: x[instance],
    bottom: y[instance],
    right: x[instance] + width[instance],
    top: y[instance] + height[instance],
  };
}

/** 0 where they touch or overlap. */
export function gapBetween(a: Box, b: Box): number {
  const across = Math.max(0, a.left - b.right, b.left - a.right);
  const along = Math.max(0, a.bottom - b.top, b.bottom - a.top);
  return Math.sqrt(across * across + along * along);
}
