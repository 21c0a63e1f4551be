/** A cone as an SVG file that stands alone. */
import { render } from 'preact-render-to-string';
import type { Cone } from '../../protocol/cone.ts';
import type { Provenance } from '../../protocol/report.ts';
import { textWidth } from '../drawing/geometry.ts';
import { layOutCone } from '../drawing/layout.ts';
import { legendOf } from '../drawing/legend.tsx';
import { Label } from '../drawing/marks.tsx';
import { PaletteContext, PRINT_PALETTE } from '../drawing/palette.ts';
import { SCHEMATIC_FONT, Schematic } from '../drawing/Schematic.tsx';
import { provenanceText } from '../drawing/wording.ts';

const MARGIN = 16;
const HEADER = 56;
const FOOTER = 36;
const TITLE_SIZE = 13;

/** Characters that XML cannot hold, even as references. */
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export async function coneSvg(cone: Cone, madeBy?: Provenance): Promise<string> {
  // The layout engine is large, and only this export needs it.
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const layout = await layOutCone(cone, new Elk());
  let legendEnd = MARGIN;
  const legend = legendOf(cone).map((entry) => {
    const x = legendEnd;
    legendEnd += entry.width + textWidth(entry.label) + 20;
    return { ...entry, x };
  });
  const width =
    MARGIN +
    Math.max(
      legendEnd,
      MARGIN + Math.max(layout.width, textWidth(cone.title, TITLE_SIZE), textWidth(cone.summary)),
    );
  const height = HEADER + layout.height + FOOTER;
  const svg = render(
    <PaletteContext.Provider value={PRINT_PALETTE}>
      <svg
        xmlns="http://www.w3.org/2000/svg"
        width={width}
        height={height}
        viewBox={`0 0 ${width} ${height}`}
        font-family={SCHEMATIC_FONT}
      >
        <title>{cone.title}</title>
        {madeBy && <desc>{provenanceText(madeBy)}</desc>}
        <rect width={width} height={height} fill={PRINT_PALETTE.paper} />
        <Label x={MARGIN} y={20} anchor="start" size={TITLE_SIZE} bold>
          {cone.title}
        </Label>
        <Label x={MARGIN} y={38} anchor="start" colour="muted">
          {cone.summary}
        </Label>
        <g transform={`translate(${MARGIN} ${HEADER})`}>
          <Schematic layout={layout} />
        </g>
        {legend.map(({ label, sign, x, width: signWidth }) => (
          <g key={label} transform={`translate(${x} ${height - FOOTER / 2})`}>
            {sign}
            <Label x={signWidth + 4} y={0} anchor="start" colour="muted">
              {label}
            </Label>
          </g>
        ))}
      </svg>
    </PaletteContext.Provider>,
  );
  // The renderer escapes for HTML, which unlike XML allows "]]>" in text.
  const xml = svg.replace(NOT_XML, '\uFFFD').replaceAll(']]>', ']]&gt;');
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xml}\n`;
}
