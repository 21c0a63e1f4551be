/** Defective cells in ngspice: an oracle that shares no reader, device model or solver with Faultline. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Random } from '../../server/src/formats/random.ts';
import type { InsidePlace } from '../../server/src/protocol/report.ts';

export const hasNgspice = spawnSync('ngspice', ['--version']).error === undefined;

export const SUPPLY_VOLTS = 1.8;
const GROUNDS = /^(VSS|VGND|VNB)$/;
const SUPPLIES = /^(VDD|VPWR|VPB)$/;
const TERMINALS = ['drain', 'gate', 'source'];
/** Far above a transistor that is on, and far below one that is off. */
const BIAS_OHMS = '1e8';

export interface SpiceCell {
  readonly ports: readonly string[];
  /** Each as its words: name, drain, gate, source, bulk, model and sizes. */
  readonly devices: readonly (readonly string[])[];
}

export interface SpiceLibrary {
  readonly models: string;
  cell(name: string): SpiceCell;
}

export type SpiceDefect = InsidePlace & { readonly ohms?: number; readonly trappedVolts?: number };

export interface Situation {
  readonly cell: string;
  /** By pin: a level, or the cell that drives it with the levels of its own inputs. */
  readonly inputs: Readonly<Record<string, number | Driver>>;
  readonly defect?: SpiceDefect;
  /** The level toward which a node leaks when nothing drives it. */
  readonly bias?: number;
}

export interface Driver {
  readonly cell: string;
  readonly output: string;
  readonly inputs: Readonly<Record<string, number>>;
}

/** For flat subcircuits with one transistor to a line. */
export function spiceLibrary(
  text: string,
  models = text.match(/^\.model.*/gm)?.join('\n') ?? '',
): SpiceLibrary {
  return {
    models,
    cell(name) {
      const start = text.indexOf(`.subckt ${name} `);
      const lines = text.slice(start, text.indexOf('.ends', start)).trim().split('\n');
      const [header, ...devices] = lines.filter((line) => line[0] !== '*').map((line) => line.split(/\s+/));
      return { ports: header.slice(2), devices };
    },
  };
}

/** Sizes are brought to metres, and the foundry's models to the typical die, without mismatch. */
export const sky130Library = (cells: string, devices: string): SpiceLibrary =>
  spiceLibrary(
    cells
      .replace(/\b([wl])=(\S+)u/g, (_, key, size) => `${key}=${Number(size) / 1e6}u`)
      .replace(/fet_01v8\w*/g, '$&__model'),
    devices.replace(/\{([-\d.]+(?:e[-+]?\d+)?)\+[^}]*\}/g, '$1'),
  );

const isRail = (node: string): boolean => GROUNDS.test(node) || SUPPLIES.test(node);

function nodesOf({ devices }: SpiceCell): string[] {
  return [...new Set(devices.flatMap((words) => words.slice(1, 4)))];
}

/** Any short of 10 Ω to 10 kΩ, or any open. */
export function randomDefect(cell: SpiceCell, random: Random): SpiceDefect {
  const nodes = nodesOf(cell);
  const pairs = nodes.flatMap((second, index) => nodes.slice(0, index).map((first) => `${first} ${second}`));
  const toWells = cell.devices.flatMap((words) => words.slice(1, 4).map((node) => `${node} ${words[4]}`));
  const ohms = Math.round(10 ** (1 + random.below(301) / 100));
  const shorts = [
    ...new Set([...pairs, ...toWells.filter((pair) => !nodes.includes(pair.split(' ')[1]))]),
  ].flatMap((pair): SpiceDefect[] => {
    const [first, second] = pair.split(' ');
    return isRail(first) && isRail(second) ? [] : [{ type: 'short', nodes: [first, second], ohms }];
  });
  const opens = cell.devices.flatMap(([transistor]) =>
    TERMINALS.map((terminal): SpiceDefect => {
      const trappedVolts = random.pick([0, SUPPLY_VOLTS / 2, SUPPLY_VOLTS]);
      return { type: 'open', transistor, terminals: [terminal], trappedVolts };
    }),
  );
  return random.pick([...shorts, ...opens]);
}

function linesOf(library: SpiceLibrary, { cell, inputs, defect, bias }: Situation, id: string): string[] {
  const { ports, devices } = library.cell(cell);
  const own = nodesOf({ ports, devices });
  const railAt = (level: number): string => (level ? 'vdd' : '0');
  const nameOf = (node: string): string => {
    const input = inputs[node];
    if (isRail(node)) return railAt(Number(SUPPLIES.test(node)));
    return typeof input === 'number' ? railAt(input) : `${id}_${own.indexOf(node)}`;
  };
  const lines = devices.flatMap(([name, ...words]) => {
    const nodes = words.slice(0, 4).map(nameOf);
    const more: string[] = [];
    if (defect?.type === 'open' && defect.transistor === name) {
      nodes[TERMINALS.indexOf(defect.terminals[0])] = `${id}_cut`;
      if (defect.terminals[0] === 'gate') more.push(`v${id} ${id}_cut 0 ${defect.trappedVolts}`);
    }
    return [`m${id}_${name} ${[...nodes, ...words.slice(4)].join(' ')}`, ...more];
  });
  if (defect?.type === 'short') lines.push(`r${id} ${defect.nodes.map(nameOf).join(' ')} ${defect.ohms}`);
  for (const [pin, driver] of Object.entries(inputs)) {
    if (typeof driver === 'number') continue;
    const output = `${id}${pin}_${nodesOf(library.cell(driver.cell)).indexOf(driver.output)}`;
    lines.push(...linesOf(library, driver, `${id}${pin}`), `v${id}${pin} ${output} ${nameOf(pin)} 0`);
  }
  const wires = own.filter((node) => ports.includes(node) || devices.some((words) => words[2] === node));
  for (const node of bias === undefined ? [] : wires)
    lines.push(`r${id}_${own.indexOf(node)} ${nameOf(node)} ${railAt(bias ?? 0)} ${BIAS_OHMS}`);
  return lines;
}

/** For each situation: the cell's nodes, as fractions of the supply. Rails and ideal inputs are left out. */
export function solveInNgspice(
  library: SpiceLibrary,
  situations: readonly Situation[],
): Record<string, number>[] {
  const deck = [
    'cells',
    library.models,
    `vdd vdd 0 ${SUPPLY_VOLTS}`,
    ...situations.flatMap((situation, index) => linesOf(library, situation, `s${index}`)),
    '.control\nset num_threads=1\nop\nprint allv\nquit\n.endc\n.end\n',
  ];
  const folder = mkdtempSync(join(tmpdir(), 'faultline-ngspice-'));
  try {
    writeFileSync(join(folder, 'deck.sp'), deck.join('\n'));
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' } as const;
    const printed = execFileSync('ngspice', ['-n', '-b', 'deck.sp'], options);
    const volts = new Map(
      [...printed.matchAll(/^(s\d+_\d+) = (\S+)/gm)].map(([, node, value]) => [node, Number(value)]),
    );
    if (volts.size === 0) throw new Error(`ngspice found no operating point.\n${printed.slice(-500)}`);
    return situations.map(({ cell }, index) =>
      Object.fromEntries(
        nodesOf(library.cell(cell)).flatMap((node, at) => {
          const value = volts.get(`s${index}_${at}`);
          return value === undefined ? [] : [[node, value / SUPPLY_VOLTS]];
        }),
      ),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
