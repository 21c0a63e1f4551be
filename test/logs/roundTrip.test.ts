import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasError } from '../../server/src/formats/problems.ts';
import { WRITTEN_FORMATS, writeCurrentLog, writeLogs } from '../../server/src/patterns/logs/writeLog.ts';
import { expectedAt } from '../../server/src/patterns/testerBits.ts';
import { damaged } from '../support/damage.ts';
import { program, programOf, read, SAMPLES, stilText } from './fixture.ts';
import { stdfSample } from './stdfFile.ts';

const PROGRAMS = {
  plain: program,
  'with a chain section': programOf(
    stilText({ label: (p) => (p < 2 ? `"chain_pattern ${p}":` : `"pattern ${p - 2}":`) }),
  ),
  'with odometers': programOf(
    stilText({ label: () => '', marks: (p) => [`"1.1.1.2.${p}.3":`, `"1.1.1.2.${p}.4":`] }),
  ),
  'measuring twice': programOf(stilText().replace('V { po=##; ck=P; }', 'V { po=##; } V { ck=P; }')),
};
const SCAN_FORMATS = WRITTEN_FORMATS.filter((format) => format !== 'course');

const comparesOf = (program) =>
  Array.from({ length: program.cycles }, (_, cycle) =>
    program.signals.map((_, signal) => ({ cycle, signal })),
  )
    .flat()
    .filter((bit) => expectedAt(program, bit) !== undefined);
const isIn = (ranges, { cycle, signal }) =>
  ranges.some(
    (range) => cycle >= range.firstCycle && cycle < range.endCycle && (range.signal ?? signal) === signal,
  );

describe.each(Object.entries(PROGRAMS))('a program %s', (_, program) => {
  const compares = comparesOf(program);
  const range = fc.record({
    firstCycle: fc.nat(program.cycles - 1),
    endCycle: fc.constant(program.cycles),
    signal: fc.constantFrom(undefined, 4, 5, 6),
  });

  test.each(SCAN_FORMATS)('keeps its failures through %s, and no unknown bit becomes a pass', (format) => {
    const property = fc.property(
      fc.subarray(compares, { minLength: 1 }),
      fc.array(range, { maxLength: 2 }),
      (failures, unrecorded) => {
        const [text] = writeLogs([{ runs: [{ program, failures, unrecorded }] }], format);
        const [{ results, problems }] = read(text, [{ program }]);
        expect(hasError(problems)).toBe(false);
        expect(results[0].failures).toMatchObject(failures);
        const passed = compares.filter((bit) => !failures.includes(bit) && !isIn(results[0].unrecorded, bit));
        expect(passed.filter((bit) => isIn(unrecorded, bit))).toEqual([]);
        if (unrecorded.length === 0) expect(results[0].unrecorded).toEqual([]);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 60 });
  });
});

test.each(SCAN_FORMATS.filter((format) => format !== 'cpp'))(
  'dies and their tests come back from %s',
  (format) => {
    const programs = [program, programOf(stilText(), '/p/second test.stil')];
    const compares = comparesOf(program);
    const dies = [
      { lot: '=A, "B"', wafer: '7', x: -1, y: 2 },
      { lot: 'L', id: 'é 5' },
    ].map((identity, die) => ({
      identity,
      runs: programs.map((program, test) => ({
        program,
        failures: compares.slice(die, die + 2 * test),
        unrecorded: [],
      })),
    }));
    const back = writeLogs(dies, format).flatMap((text) =>
      read(
        text,
        programs.map((program) => ({ program })),
      ),
    );
    expect(back).toMatchObject(
      dies.map(({ identity, runs }) => ({
        identity,
        problems: [],
        results: runs.map(({ failures }, test) => ({ test, failures })),
      })),
    );
  },
);

test('CSV keeps a name from running as a formula', () => {
  const [text] = writeLogs(
    [{ identity: { lot: '=1+1', x: -1 }, runs: [{ program, failures: [], unrecorded: [] }] }],
    'csv',
  );
  expect(text).toBe("lot,x,pattern,pin\n'=1+1,-1,,\n");
});

test('supply currents come back', () => {
  const sectioned = PROGRAMS['with a chain section'];
  const text = writeCurrentLog([{ runs: [{ program: sectioned, failing: [1, 3], passing: [0, 5] }] }]);
  expect(read(text, [{ program: sectioned, measures: 'iddq' }])[0].currents).toMatchObject([
    { failing: [1, 3], passing: [0, 5] },
  ]);
});

test.each([
  ...Object.entries(SAMPLES),
  ['course', "vector[1] y expect H, observe L # T'0000'\n"],
  ['currents', 'pattern;current (uA);limit\n0;1,5;10\n1;2 mA;10\n'],
  ['stdf', stdfSample()],
])('damaged %s gives a die or a message, and only compared bits', (_, sample) => {
  const property = fc.property(damaged(sample), (bytes) => {
    const dies = read(bytes, [{}, { measures: 'iddq' }]);
    expect(dies.length).toBeGreaterThan(0);
    for (const { results, problems } of dies) {
      expect(problems.filter(({ line, message }) => !(line >= 1) || /undefined|NaN/.test(message))).toEqual(
        [],
      );
      expect(results.flatMap(({ failures }) => failures).filter((bit) => !expectedAt(program, bit))).toEqual(
        [],
      );
    }
  });
  fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 150) });
});
