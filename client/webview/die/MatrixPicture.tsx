/** Draws only the part of the matrix that is in view, so that its size does not matter. */
import type { JSX } from 'preact';
import { shorten, textWidth } from '../../../server/src/views/drawing/geometry.ts';
import { clamp, type Size, seriesColour } from '../controls.tsx';
import type { Glyph, Matrix } from './matrix.ts';

export const CELL = 18;
const LABEL_SIZE = 11;
const LONGEST_LABEL = 26;

/** A row or column of -1 is the labels. */
export interface Cursor {
  readonly row: number;
  readonly column: number;
}

export interface Frame {
  /** The room that the labels take, in pixels. */
  readonly left: number;
  readonly top: number;
  /** How many whole rows and columns fit. */
  readonly room: Cursor;
  readonly shownRows: readonly number[];
  readonly shownColumns: readonly number[];
  rowLabel(row: number): string;
  xOf(column: number): number;
  yOf(row: number): number;
}

/** `first` is the top left bit in view. */
export function frameOf({ rows, columns }: Matrix, view: Size, first: Cursor): Frame {
  const longest = Math.min(LONGEST_LABEL, Math.max(12, Math.floor(view.width / 18)));
  const rowLabel = (row: number): string => shorten(rows[row].instance ?? rows[row].label, longest);
  const left = 14 + rows.reduce((most, _, row) => Math.max(most, textWidth(rowLabel(row), LABEL_SIZE)), 0);
  const top = 12 + columns.reduce((most, { label }) => Math.max(most, textWidth(label)), 0);
  const room = {
    row: Math.max(1, Math.floor((view.height - top) / CELL)),
    column: Math.max(1, Math.floor((view.width - left) / CELL)),
  };
  const inView = (axis: keyof Cursor, count: number): number[] =>
    Array.from(
      { length: clamp(count - first[axis], 0, room[axis] + 1) },
      (_, offset) => first[axis] + offset,
    );
  const [shownRows, shownColumns] = [inView('row', rows.length), inView('column', columns.length)];
  const xOf = (column: number): number => left + CELL * (column - first.column);
  const yOf = (row: number): number => top + CELL * (row - first.row);
  return { left, top, room, shownRows, shownColumns, rowLabel, xOf, yOf };
}

export function GlyphMark({
  glyph,
  x,
  y,
}: {
  readonly glyph: Glyph;
  readonly x: number;
  readonly y: number;
}): JSX.Element {
  const at = { class: `glyph ${glyph.kind}`, transform: `translate(${x + CELL / 2} ${y + CELL / 2})` };
  switch (glyph.kind) {
    case 'unexplained':
      return (
        <g {...at}>
          <circle r={7.5} />
          <text>?</text>
        </g>
      );
    case 'stray':
      return (
        <g {...at}>
          <circle r={7.5} />
          <text>~</text>
        </g>
      );
    case 'mispredicted':
      return (
        <g {...at}>
          <path d="M0 -7L7.5 7H-7.5Z" />
          <text y={2}>!</text>
        </g>
      );
    default: {
      const [colour, number] =
        glyph.kind === 'explained' ? [glyph.defect, glyph.defect + 1] : [glyph.side, glyph.candidate + 1];
      const isHollow = glyph.kind === 'favours' && !glyph.failed;
      return (
        <g {...at} class={`${at.class} ${isHollow ? 'hollow' : ''}`} style={{ color: seriesColour(colour) }}>
          <rect x={-7} y={-7} width={14} height={14} rx={2} />
          <text>{number}</text>
        </g>
      );
    }
  }
}

interface Props {
  readonly matrix: Matrix;
  readonly frame: Frame;
  /** The column of the selected pattern, or -1. */
  readonly selected: number;
  readonly cursor?: Cursor;
  readonly pointed?: Cursor;
}

/** Elements are keyed by their place on the screen, so that scrolling reuses them. */
export function MatrixPicture({ matrix, frame, selected, cursor, pointed }: Props): JSX.Element {
  const { rows, columns } = matrix;
  const { left, top, shownRows, shownColumns, rowLabel, xOf, yOf } = frame;
  return (
    <>
      {shownRows.map((row) => (
        <g key={yOf(row)} data-path={rows[row].instance} class={row === pointed?.row ? 'pointed-row' : ''}>
          <rect
            class={row % 2 ? 'stripe' : 'stripe odd'}
            y={yOf(row)}
            width={xOf(columns.length)}
            height={CELL}
          />
          <title>{rows[row].instance ?? rows[row].label}</title>
          <text x={left - 6} y={yOf(row) + CELL / 2} text-anchor="end" font-size={LABEL_SIZE}>
            {rowLabel(row)}
          </text>
        </g>
      ))}
      {shownColumns.includes(selected) && (
        <rect
          class="selected-column"
          x={xOf(selected)}
          y={1}
          width={CELL}
          height={yOf(rows.length) - 1}
          rx={3}
        />
      )}
      {shownColumns.map((column) => (
        <text
          key={xOf(column)}
          class={column === selected ? 'pattern selected' : 'pattern'}
          transform={`translate(${xOf(column) + CELL / 2} ${top - 5}) rotate(-90)`}
        >
          {columns[column].label}
        </text>
      ))}
      {shownRows.flatMap((row) =>
        shownColumns.map((column) => {
          const glyph = matrix.at(row, column);
          return (
            glyph && (
              <GlyphMark key={`${xOf(column)} ${yOf(row)}`} glyph={glyph} x={xOf(column)} y={yOf(row)} />
            )
          );
        }),
      )}
      {cursor && shownRows.includes(cursor.row) && shownColumns.includes(cursor.column) && (
        <rect class="cursor" x={xOf(cursor.column)} y={yOf(cursor.row)} width={CELL} height={CELL} />
      )}
    </>
  );
}
