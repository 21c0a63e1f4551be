/** Draws only the part of the matrix that is in view, so that its size does not matter. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { EvidencePattern, Selection } from '../../../server/src/protocol/pages.ts';
import { shorten, textWidth } from '../../../server/src/views/drawing/geometry.ts';
import { isSamePattern } from '../../../server/src/views/drawing/patterns.ts';
import { arrowActions, clamp, handleKey, seriesColour, useSize } from '../controls.tsx';
import { reveal } from '../host.ts';
import { describeGlyph, type Glyph, type Matrix } from './matrix.ts';

export const CELL = 18;
const LABEL_SIZE = 11;
const LONGEST_LABEL = 26;

/** A row or column of -1 is the labels. */
interface Cursor {
  readonly row: number;
  readonly column: number;
}

interface Props {
  readonly matrix: Matrix;
  readonly selection: Selection;
  readonly onPick: (pattern: EvidencePattern, glyph?: Glyph) => void;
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

export function MatrixGrid({ matrix, selection, onPick }: Props): JSX.Element {
  const { rows, columns } = matrix;
  const [box, view] = useSize();
  const [first, setFirst] = useState<Cursor>({ row: 0, column: 0 });
  const [cursor, setCursor] = useState<Cursor>();
  const [hovered, setHovered] = useState<Cursor>();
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
  const selected = columns.findIndex((pattern) => isSamePattern(pattern, selection));

  const scrollTo = (target: Cursor): void => {
    const start = (axis: keyof Cursor): number =>
      CELL * clamp(first[axis], target[axis] - room[axis] + 1, target[axis]);
    box.current?.scrollTo(start('column'), start('row'));
  };
  useEffect(() => {
    if (selected < 0 || view.width === 0) return;
    const own = [...rows.keys()].filter((row) => {
      const glyph = matrix.at(row, selected);
      return glyph && (glyph.kind !== 'explained' || glyph.defect === selection.defect);
    });
    const isSeen =
      own.length === 0 ||
      own.some((row) => shownRows.slice(0, room.row).includes(row)) ||
      cursor?.column === selected;
    scrollTo({ column: selected, row: isSeen ? first.row : own[Math.min(own.length, room.row) - 1] });
  }, [selected, selection.defect, view.width > 0]);

  const pointAt = ({ clientX, clientY, currentTarget }: MouseEvent): Cursor | undefined => {
    const corner = (currentTarget as Element).getBoundingClientRect();
    const along = (offset: number, axis: keyof Cursor): number =>
      offset < 0 ? -1 : first[axis] + Math.floor(offset / CELL);
    const at = {
      row: along(clientY - corner.top - top, 'row'),
      column: along(clientX - corner.left - left, 'column'),
    };
    return at.row < rows.length && at.column < columns.length && Math.max(at.row, at.column) >= 0
      ? at
      : undefined;
  };
  const activate = (at: Cursor | undefined): void => {
    if (!at || at.row >= rows.length || at.column >= columns.length) return;
    setCursor(at);
    if (at.column < 0) reveal(rows[at.row]);
    else onPick(columns[at.column], at.row < 0 ? undefined : matrix.at(at.row, at.column));
  };
  const moveCursor = (dx: number, dy: number): void => {
    const from = cursor ?? { row: first.row - dy, column: Math.max(0, selected) - dx };
    const to = {
      row: clamp(from.row + dy, 0, rows.length - 1),
      column: clamp(from.column + dx, -1, columns.length - 1),
    };
    setCursor(to);
    setHovered(undefined);
    scrollTo(to);
  };
  const keys = {
    ...arrowActions(moveCursor),
    PageDown: () => moveCursor(0, room.row),
    PageUp: () => moveCursor(0, -room.row),
    Enter: () => activate(cursor),
  };
  const pointed = hovered ?? cursor;

  return (
    <>
      <div
        class="matrix"
        ref={box}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes the keyboard
        tabIndex={0}
        aria-label="Evidence matrix. Arrows move, and Enter selects the pattern."
        onScroll={({ currentTarget }) =>
          setFirst({
            row: Math.round(currentTarget.scrollTop / CELL),
            column: Math.round(currentTarget.scrollLeft / CELL),
          })
        }
        onKeyDown={(event) => handleKey(event, keys)}
      >
        <div
          style={{
            width: `${left + CELL * (columns.length + 1)}px`,
            height: `${top + CELL * (rows.length + 1)}px`,
          }}
        >
          <svg
            {...view}
            aria-hidden="true"
            onClick={(event) => activate(pointAt(event))}
            onPointerMove={(event) => setHovered(pointAt(event))}
            onPointerLeave={() => setHovered(undefined)}
          >
            {shownRows.map((row) => (
              <g key={row} class={row === pointed?.row ? 'pointed-row' : ''}>
                <rect
                  class={row % 2 ? 'stripe' : 'stripe odd'}
                  y={yOf(row)}
                  width={xOf(columns.length)}
                  height={CELL}
                />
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
                key={column}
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
                  glyph && <GlyphMark key={`${row} ${column}`} glyph={glyph} x={xOf(column)} y={yOf(row)} />
                );
              }),
            )}
            {cursor && shownRows.includes(cursor.row) && shownColumns.includes(cursor.column) && (
              <rect class="cursor" x={xOf(cursor.column)} y={yOf(cursor.row)} width={CELL} height={CELL} />
            )}
          </svg>
        </div>
      </div>
      <p class="status clip muted" role="status">
        {pointed
          ? describeCursor(matrix, pointed)
          : 'A click selects the pattern; a click on a name opens the cell.'}
      </p>
    </>
  );
}

function describeCursor({ rows, columns, at }: Matrix, { row, column }: Cursor): string {
  const [point, pattern] = [rows[row], columns[column]];
  const place = [pattern && `Pattern ${pattern.label}`, point?.label, point?.instance]
    .filter(Boolean)
    .join(' · ');
  const glyph = point && pattern && at(row, column);
  return glyph ? `${place}: ${describeGlyph(glyph)}` : place;
}
