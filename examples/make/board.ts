/** Runs the stages of a functional test in Icarus Verilog, as a board would. */
import type { Circuit } from '../../server/src/design/circuit.ts';
import { plainProgram } from '../../server/src/patterns/plainProgram.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { type Reading, replayInIcarus } from '../../test/support/icarus.ts';
import type { VerilogDefect } from '../../test/support/icarusDefects.ts';

/** The value of each input or bus in one cycle; 0 where none is given. */
export type Cycle = Readonly<Record<string, number>>;

export interface BoardStage {
  readonly name: string;
  /** Brings the design to a known state. These cycles are not part of the stage. */
  readonly setUp: readonly Cycle[];
  readonly cycles: readonly Cycle[];
  /** The output buses that it compares. */
  readonly checks: readonly string[];
}

export interface Chip {
  readonly circuit: Circuit;
  /** The netlist and its cells' models. Its clock is `clk`. */
  readonly verilog: string;
}

const busOf = (pin: string): string => pin.replace(/\[\d+\]$/, '');

export class BoardTest {
  readonly program: TesterProgram;
  /** By stage: its first cycle, and the one after its last. */
  readonly spans: readonly (readonly [number, number])[];
  private good: Reading[] | undefined;

  constructor(
    private readonly chip: Chip,
    readonly stages: readonly BoardStage[],
  ) {
    const inputs = chip.circuit.ports.filter(({ direction }) => direction === 'input');
    const level = (pin: string, cycle: Cycle): string | number =>
      pin === 'clk' ? 'P' : ((cycle[busOf(pin)] ?? 0) >> Number(/\[(\d+)\]$/.exec(pin)?.[1] ?? 0)) & 1;
    const vectors = stages
      .flatMap(({ setUp, cycles }) => [...setUp, ...cycles])
      .map((cycle) => ({ bits: inputs.map(({ name }) => level(name, cycle)).join(''), line: 1 }));
    this.program = plainProgram('board', chip.circuit, vectors);
    let end = 0;
    this.spans = stages.map(({ setUp, cycles }) => {
      end += setUp.length + cycles.length;
      return [end - cycles.length, end];
    });
  }

  /** Has Icarus write a trace of the good design. A depth of 1 leaves out the blocks' insides, and 0 takes everything. */
  writeTrace(file: string, depth: number): void {
    const top = this.chip.circuit.scopes[0].module;
    const dump = `initial begin $dumpfile(${JSON.stringify(file)}); $dumpvars(${depth}, tester.dut); end\n`;
    const end = new RegExp(`(?<=\\bmodule ${top}\\b(?:(?!endmodule)[^])*)endmodule`);
    this.good = this.run(
      [],
      this.chip.verilog.replace(end, () => `${dump}endmodule`),
    );
  }

  /** By stage: whether any output that it checks differs from the good design's. */
  failures(defect: VerilogDefect): boolean[] {
    const good = this.good ?? this.run([]);
    this.good = good;
    const wrong = this.run([defect]).filter(({ level }, index) => (level + good[index].level).match(/01|10/));
    return this.stages.map(({ checks }, stage) => {
      const [start, end] = this.spans[stage];
      return wrong.some(
        ({ cycle, signal }) =>
          cycle >= start && cycle < end && checks.includes(busOf(this.program.signals[signal].name)),
      );
    });
  }

  /** What `faultline functional rank` reads. */
  table(failures: readonly boolean[]): string {
    const rows = this.stages.map(({ name, checks }, stage) => [
      name,
      ...this.spans[stage],
      failures[stage] ? 'fail' : 'pass',
      checks.join(' '),
    ]);
    return `${['stage,start,end,result,checks', ...rows].join('\n')}\n`;
  }

  private run(defects: readonly VerilogDefect[], verilog = this.chip.verilog): Reading[] {
    return replayInIcarus({
      verilog,
      top: this.chip.circuit.scopes[0].module,
      program: this.program,
      defects,
    });
  }
}
