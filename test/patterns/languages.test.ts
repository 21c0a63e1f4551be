/** What each pattern language can say beyond the common test. */
import { describe, expect, test } from 'vitest';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { characterAt, expectedAt } from '../../server/src/patterns/testerBits.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { verify } from '../../server/src/simulation/goodCircuit/verify.ts';
import { trace } from '../stil/support.ts';
import { loadExample } from '../support/subjects.ts';
import { load } from './design.ts';
import { ASCII, WGL } from './forms.ts';
import { MODUS_SERIAL } from './modusFiles.ts';

function read(text, others = {}) {
  const openInclude = (name) =>
    name in others ? sourceFromText(name, others[name]) : { failure: 'it is absent' };
  return readProgram(sourceFromText('run.1.verilog', text), { openInclude });
}
function programOf(...given) {
  const { value, problems } = read(...given);
  expect(problems).toEqual([]);
  return value;
}
const firstProblem = (...given) =>
  read(...given).problems.map(({ line, message }) => `${line}: ${message}`)[0];
const numbers = ({ patterns }) => patterns.map(({ section, number }) => `${section} ${number}`);

describe('WGL', () => {
  const file = (rows) => `WAVEFORM t
    SIGNAL a : INPUT initialp[U]; n : input; io : bidir; y : output; END
    timeplate tp period 1us a := input[0ns:S]; n := input[0ns:P, 10 ns:C];
      io := input[0ns:S]; io := output[0ns:X, 40ns:Q'window]; y := output[40ns:Q]; end
    pattern main (a, n, io:I, io:O, y)\n${rows} end
    subroutine twice() repeat 2 vector(+, tp) := [0 0 - - x]; end
    END`;

  test('loops, calls, complements, repeated values and both sides of a bidirectional pin', () => {
    const program = programOf(
      file('vector(0, 0ns, tp) := [- 1 1 - 0]; loop 2 call twice(); vector(+) := [1 0 - 1 1]; end'),
    );
    expect(trace(program, ['a', 'n', 'io', 'y'])).toEqual({
      a: '1001001',
      n: '0111111',
      io: '1ZZHZZH',
      y: 'LXXHXXH',
    });
    expect(program.tables[0].periodNs).toBe(1000);
  });

  test('a chain test is a section of its own where the numbers start again', () => {
    const restarted = WGL.replace('{ Pattern 0 }', '{ Chain_test } { Pattern 0 }').replace(
      /\{ Pattern ([1-9]\d*) \}/g,
      (_, number) => `{ Scan_test } { Pattern ${number - 1} Cycle 5 }`,
    );
    expect(numbers(programOf(restarted)).slice(0, 3)).toEqual(['chain 0', 'scan 0', 'scan 1']);
    expect(numbers(programOf(WGL.replaceAll(/\{.*\}/g, ''))).slice(0, 2)).toEqual(['scan 0', 'scan 1']);
  });

  test.each([
    [file('vector(+, tp) := [0 0 0];'), '6: This row has 3 values for 5 columns.'],
    [file('vector(+, slow) := [0 0 - - 1];'), '6: There is no timeplate "slow".'],
    [file('vector(+, tp) := [0 0 - - H];'), '6: Expected one of the values 0, 1, X, Z and -'],
    [
      file('').replace('a : INPUT', 'a : input radix hex'),
      '2: Multiplexed signals and data that is not binary',
    ],
    [file('').replace('subroutine', 'macro'), '7: The WGL block "macro" is not read.'],
    [
      file('call twice();').replace('repeat 2', 'call twice();'),
      '7: These calls and loops nest over 200 deep.',
    ],
    [WGL.slice(0, -20), 'but the file ends. It may be cut off.'],
  ])('a fault is named with its line: %#', (text, message) => expect(firstProblem(text)).toContain(message));

  test('the vectors that reset a decompressor are found to belong to the load', () => {
    const { circuit, tests } = loadExample('compressed');
    const [{ program: stil, model }] = tests;
    const program = programOf(asWgl(stil));
    const built = buildTestModel(circuit, program);
    expect(program.steps.map(({ role }) => role)).toEqual(stil.steps.map(({ role }) => role));
    expect(verify(new SimulatedTest(program, built.value, 0)).check).toEqual(verify(tests[0]).check);
    expect([built.problems, built.value.chains]).toEqual([[], model.chains]);
  });

  /** Each channel is a chain of made-up cells, and every input keeps the timing of its pulse, if it has one. */
  function asWgl(program) {
    const { signals, steps, tables, chains } = program;
    const waveformAt = (step, signal, cycle) =>
      tables[step.table].waveforms[signal][characterAt(program, { cycle, signal })];
    const pulses = signals.map((_, signal) =>
      steps
        .map((step) => waveformAt(step, signal, step.firstCycle)?.drives ?? [])
        .find((drives) => drives.length === 3),
    );
    const value = (step, signal, cycle) => {
      if (signals[signal].direction === 'output') return expectedAt(program, { cycle, signal }) ?? 'X';
      const drives = waveformAt(step, signal, cycle)?.drives ?? [];
      return (drives[1] ?? drives[0])?.level ?? 'X';
    };
    const track = ({ name, direction }, signal) => {
      const off = pulses[signal]?.[0].level === '1' ? 'U' : 'D';
      const events = pulses[signal] ? `0ns:${off}, 45ns:S, 55ns:${off}` : '0ns:S';
      return `"${name}" := ${direction}[${direction === 'output' ? '40ns:Q' : events}];`;
    };
    const cellsOf = ({ name, length }) => Array.from({ length }, (_, cell) => `${name}_${cell}`);
    const states = [];
    const rows = steps.map((step, index) => {
      const row = `(+, tp) := [${signals.map((_, signal) => value(step, signal, step.firstCycle)).join('')}]`;
      if (step.role !== 'shift') return `repeat ${step.cycles} vector${row};`;
      const runs = chains.flatMap((chain) =>
        Object.entries({ input: chain.scanIn, output: chain.scanOut }).map(([side, signal]) => {
          const bits = cellsOf(chain).map((_, cell) => value(step, signal, step.firstCycle + cell));
          states.push(`${side}${index}${chain.name} := g${chain.name} (${bits.join('')});`);
          return `${side}[${chain.name}:${side}${index}${chain.name}]`;
        }),
      );
      return `scan${row}, ${runs.join(', ')};`;
    });
    const quoted = (signal) => `"${signals[signal].name}"`;
    return `waveform chip signal ${signals.map(({ name, direction }) => `"${name}" : ${direction};`).join(' ')} end
      scancell ${chains.map((chain) => `${cellsOf(chain).join('; ')}; g${chain.name} [${cellsOf(chain)}];`).join(' ')} end
      scanchain ${chains.map((chain) => `${chain.name} [${quoted(chain.scanIn)}, ${cellsOf(chain).reverse()}, ${quoted(chain.scanOut)}];`).join(' ')} end
      timeplate tp period 100ns ${signals.map(track).join(' ')} end
      scanstate ${states.join('\n')} end
      pattern main (${signals.map((_, signal) => quoted(signal))}) ${rows.join('\n')} end end`;
  }
});

describe('Tessent ASCII', () => {
  const PINS = 'declare input bus "PI" = "/ck", "/a", "/io"; declare output bus "PO" = "/y", "/io";';
  const eventsAt = (program, name, cycle) => {
    const signal = program.signals.findIndex((each) => each.name === name);
    const { drives, strobe } = program.tables[0].waveforms[signal][characterAt(program, { cycle, signal })];
    const events = [...drives, ...(strobe ? [{ ...strobe, level: `expect ${strobe.level}` }] : [])];
    return events.map(({ timeNs, level }) => `${level}@${timeNs}`).join(' ');
  };

  test('set-up runs first, and each pulse or new set of inputs takes a cycle', () => {
    const program = programOf(`SETUP = ${PINS} clock "/ck" = off_state = 0; end;
      procedure test_setup "start" = force "/a" 1 0; force "/ck" 1 1; force "/ck" 0 2; force "/a" 0 3; end; end;
      SCAN_TEST = pattern = 7 clock_sequential; force "PI" "011" 1; pulse "/ck" 2; pulse "/ck" 3;
      force "PI" "00Z" 4; measure "PO" "10" 5; pulse "/ck" 6; end;`);
    expect(trace(program, ['ck', 'a', 'io', 'y'])).toEqual({
      ck: 'P0PPP',
      a: '10110',
      io: 'ZZ11L',
      y: 'XXXXH',
    });
    expect(program.patterns).toMatchObject([{ number: 7, firstStep: 2, endStep: 5 }]);
  });

  test("FlexTest's cycle moves an undeclared clock with two forces, and measures after the edge", () => {
    const cycle = (number) =>
      `CYCLE = ${number}; force "PI" "01Z" 0; force "PI" "11Z" 1; measure "PO" "1X" 2;`;
    const program = programOf(
      `SETUP = TEST_CYCLE_WIDTH=2; ${PINS} END; CYCLE_TEST = PATTERN = 0; ${cycle(0)} ${cycle(1)} end;`,
    );
    expect([eventsAt(program, 'ck', 1), eventsAt(program, 'y', 1)]).toEqual(['0@0 1@45', 'expect 1@49']);
    expect(numbers(program)).toEqual(['scan 0', 'scan 1']);
  });

  test('a chain test counts apart, and procedures that differ are not overlapped', () => {
    const chainTest = `CHAIN_TEST = pattern = 0; apply "g_load" 0 = chain "c1" = "011"; chain "c2" = "X01"; end;
      apply "g_unload" 1 = chain "c1" = "100"; chain "c2" = "01X"; end; end; SCAN_TEST`;
    const overlapped = ASCII.replace('SCAN_TEST', chainTest);
    const apart = overlapped.replace('"g_unload" = force', '"g_unload" = force "/d[0]" 0 0; force');
    const [first, second] = [overlapped, apart].map((text) => load({ text }, 'text'));
    expect([first.problems, second.problems, second.value.checks]).toEqual([[], [], first.value.checks]);
    expect(numbers(first.value.tests[0].program).slice(0, 2)).toEqual(['chain 0', 'scan 0']);
    expect([first, second].map(({ value }) => value.tests[0].program.cycles)).toEqual([
      18 * 4 + 16,
      34 * 4 + 16,
    ]);
  });

  test.each([
    ['"XX', '"X', 'This event has 2 values for 3 pins.'],
    ['pulse "/ck"', 'pulse "/se"', '"se" is pulsed, but not declared as a clock.'],
    ['pulse "/ck"', 'toggle "/ck"', 'The event "toggle" is not read.'],
    ['scan_in = "/si1"', 'scan_in = "/edt/chain_in[0]"', 'If it lies inside the design'],
    ['force_sci "c2" 0;', '', 'Chain "c2" is given 2 bits, but this procedure does not load it.'],
    ['clock "/ck"', 'tie "/se" = 0; clock "/ck"', 'The statement "tie" is ignored.'],
  ])('%s written as %s is reported', (good, bad, message) =>
    expect(firstProblem(ASCII.replace(good, bad))).toContain(message),
  );
});

describe('Modus vectors', () => {
  const { 'run.1.verilog': vectors } = MODUS_SERIAL;

  test('repeats nest, a clock pulses until it is put back, and 000 stops', () => {
    const program = programOf(
      '900 1.1.1.1.1.1\n200 100000\n500 2\n400\n500 2\n202 1XX\n400\n501\n501\n200 000000\n400\n000\n400\n',
      MODUS_SERIAL,
    );
    const clock = program.steps.map(
      ({ characters }) => program.tables[0].waveforms[0][characters[0]].drives[1].level,
    );
    expect([clock.join(''), trace(program, ['y']).y]).toEqual(['1111110', 'XHHXHHX']);
  });

  test('an old testbench keeps its chains end to end in one register, read a thousand bits to a line', () => {
    const testbench = `module old; reg [1:3] stim_PIs;
      top chip ( .ck ( part_PIs[0001] ), .si ({ part_PIs[0003], part_PIs[0002] }), .so ({ part_POs[0002], part_POs[0001] }) );
      task sim_vector_file; case ( CMD )
        300: case ( MODENUM )
          1: begin r = $fscanf ( FID, "%b", stim_SLs[1:1000] ); r = $fscanf ( FID, "%b", stim_SLs[1001:1003] ); end
        endcase
        301: case ( MODENUM )
          1: begin r = $fscanf ( FID, "%b", resp_MLs[1:1000] ); r = $fscanf ( FID, "%b", resp_MLs[1001:1003] ); end
        endcase
      endcase endtask
      task test_cycle; #80; endtask
      task Scan_Sequence_FULLSCAN; for ( SCANCYCLE = 1; SCANCYCLE <= MAX; SCANCYCLE = SCANCYCLE + 1 ) begin
        part_PIs[0002] = stim_SLs[-997+SCANCYCLE]; part_PIs[0003] = stim_SLs[3+SCANCYCLE]; #8;
        if (part_POs[0001] !== resp_MLs[0+SCANCYCLE]) ; if (part_POs[0002] !== resp_MLs[3+SCANCYCLE]) ; #72;
      end endtask endmodule`;
    const bits = `011${'0'.repeat(997)}\n   100`;
    const text = `900 1.1.1.1.1.1\n300 1 ${bits}\n301 1 ${bits}\n600 1 2 1000\n`;
    const program = programOf(text, { 'mainsim.v': testbench });
    const seen = trace(program, ['si[0]', 'si[1]', 'so[0]', 'so[1]']);
    expect([
      seen['si[0]'].slice(-3),
      seen['si[1]'].slice(-4),
      seen['so[0]'].slice(0, 4),
      seen['so[1]'].slice(-3),
    ]).toEqual(['011', '0100', 'LHHX', 'HLL']);
    expect(program.chains.map(({ length }) => length)).toEqual([3, 1000]);
  });

  test.each([
    ['200 0XXXXX', '200 0XXXX', '4: This command has 5 bits, but the testbench reads 6.'],
    ['600 1 1 1', '600 1 7 1', '8: The testbench has no command "600 1 7".'],
    ['400', '500 2', '6: This repeat has no 501.'],
    ['203 Z', '203 1', '1: Floating outputs are not pulled to 1'],
  ])('%s written as %s is reported', (good, bad, message) =>
    expect(firstProblem(vectors.replace(good, bad), MODUS_SERIAL)).toContain(message),
  );

  test('a drive that is not understood is refused, at its line of the testbench', () => {
    const testbench = MODUS_SERIAL['run.mainsim.v'].replace('= stim_CIs [1]', '= ~stim_CIs [1]');
    const line = testbench.split('\n').findIndex((text) => text.includes('~stim_CIs')) + 1;
    expect(firstProblem(vectors, { 'run.mainsim.v': testbench })).toContain(
      `${line}: The value "~stim_CIs [1]" is not read`,
    );
  });
});
