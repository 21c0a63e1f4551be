/** Hovers over nets, pins, instances and cells, with their values in the selected pattern. */
import type { Hover, Position } from 'vscode-languageserver';
import type { NetValues } from '../../defects/replay.ts';
import { NONE } from '../../design/circuit.ts';
import { cellOf, cellPinOf, instanceName, netName, pinName, pinsOf, readersOf } from '../../design/lookup.ts';
import type { PatternRef } from '../../protocol/pages.ts';
import { suspectText } from '../../views/drawing/suspectWording.ts';
import { capitalised, plural } from '../../views/drawing/wording.ts';
import type { Context, OpenDesign } from '../context.ts';
import { suspectSites } from '../suspects.ts';
import { code, escaped, hoverOf, patternName } from '../wording.ts';
import { type Resolved, resolveAt } from './resolve.ts';

type Values = (NetValues & PatternRef) | undefined;
type Paragraphs = (string | false | undefined)[];

const LEVELS = '01X';
const PINS_LISTED = 16;

/** A hover draws no rules and leaves no room between columns, so each cell ends in a wide space. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join('&emsp; | ')} |`;
  return [line(header), `|${' :-- |'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

function valueText({ good, faulty }: NetValues, net: number): string {
  return good[net] === faulty[net]
    ? LEVELS[good[net]]
    : `good ${LEVELS[good[net]]}, **faulty ${LEVELS[faulty[net]]}**`;
}

function netParagraphs(design: OpenDesign, net: number, values: Values): Paragraphs {
  const { circuit } = design;
  const driver = circuit.nets.driver[net];
  const isInput = circuit.ports.some((port) => port.net === net && port.direction !== 'output');
  const source =
    driver === NONE
      ? isInput
        ? 'An input of the design'
        : 'No gate drives it'
      : `Driven by ${code(pinName(circuit, driver))}`;
  return [
    `Net **${code(netName(circuit, net))}**`,
    values && `${capitalised(patternName(design, values))}: ${valueText(values, net)}`,
    `${source}; feeds ${plural(readersOf(circuit, net).length, 'pin')}.`,
  ];
}

function instanceParagraphs(design: OpenDesign, instance: number, values: Values): Paragraphs {
  const { circuit } = design;
  const { name, kind } = cellOf(circuit, instance);
  const pins = [...pinsOf(circuit, instance, 'input'), ...pinsOf(circuit, instance, 'output')];
  const rows = pins
    .filter((pin) => circuit.pins.net[pin] !== NONE)
    .slice(0, PINS_LISTED)
    .map((pin) => {
      const net = circuit.pins.net[pin];
      return [
        escaped(cellPinOf(circuit, pin).name),
        escaped(netName(circuit, net)),
        ...(values ? [valueText(values, net)] : []),
      ];
    });
  return [
    `Instance **${code(instanceName(circuit, instance))}** of ${code(name)} (${kind})`,
    table(['Pin', 'Net', ...(values ? [capitalised(patternName(design, values))] : [])], rows),
  ];
}

async function timingParagraphs({ session }: OpenDesign, instance: number): Promise<Paragraphs> {
  if (!session.project?.sdf || !session.isSound) return [];
  if (!session.jobs.isIdle) return ['Delays are shown once the diagnosis is over.'];
  const timing = await session.jobs.run('instanceTiming', { projectFile: session.file, instance });
  if (!timing) return [];
  const { arcs, checks, clockArrivalNs, arrivalNs, slackNs, periodNs } = timing;
  const ns = (value: number): string => `${value.toFixed(3)} ns`;
  const facts = [
    slackNs !== undefined &&
      periodNs !== undefined &&
      `**slack ${ns(slackNs)}** at a period of ${periodNs} ns`,
    arrivalNs !== undefined && `latest output at ${ns(arrivalNs)}`,
    clockArrivalNs !== undefined && `clock at ${ns(clockArrivalNs)}`,
    ...checks.map(({ pin, setupNs, holdNs }) => `${code(pin)} setup ${ns(setupNs)}, hold ${ns(holdNs)}`),
  ].filter(Boolean);
  const rows = arcs
    .slice(0, PINS_LISTED)
    .map(({ from, to, riseNs, fallNs }) => [escaped(`${from} → ${to}`), ns(riseNs), ns(fallNs)]);
  return [
    facts.length > 0 && `Timing: ${facts.join('; ')}.`,
    rows.length > 0 && table(['Delay', 'Rise', 'Fall'], rows),
  ];
}

function describe({ design, kind, id }: Resolved, values: Values): Paragraphs {
  const { circuit } = design;
  if (kind === 'net') return netParagraphs(design, id, values);
  if (kind === 'instance') return instanceParagraphs(design, id, values);
  if (kind === 'pin') {
    const net = circuit.pins.net[id];
    const title = `${capitalised(cellPinOf(circuit, id).direction)} pin **${code(pinName(circuit, id))}**`;
    return [title, ...(net === NONE ? ['Not connected.'] : netParagraphs(design, net, values))];
  }
  if (kind === 'scope') {
    const { module } = circuit.scopes[id];
    return [`Module **${code(module)}**, used ${plural(design.modules.get(module)?.length ?? 0, 'time')}`];
  }
  const cell = circuit.cells[id];
  const pins = cell.pins.map(({ name, direction }) => `${direction} ${code(name)}`);
  return [`Cell **${code(cell.name)}** (${cell.kind})`, pins.slice(0, PINS_LISTED).join(', ')];
}

function suspicion(context: Context, { design, kind, id }: Resolved): Paragraphs {
  const name = kind === 'net' ? netName(design.circuit, id) : undefined;
  return suspectSites(context)
    .filter(({ site, instance }) =>
      kind === 'instance' ? instance === id : name !== undefined && site.net === name && !site.pin,
    )
    .slice(0, 3)
    .map(
      ({ rank, place, candidate }) =>
        `**Suspect** (${escaped(rank)}): ${escaped(suspectText(candidate, place))}`,
    );
}

export async function netlistHover(
  context: Context,
  uri: string,
  position: Position,
): Promise<Hover | undefined> {
  const resolved = resolveAt(context, uri, position);
  if (!resolved) return undefined;
  const { use, kind, design, range } = resolved;
  const isOfFocus = context.focus.log?.owner === design.session;
  const values = isOfFocus ? await context.focus.netValues() : undefined;
  const which =
    use &&
    `${use.isSuspected ? 'the suspected one' : 'the first'} of ${use.count} uses of ${code(use.scope.module)}`;
  return hoverOf(
    [
      ...describe(resolved, values),
      ...(kind === 'instance' ? await timingParagraphs(design, resolved.id) : []),
      ...(isOfFocus ? suspicion(context, resolved) : []),
      use && kind !== 'cell' && kind !== 'scope' && `Shown for ${code(use.scope.path)}, ${which}.`,
    ],
    range,
  );
}
