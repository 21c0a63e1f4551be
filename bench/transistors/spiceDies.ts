/** Dies of c5315 in sky130 cells, whose defects are solved in ngspice with the foundry's models and the real drivers. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { NONE } from '../../server/src/design/circuit.ts';
import {
  cellOf,
  cellPinOf,
  driverOf,
  instanceName,
  netName,
  pinsOf,
} from '../../server/src/design/lookup.ts';
import { siteIndexOf } from '../../server/src/diagnosis/evidence/siteIndex.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { TesterBit } from '../../server/src/patterns/die.ts';
import { settledLiteral } from '../../server/src/simulation/blocks/sites.ts';
import type { Defect, Site } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import {
  type Driver,
  randomDefect,
  type Situation,
  type SpiceDefect,
  sky130Library,
  solveInNgspice,
} from '../../test/support/ngspice.ts';
import { corpusPath, loadOrFail, scratchFolder, writeProject } from '../support.ts';

const PATTERNS = 200;
const BUFFER = 'sky130_fd_sc_hd__buf_1';
/** A bridge is solved as a short between the inputs of this cell, which draws no current from them. */
const PROBE = 'sky130_fd_sc_hd__nand2_1';
/** Each pin's threshold is drawn from this range, as a fraction of the supply. */
const THRESHOLDS = [0.39, 0.51];

export interface SpiceDie {
  readonly failures: readonly TesterBit[];
  /** The output and any shorted input, or the two nets of a bridge. */
  readonly nets: readonly string[];
  readonly instance?: string;
  readonly defect: SpiceDefect;
}

const corpusText = (name: string): string =>
  gunzipSync(readFileSync(corpusPath(`sky130/${name}.gz`))).toString();

export function loadC5315(): ReturnType<typeof loadOrFail> {
  const [netlist, libraries, spice] = ['c5315.v', 'sky130hd_tt.lib', 'sky130_hd.spice'].map((name) =>
    corpusPath(`sky130/${name}.gz`),
  );
  const { ports } = loadOrFail(writeProject({ netlist, libraries })).circuit;
  const random = new Random(1);
  const pattern = (): string =>
    `T'${ports.map(({ direction }) => (direction === 'input' ? random.below(2) : '')).join('')}'\n`;
  const folder = scratchFolder();
  writeFileSync(join(folder, 'random.ptn'), Array.from({ length: PATTERNS }, pattern).join(''));
  return loadOrFail(writeProject({ netlist, libraries, spice, tests: [{ patterns: 'random.ptn' }] }, folder));
}

export class SpiceDies {
  private readonly library = sky130Library(
    corpusText('sky130_hd.spice'),
    corpusText('sky130_devices_tt.spice'),
  );
  private readonly patterns = Array.from({ length: PATTERNS }, (_, pattern) => pattern);

  constructor(
    private readonly subject: Subject,
    private readonly random: Random,
  ) {}

  /** Undefined when the defect fails no bit. */
  insideCell(): SpiceDie | undefined {
    const { circuit } = this.subject;
    const instance = this.random.below(circuit.instances.count);
    const cell = cellOf(circuit, instance).name;
    const defect = randomDefect(this.library.cell(cell), this.random);
    const isShorted = (pin: number): boolean =>
      defect.type === 'short' && defect.nodes.includes(cellPinOf(circuit, pin).name);
    const inputs = pinsOf(circuit, instance, 'input');
    const situationIn = (pattern: number): Situation => {
      const drive = (pin: number): number | Driver =>
        isShorted(pin)
          ? this.driverOf(circuit.pins.net[pin], pattern)
          : this.level(circuit.pins.net[pin], pattern);
      return {
        cell,
        defect,
        inputs: Object.fromEntries(inputs.map((pin) => [cellPinOf(circuit, pin).name, drive(pin)])),
      };
    };
    const volts = defect.type === 'open' ? this.withMemory(situationIn) : this.solve(situationIn);
    const pins = [...pinsOf(circuit, instance, 'output'), ...inputs.filter(isShorted)];
    const nets = pins.map((pin) => ({ net: circuit.pins.net[pin], node: cellPinOf(circuit, pin).name }));
    return this.dieOf(defect, nets, volts, instance);
  }

  /** Of 100 Ω to 10 kΩ, between any two gates' outputs. Feedback is not followed. */
  bridge(): SpiceDie | undefined {
    const { circuit } = this.subject;
    const nets = ['A', 'B'].map((node) => {
      const [output] = pinsOf(circuit, this.random.below(circuit.instances.count), 'output');
      return { node, net: circuit.pins.net[output] };
    });
    const defect: SpiceDefect = {
      type: 'short',
      nodes: ['A', 'B'],
      ohms: 10 ** (2 + this.random.below(201) / 100),
    };
    const volts = this.solve((pattern) => ({
      cell: PROBE,
      defect,
      inputs: Object.fromEntries(nets.map(({ node, net }) => [node, this.driverOf(net, pattern)])),
    }));
    return this.dieOf(defect, nets, volts);
  }

  private level(net: number, pattern: number): number {
    const { circuit, tests } = this.subject;
    const { block = 0, lane = 0 } = tests[0].laneOf(pattern) ?? {};
    const simulator = tests[0].simulators[block];
    return simulator.level(settledLiteral(simulator.block, circuit.nets.node[net]), lane) & 1;
  }

  /** An input of the design is driven by a buffer. */
  private driverOf(net: number, pattern: number): Driver {
    const { circuit } = this.subject;
    const instance = driverOf(circuit, net);
    if (instance === NONE) return { cell: BUFFER, output: 'X', inputs: { A: this.level(net, pattern) } };
    const levels = pinsOf(circuit, instance, 'input').map((pin) => [
      cellPinOf(circuit, pin).name,
      this.level(circuit.pins.net[pin], pattern),
    ]);
    const output = cellPinOf(circuit, circuit.nets.driver[net]).name;
    return { cell: cellOf(circuit, instance).name, output, inputs: Object.fromEntries(levels) };
  }

  /** By pattern. */
  private solve(situationIn: (pattern: number) => Situation): Record<string, number>[] {
    const texts = this.patterns.map((pattern) => JSON.stringify(situationIn(pattern)));
    const distinct = [...new Set(texts)];
    const solved = solveInNgspice(
      this.library,
      distinct.map((text) => JSON.parse(text)),
    );
    return texts.map((text) => solved[distinct.indexOf(text)]);
  }

  /** A wire that follows the bias floats, and keeps the level of the pattern before. */
  private withMemory(situationIn: (pattern: number) => Situation): Record<string, number>[] {
    const [low, high] = [0, 1].map((bias) => this.solve((pattern) => ({ ...situationIn(pattern), bias })));
    const { ports, devices } = this.library.cell(situationIn(0).cell);
    const wires = [...devices.map((words) => words[2]), ...ports];
    const volts: Record<string, number>[] = [];
    for (const pattern of this.patterns) {
      const floating = wires.find((wire) => high[pattern][wire] - low[pattern][wire] > 0.5);
      volts.push((floating && volts[pattern - 1]?.[floating] > 0.5 ? high : low)[pattern]);
    }
    return volts;
  }

  private dieOf(
    defect: SpiceDefect,
    nets: readonly { net: number; node: string }[],
    volts: readonly Record<string, number>[],
    instance = NONE,
  ): SpiceDie | undefined {
    const { circuit } = this.subject;
    const sites = siteIndexOf(circuit);
    const isOwn = ({ net, pin = circuit.nets.readers[circuit.nets.readerStart[net]], port }: Site): boolean =>
      port === undefined && circuit.pins.instance[pin] === instance && circuit.pins.net[pin] === net;
    const misreads = nets.map(({ net, node }): Defect => {
      const branches = sites
        .branchesOf(net)
        .filter((site) => !isOwn(site))
        .map((site) => {
          const threshold = THRESHOLDS[0] + ((THRESHOLDS[1] - THRESHOLDS[0]) * this.random.below(101)) / 100;
          const wrong = this.patterns.filter(
            (pattern) => Number(volts[pattern][node] > threshold) !== this.level(net, pattern),
          );
          return { site, wrong: [wrong] };
        });
      return { kind: 'open', net, branches };
    });
    const failures = predictFailures(this.subject, misreads, 0);
    if (failures.length === 0) return undefined;
    const names = nets.map(({ net }) => netName(circuit, net));
    return {
      failures,
      defect,
      nets: names,
      instance: instance === NONE ? undefined : instanceName(circuit, instance),
    };
  }
}
