/** Suspects as a KLayout marker database: a category for each die, and within it one for each candidate. */
import type { Candidate, DieReport, WireSegment } from '../../protocol/report.ts';
import { insideText } from '../drawing/inside.ts';
import { provenanceText } from '../drawing/wording.ts';

/** A via has no size in a report, and a marker needs one to be seen. In micrometres. */
const VIA_HALF_WIDTH = 0.05;

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const element = (name: string, ...children: string[]): string => `<${name}>${children.join('')}</${name}>`;
const leaf = (name: string, text: string): string => element(name, escaped(text));
const note = (text: string): string => `text: '${text.replace(/['\\]/g, '\\$&')}'`;

function shapeOf({ layer, from, to }: WireSegment): string {
  const point = ([x, y]: readonly number[], shift = 0): string =>
    [x, y].map((value) => Number((value + shift).toFixed(5))).join(',');
  if (layer === 'cell') return `box: (${point(from)};${point(to)})`;
  return from[0] === to[0] && from[1] === to[1]
    ? `box: (${point(from, -VIA_HALF_WIDTH)};${point(to, VIA_HALF_WIDTH)})`
    : `edge: (${point(from)};${point(to)})`;
}

function notesOn({ sites }: Candidate, { net, layer, instance }: WireSegment): string[] {
  if (instance === undefined) return [`${net} on ${layer}`];
  const inside = sites
    .filter((site) => site.instance === instance || site.pin?.startsWith(`${instance}/`))
    .flatMap((site) => site.inside ?? []);
  return [`cell ${instance}`, ...inside.map(insideText)];
}

const category = (name: string, description: string, ...inner: string[]): string =>
  `\n${element('category', leaf('name', name), leaf('description', description), element('categories', ...inner))}`;

/** `top` is the layout's top cell. Names of categories hold none of the user's text, since a dot in one splits it. */
export function markerDatabase(reports: readonly DieReport[], top: string): string {
  const items: string[] = [];
  const dies = reports.map(({ log, die, defects }, index) => {
    const dieName = `die_${index + 1}`;
    const candidates = defects.flatMap((defect, number) =>
      defect.candidates.map((candidate, rank) => {
        const name = `defect_${number + 1}_candidate_${rank + 1}`;
        for (const wire of candidate.wires ?? []) {
          const values = [shapeOf(wire), ...notesOn(candidate, wire).map(note)];
          const parts = [
            leaf('category', `${dieName}.${name}`),
            leaf('cell', top),
            leaf('multiplicity', '1'),
          ];
          items.push(
            `\n${element('item', ...parts, element('values', ...values.map((value) => leaf('value', value))))}`,
          );
        }
        const { kind, probability, reason } = candidate;
        return category(name, `${kind}, ${Math.round(100 * probability)}%: ${reason}`);
      }),
    );
    const identity = Object.entries(die ?? {}).map(([key, value]) => `${key} ${value}`);
    return category(dieName, [log, ...identity].join(', '), ...candidates);
  });
  const madeBy = reports[0]?.madeBy;
  const database = element(
    'report-database',
    leaf('description', madeBy ? `Suspects. ${provenanceText(madeBy)}` : 'Suspects'),
    leaf('top-cell', top),
    element('categories', ...dies),
    element('cells', element('cell', leaf('name', top))),
    element('items', ...items),
  );
  return `<?xml version="1.0" encoding="utf-8"?>\n${database}\n`;
}
