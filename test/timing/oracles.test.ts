/** The example's timing against Icarus Verilog and OpenSTA. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { slackAt } from '../../server/src/design/delays/staticTiming.ts';
import { endpointName } from '../../server/src/design/delays/timingGraph.ts';
import {
  cellOf,
  driverOf,
  findInstance,
  findPin,
  instanceName,
  pinName,
} from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import { toNs, toTicks } from '../../server/src/formats/sdf/entries.ts';
import { textOf } from '../../server/src/formats/source.ts';
import { cycleOfStep } from '../../server/src/patterns/testerBits.ts';
import { instanceTiming } from '../../server/src/simulation/timing/instanceTiming.ts';
import { patternWaveforms } from '../../server/src/simulation/timing/view.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { hasIcarus, replayInIcarus } from '../support/icarus.ts';
import { timedVerilog } from '../support/timedIcarus.ts';
import { examplePath, withDelays } from './support.ts';

const hasOpenSta = spawnSync('sta', ['-version']).error === undefined;
const text = (file) => textOf(readSource(examplePath(file)).value.bytes);
const loaded = loadProject(examplePath('faultline.json')).value;
const { circuit } = loaded;
const PERIOD_NS = loaded.project.tests[1].capturePeriodNs;

// The example has no layout, so its wires are given delays here.
const random = new Random(5);
const wire = () => `(${(random.below(15) / 1000).toFixed(3)})`;
const sdf = text('datapath.sdf.gz').replace(
  /(\(INTERCONNECT \S+ \S+) .*/g,
  (_, entry) => `${entry} ${wire()} ${wire()})`,
);
const { timing } = withDelays(loaded, sdf, { periodsNs: [undefined, PERIOD_NS] });
const { graph, clockTree } = timing.design;

test.skipIf(!hasIcarus)(
  'every edge of every net is where Icarus has it, with two delays injected',
  { timeout: 120_000 },
  () => {
    const PATTERNS = 6;
    const { program, model } = loaded.tests[1];
    const edgeFile = join(folderWith(), 'edges.txt');
    const injected = [
      { kind: 'small-delay', pin: 'operands/a3_reg/Q', edge: 'fall', sizeNs: 0.111 },
      { kind: 'small-delay', pin: 'crc/u_next3/A', edge: 'rise', sizeNs: 0.222 },
    ];
    const defects = injected.map(({ pin: name, ...defect }) => {
      const pin = findPin(circuit, name);
      return { ...defect, site: { net: circuit.pins.net[pin], ...(name.endsWith('Q') ? {} : { pin }) } };
    });
    const patterns = [...model.blocks.find(({ launch }) => launch === 'capture').pattern].slice(0, PATTERNS);
    const chip = { models: text('cells.v'), netlist: text('datapath.v'), sdf, top: 'datapath' };
    const verilog = timedVerilog({ ...chip, check: 'setup', defects: injected, edgeFile });
    replayInIcarus({
      verilog,
      top: 'datapath',
      program,
      endCycle: cycleOfStep(program, program.patterns[patterns.at(-1) + 1].ownStep),
    });

    const edges = new Map();
    for (const [, path, time] of readFileSync(edgeFile, 'utf8').matchAll(/^tester\.dut\.(\S+) (\S+)$/gm)) {
      const name = path.replaceAll('.', '/');
      if (!edges.has(name)) edges.set(name, []);
      edges.get(name).push(Number(time));
    }
    const reference = 'crc/remainder6_reg';
    const clocks = edges.get(`${reference}:clock`);
    const launches = clocks.filter((time, index) => clocks[index + 1] - time < 2 * PERIOD_NS);
    const block = model.blocks.find(({ launch }) => launch === 'capture');
    const nets = [...graph.net.subarray(1, graph.firstEndpoint)].filter((net) => {
      const driver = driverOf(circuit, net);
      return (
        driver >= 0 &&
        cellOf(circuit, driver).name !== 'CLKBUF' &&
        block.captureNode[circuit.nets.node[net]] >= 0
      );
    });
    const seen = { glitches: 0, delayed: 0 };
    patterns.forEach((pattern, index) => {
      const zero = launches[index] - toNs(clockTree.arrival.get(findInstance(circuit, reference)));
      const { traces } = patternWaveforms(timing, defects, 1, pattern, nets);
      const [ours, theirs] = [{}, {}];
      nets.forEach((net, at) => {
        const name = instanceName(circuit, driverOf(circuit, net));
        const { good, faulty } = traces[at];
        ours[name] = faulty.edgesNs
          .filter((time) => time < PERIOD_NS)
          .map((time) => time.toFixed(3))
          .join(' ');
        theirs[name] = (edges.get(name) ?? [])
          .filter((time) => time > zero && time < zero + PERIOD_NS)
          .map((time) => (time - zero).toFixed(3))
          .join(' ');
        seen.glitches += Number(faulty.edgesNs.length > 1);
        seen.delayed += Number(`${good.edgesNs}` !== `${faulty.edgesNs}`);
      });
      expect(ours).toEqual(theirs);
    });
    expect(nets.length).toBeGreaterThan(1200);
    expect(Math.min(seen.glitches, 10 * seen.delayed)).toBeGreaterThan(50);
  },
);

test.skipIf(!hasOpenSta)(
  "the slack of every cell and every endpoint is OpenSTA's",
  { timeout: 60_000 },
  () => {
    const script = `read_liberty cells.lib
    read_verilog {${examplePath('datapath.v')}}
    link_design datapath
    read_sdf delays.sdf
    create_clock -name clk -period ${PERIOD_NS} [get_ports clk]
    set_propagated_clock clk
    foreach port [all_inputs] {
      if {[get_full_name $port] != "clk"} { set_input_delay -clock clk ${toNs(clockTree.latency)} $port }
    }
    foreach pin [get_pins -hierarchical *] {
      if {[$pin is_hierarchical]} continue
      set vertex [lindex [$pin vertices] 0]
      puts "slack [get_full_name $pin] [lindex [$vertex slacks rise] 1] [lindex [$vertex slacks fall] 1]"
    }`;
    // The library calls a multiplexer's data pins non-unate. Faultline reads the sense from the function, and so must OpenSTA.
    const library = text('cells.lib').replace(/cell \(MUX2\).*?related_pin : "?S/s, (cell) =>
      cell.replaceAll('non_unate', 'positive_unate'),
    );
    const cwd = folderWith({ 'cells.lib': library, 'delays.sdf': sdf, 'slacks.tcl': `${script}\n` });
    const output = execFileSync('sta', ['-no_splash', '-exit', 'slacks.tcl'], { cwd, encoding: 'utf8' });
    const theirs = new Map(
      [...output.matchAll(/^slack (\S+) (.*)$/gm)].map(([, pin, seconds]) => [
        pin,
        1e9 * Math.min(...seconds.trim().split(/\s+/)),
      ]),
    );

    const ours = graph.endpoints.flatMap((endpoint, index) =>
      endpoint.pin === undefined
        ? []
        : [
            [
              endpointName(circuit, endpoint),
              toNs(slackAt(timing.paths, graph.firstEndpoint + index, toTicks(PERIOD_NS))),
            ],
          ],
    );
    for (const net of graph.net.subarray(graph.firstLogic, graph.firstEndpoint)) {
      const { slackNs } = instanceTiming(timing, driverOf(circuit, net));
      if (slackNs !== undefined) ours.push([pinName(circuit, circuit.nets.driver[net]), slackNs]);
    }
    expect(ours.length).toBeGreaterThan(1700);
    const differing = ours.filter(([pin, slack]) => !(Math.abs(slack - theirs.get(pin)) < 0.0006));
    expect(differing.slice(0, 10).map(([pin, slack]) => `${pin}: ${slack}, not ${theirs.get(pin)}`)).toEqual(
      [],
    );
  },
);
