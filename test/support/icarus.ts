/** Plays the tester's part against Icarus Verilog: an oracle that shares no simulation code with Faultline. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inTesterOrder, type TesterBit } from '../../server/src/patterns/die.ts';
import type { Signal, TesterProgram, Waveform } from '../../server/src/patterns/program.ts';
import { injectDefects, type VerilogDefect } from './icarusDefects.ts';

export const hasIcarus = spawnSync('iverilog', ['-h']).error === undefined;

export interface IcarusRun {
  /** The text of the netlist and of its cells' models. */
  readonly verilog: string;
  readonly top: string;
  readonly program: TesterProgram;
  readonly defects?: readonly VerilogDefect[];
  /** Stops before this cycle. */
  readonly endCycle?: number;
}

export interface Reading extends TesterBit {
  readonly expected: '0' | '1' | 'Z';
  readonly level: '0' | '1' | 'X' | 'Z';
}

/** What the design shows at every compare of the program, in tester order. */
export function replayInIcarus(run: IcarusRun): Reading[] {
  const { design, bench } = injectDefects(run.verilog, run.top, run.defects ?? []);
  const moments = stimulusOf(run.program, run.endCycle ?? run.program.cycles);
  const strobes = moments.map(({ compares }) => compares).filter(({ length }) => length > 0);
  const lines = moments.map(
    ({ waitPs, compares, startsLoad, levels }) =>
      `${waitPs} ${Number(compares.length > 0)} ${Number(startsLoad)} ${levels}`,
  );
  const folder = mkdtempSync(join(tmpdir(), 'faultline-icarus-'));
  try {
    writeFileSync(join(folder, 'design.v'), `\`timescale 1ns/1ps\n${design}`);
    writeFileSync(join(folder, 'bench.v'), testbench(run.top, run.program.signals, bench));
    writeFileSync(join(folder, 'stimulus.txt'), `${lines.join('\n')}\n`);
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30, stdio: 'pipe' } as const;
    execFileSync('iverilog', ['-o', 'bench.vvp', '-s', 'tester', 'design.v', 'bench.v'], options);
    const shown = execFileSync('vvp', ['-n', 'bench.vvp'], options).match(/(?<=^pins ).*/gm) ?? [];
    if (shown.length !== strobes.length) throw new Error('Icarus stopped before the end of the program.');
    const readings = strobes.flatMap((compares, index) =>
      compares.map((bit) => ({ ...bit, level: shown[index][bit.signal].toUpperCase() as Reading['level'] })),
    );
    return readings.sort(inTesterOrder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The compares that a tester would log. One that Icarus leaves at X is not among them. */
export const failuresInIcarus = (run: IcarusRun): Reading[] =>
  replayInIcarus(run).filter(({ level, expected }) => level !== expected && level !== 'X');

type Compare = Omit<Reading, 'level'>;

/** The tester waits, strobes, and then drives. */
interface Moment {
  readonly waitPs: number;
  readonly compares: readonly Compare[];
  readonly startsLoad: boolean;
  /** A character for each signal. */
  readonly levels: string;
}

export function stimulusOf(program: TesterProgram, endCycle: number): Moment[] {
  const moments: Moment[] = [];
  const levels: string[] = program.signals.map(({ direction }) => (direction === 'input' ? 'X' : 'Z'));
  const loadCycles = new Set(program.patterns.map(({ firstStep }) => program.steps[firstStep].firstCycle));
  // The first drive waits until every process of the design is listening.
  let [nowPs, startPs] = [0, 1000];
  for (const { firstCycle, cycles, table, characters, streams } of program.steps) {
    const { periodNs, waveforms } = program.tables[table];
    for (let cycle = firstCycle; cycle < Math.min(endCycle, firstCycle + cycles); cycle++) {
      const codes = Uint8Array.from(characters);
      for (const stream of streams) codes[stream.signal] = stream.characters[cycle - firstCycle];
      const active = Array.from(codes, (code, signal): Waveform => waveforms[signal][code] ?? { drives: [] });
      const events = active.flatMap(({ drives, strobe }) => (strobe ? [...drives, strobe] : drives));
      for (const timeNs of [...new Set([0, ...events.map((event) => event.timeNs)])].sort((a, b) => a - b)) {
        const compares: Compare[] = [];
        active.forEach(({ drives, strobe }, signal) => {
          if (strobe?.timeNs === timeNs) compares.push({ cycle, signal, expected: strobe.level });
          levels[signal] = drives.find((drive) => drive.timeNs === timeNs)?.level ?? levels[signal];
        });
        const atPs = startPs + Math.round(1000 * timeNs);
        const startsLoad = timeNs === 0 && loadCycles.has(cycle);
        moments.push({ waitPs: atPs - nowPs, compares, startsLoad, levels: levels.join('') });
        nowPs = atPs;
      }
      startPs += Math.round(1000 * periodNs);
    }
  }
  return moments;
}

/** Signals named `bus[n]` are gathered into their port, highest index first. */
function portConnections(signals: readonly Signal[]): string {
  const ports = new Map<string, { bit: number; wire: string }[]>();
  signals.forEach(({ name }, index) => {
    const [, port, bit = '0'] = /^(.*?)(?:\[(\d+)\])?$/.exec(name) as RegExpExecArray;
    ports.set(port, [...(ports.get(port) ?? []), { bit: Number(bit), wire: `pin${index}` }]);
  });
  const connections = [...ports].map(([port, bits]) => {
    const wires = bits.sort((a, b) => b.bit - a.bit).map(({ wire }) => wire);
    return `.\\${port} (${wires.length > 1 ? `{${wires.join(', ')}}` : wires[0]})`;
  });
  return connections.join(', ');
}

function testbench(top: string, signals: readonly Signal[], defects: string): string {
  const pins = signals.map((_, index) => `pin${index}`);
  const drivers = signals.map(({ direction }, index) =>
    direction === 'output' ? '' : `assign pin${index} = driven[${index}];`,
  );
  return `\`timescale 1ps/1ps
module tester;
  reg [0:${signals.length - 1}] driven, levels;
  reg [63:0] pause;
  integer file, strobes, starts_load;
  event next_pattern;
  wire ${pins.join(', ')};
  ${drivers.join(' ')}
  \\${top} dut (${portConnections(signals)});
  ${defects}
  initial begin
    file = $fopen("stimulus.txt", "r");
    while ($fscanf(file, "%d %d %d %b", pause, strobes, starts_load, levels) == 4) begin
      #pause;
      if (strobes) $display("pins %b", {${pins.join(', ')}});
      if (starts_load) -> next_pattern;
      driven = levels;
    end
    $finish;
  end
endmodule
`;
}
