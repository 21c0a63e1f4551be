/** An invented process with five metals: the LEF of a circuit's cells, and the DEF of the circuit placed and routed. */
import type { CellType, Circuit } from '../../server/src/design/circuit.ts';
import { cellOf, cellPinOf, instanceName, netName } from '../../server/src/design/lookup.ts';
import { type Floorplan, MARGIN, place, ROW_HEIGHT } from './place.ts';
import { type GridPoint, route } from './route.ts';

/** In nanometres, the DEF's unit. */
const PITCH = 500;
const HALF_WIDTH = 100;
/** Pins are on metal 1, and the router's layer 0 is metal 2. */
const METALS = 5;

const widthOf = ({ kind, pins }: CellType): number => (kind === 'flip-flop' ? 20 : 2 * pins.length);
/** In tracks from the cell's corner. */
const accessOf = (pin: number): [number, number] => [2 * pin + 1, 3 + 2 * (pin % 2)];
const microns = (...nanometres: number[]): string => nanometres.map((value) => value / 1000).join(' ');
const square = (half: number): string => `RECT ${microns(-half, -half, half, half)} ;`;

export function lefText({ cells }: Circuit): string {
  const levels = Array.from({ length: METALS }, (_, index) => index + 1);
  const layers = levels.flatMap((level) => [
    ...(level > 1 ? [`LAYER V${level - 1} TYPE CUT ; END V${level - 1}`] : []),
    `LAYER M${level} TYPE ROUTING ; DIRECTION ${level % 2 ? 'HORIZONTAL' : 'VERTICAL'} ; PITCH ${microns(PITCH)} ; WIDTH ${microns(2 * HALF_WIDTH)} ; END M${level}`,
  ]);
  const vias = levels.slice(0, -1).map((level) => {
    const shapes = [`M${level}`, `V${level}`, `M${level + 1}`].map(
      (layer) => `LAYER ${layer} ; ${square(HALF_WIDTH)}`,
    );
    return `VIA VIA${level} DEFAULT ${shapes.join(' ')} END VIA${level}`;
  });
  const macros = cells.map((cell) => {
    const pins = cell.pins.map(({ name, direction }, pin) => {
      const [x, y] = accessOf(pin).map((tracks) => tracks * PITCH);
      const shape = microns(x - HALF_WIDTH, y - PITCH, x + HALF_WIDTH, y + PITCH);
      return `  PIN ${name} DIRECTION ${direction.toUpperCase()} ; PORT LAYER M1 ; RECT ${shape} ; END END ${name}`;
    });
    const size = `SIZE ${microns(widthOf(cell) * PITCH)} BY ${microns(ROW_HEIGHT * PITCH)}`;
    return [
      `\nMACRO ${cell.name}`,
      `  CLASS CORE ; ORIGIN 0 0 ; ${size} ; SITE core ;`,
      ...pins,
      `END ${cell.name}`,
    ].join('\n');
  });
  return [
    "# An invented process and library, for Faultline's example. The cells have no rails or inner wires.",
    'VERSION 5.8 ;\nUNITS DATABASE MICRONS 1000 ; END UNITS',
    ...layers,
    ...vias,
    `SITE core CLASS CORE ; SIZE ${microns(PITCH)} BY ${microns(ROW_HEIGHT * PITCH)} ; END core`,
    ...macros,
    '\nEND LIBRARY\n',
  ].join('\n');
}

const at = ([x, y]: readonly number[]): string => `( ${x * PITCH} ${y * PITCH} )`;
const isFlipped = (y: number): boolean => ((y - MARGIN) / ROW_HEIGHT) % 2 === 1;

function pinPoint({ pins, instances }: Circuit, { corners }: Floorplan, pin: number): GridPoint {
  const [left, bottom] = corners[pins.instance[pin]];
  const [x, y] = accessOf(pin - instances.pinStart[pins.instance[pin]]);
  return [left + x, bottom + (isFlipped(bottom) ? ROW_HEIGHT - y : y), 0];
}

/** One statement for each straight stretch, and for each via. */
function stretchesOf(path: readonly GridPoint[]): string[] {
  const stretches: string[] = [];
  let start = 0;
  path.forEach((point, index) => {
    const next = path[index + 1];
    if (next?.[2] === point[2]) return;
    if (index > start) stretches.push(`M${point[2] + 2} ${at(path[start])} ${at(point)}`);
    const lower = next && Math.min(point[2], next[2]) + 2;
    if (lower) stretches.push(`M${lower} ${at(point)} VIA${lower}`);
    start = index + 1;
  });
  return stretches;
}

const section = (name: string, items: readonly string[]): string =>
  [`${name} ${items.length} ;`, ...items.map((item) => `- ${item} ;`), `END ${name}`].join('\n');

export function defText(circuit: Circuit): string {
  const { instances, nets, pins, ports } = circuit;
  const types = Array.from(instances.cell, (_, instance) => cellOf(circuit, instance));
  const plan = place(circuit, types.map(widthOf));
  const { width, height, corners } = plan;
  const portPoints = ports.map(
    ({ direction }, port): GridPoint => [direction === 'input' ? 0 : width - 1, MARGIN + 3 * port, 1],
  );
  const pinsOn = (net: number): number[] => [...pins.net.keys()].filter((pin) => pins.net[pin] === net);
  const portsOn = (net: number): number[] => [...ports.keys()].filter((port) => ports[port].net === net);
  const terminals = Array.from(nets.node, (_, net) => [
    ...pinsOn(net).map((pin) => pinPoint(circuit, plan, pin)),
    ...portsOn(net).map((port) => portPoints[port]),
  ]);
  const routes = route(terminals, [width, height, METALS - 1]).flatMap((paths, net) => {
    const connections = [
      ...portsOn(net).map((port) => `( PIN ${ports[port].name} )`),
      ...pinsOn(net).map(
        (pin) => `( ${instanceName(circuit, pins.instance[pin])} ${cellPinOf(circuit, pin).name} )`,
      ),
    ];
    const contacts = pinsOn(net).map((pin) => `M1 ${at(pinPoint(circuit, plan, pin))} VIA1`);
    const wires = [...contacts, ...paths.flatMap(stretchesOf)].join('\n    NEW ');
    return paths.length === 0 ? [] : `${netName(circuit, net)} ${connections.join(' ')}\n  + ROUTED ${wires}`;
  });
  const placed = ([x, y]: readonly number[]): string => `${at([x, y])} ${isFlipped(y) ? 'FS' : 'N'}`;
  const rows = Array.from({ length: plan.rows }, (_, row) => {
    const start = placed([MARGIN, MARGIN + row * ROW_HEIGHT]).replace(/\( (.*) \)/, '$1');
    return `ROW row${row} core ${start} DO ${width - 2 * MARGIN} BY 1 STEP ${PITCH} 0 ;`;
  });
  const pad = `LAYER M3 ( -${HALF_WIDTH} -${HALF_WIDTH} ) ( ${HALF_WIDTH} ${HALF_WIDTH} )`;
  return [
    "# Faultline's example, placed and routed by `npm run example`. It has no power routing.",
    `VERSION 5.8 ;\nDESIGN ${circuit.scopes[0].module} ;\nUNITS DISTANCE MICRONS 1000 ;`,
    `DIEAREA ( 0 0 ) ${at([width - 1, height - 1])} ;`,
    ...rows,
    section(
      'COMPONENTS',
      types.map(
        ({ name }, instance) =>
          `${instanceName(circuit, instance)} ${name} + PLACED ${placed(corners[instance])}`,
      ),
    ),
    section(
      'PINS',
      ports.map(
        ({ name, net }, port) =>
          `${name} + NET ${netName(circuit, net)} + ${pad} + PLACED ${at(portPoints[port])} N`,
      ),
    ),
    section('NETS', routes),
    'END DESIGN\n',
  ].join('\n');
}
