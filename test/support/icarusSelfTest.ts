/** Runs a combinational design's self-test in Icarus Verilog, with an LFSR written from the manual alone. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The keys of the file that `faultline selftest monitors` writes. */
export interface StoredPlan {
  readonly polynomial: string;
  readonly startStates: readonly string[];
  readonly vectors: readonly number[];
  readonly inputs: readonly string[];
  readonly monitors: readonly { readonly forbids: readonly { readonly output: string }[] }[];
}

export interface SelfTestRun {
  /** The design, its cells' models and the monitors. */
  readonly verilog: string;
  readonly top: string;
  readonly plan: StoredPlan;
  /** A net of the top module. */
  readonly stuck?: { readonly net: string; readonly value: 0 | 1 };
}

function testbench({ top, plan, stuck }: SelfTestRun): string {
  const [degree, ...taps] = plan.polynomial
    .split('+')
    .map((term) => Number({ 1: 0, x: 1 }[term] ?? term.slice(2)));
  const outputs = new Set(plan.monitors.flatMap(({ forbids }) => forbids.map(({ output }) => output)));
  const runs = plan.startStates.map(
    (state, index) => `state = ${degree}'b${state}; repeat (${plan.vectors[index]}) apply;`,
  );
  return `module tester;
  reg [0:${degree - 1}] state;
  reg [0:${plan.inputs.length - 1}] shifted, inputs;
  integer vector = 0, at;
  wire [${plan.monitors.length - 1}:0] violations;
  ${top} dut ();
  ${plan.inputs.map((name, index) => `assign dut.${name} = inputs[${index}];`).join('\n  ')}
  ${top}_monitors monitors (.selftest_valid(1'b1), .selftest_vector(vector), .selftest_violations(violations),
    ${[...outputs].map((name) => `.\\${name} (dut.${name})`).join(', ')});
  task apply;
    begin
      repeat (${plan.inputs.length}) {shifted, state} = {shifted, state, ${taps.map((tap) => `state[${tap}]`).join(' ^ ')}};
      inputs = shifted;
      #1 if (violations !== 0)
        for (at = 0; at < ${plan.monitors.length}; at = at + 1)
          if (violations[at] !== 0) $display("record %0d,monitor%0d", vector, at);
      vector = vector + 1;
    end
  endtask
  initial begin
    ${stuck ? `force dut.${stuck.net} = ${stuck.value};` : ''}
    ${runs.join('\n    ')}
    $display("done");
  end
endmodule
`;
}

/** The log of violations, as CSV. A monitor at X counts as violated. */
export function violationsInIcarus(run: SelfTestRun): string {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-icarus-'));
  try {
    writeFileSync(join(folder, 'all.v'), `${run.verilog}\n${testbench(run)}`);
    const options = { cwd: folder, encoding: 'utf8', stdio: 'pipe' } as const;
    execFileSync('iverilog', ['-o', 'bench.vvp', '-s', 'tester', 'all.v'], options);
    const shown = execFileSync('vvp', ['-n', 'bench.vvp'], options);
    if (!shown.includes('done')) throw new Error('Icarus stopped before the end of the self-test.');
    return `${['vector,monitor', ...(shown.match(/(?<=^record ).*/gm) ?? [])].join('\n')}\n`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
