/** Scrolling, pointing and keys in the evidence matrix. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { EvidencePattern, Selection } from '../../../server/src/protocol/pages.ts';
import { isSamePattern } from '../../../server/src/views/drawing/patterns.ts';
import { arrowActions, clamp, handleKey, useSize } from '../controls.tsx';
import { reveal } from '../host.ts';
import { CELL, type Cursor, frameOf, MatrixPicture } from './MatrixPicture.tsx';
import { describeGlyph, type Glyph, type Matrix } from './matrix.ts';

interface Props {
  readonly matrix: Matrix;
  readonly selection: Selection;
  readonly onPick: (pattern: EvidencePattern, glyph?: Glyph) => void;
}

export function MatrixGrid({ matrix, selection, onPick }: Props): JSX.Element {
  const { rows, columns } = matrix;
  const [box, view] = useSize();
  const [first, setFirst] = useState<Cursor>({ row: 0, column: 0 });
  const [cursor, setCursor] = useState<Cursor>();
  const [hovered, setHovered] = useState<Cursor>();
  const frame = frameOf(matrix, view, first);
  const { left, top, room, shownRows } = frame;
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
  }, [selected, selection.defect, view.width > 0, room.row]);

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
            <MatrixPicture {...{ matrix, frame, selected, cursor, pointed }} />
          </svg>
        </div>
      </div>
      <p class="pointed clip" role="status" hidden={!pointed}>
        {pointed && describeCursor(matrix, pointed)}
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
