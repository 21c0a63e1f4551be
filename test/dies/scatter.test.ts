/** A random lot, scattered over files, formats, tests and orders, against the diagnosis of each die made directly. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { indexDies, logsOfProject } from '../../server/src/workspace/dies/dieIndex.ts';
import { readDie } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { readProject } from '../../server/src/workspace/project/project.ts';
import { stdfBuilder } from '../logs/stdfFile.ts';
import { faultline, folderWith } from '../support/cli.ts';

const TESTS = ['cold', 'hot'];
const OUTPUTS = ['p', 'q', 'r'];
const GATES = {
  m: ['AND', 'a', 'b'],
  n: ['OR', 'c', 'd'],
  p: ['XOR', 'm', 'c'],
  q: ['AND', 'n', 'a'],
  r: ['XOR', 'n', 'b'],
};
const FUNCTIONS = { AND: (a, b) => a & b, OR: (a, b) => a | b, XOR: (a, b) => a ^ b };
const ROWS = [
  [0, 3, 5, 6, 9, 10, 12, 15],
  [1, 2, 4, 7, 8, 11, 13, 14],
].map((rows) => rows.map((row) => row.toString(2).padStart(4, '0')));

const PROJECT = {
  'logic.bench': [
    ...[...'abcd'].map((pin) => `INPUT(${pin})`),
    ...OUTPUTS.map((pin) => `OUTPUT(${pin})`),
    ...Object.entries(GATES).map(([net, [gate, ...inputs]]) => `${net} = ${gate}(${inputs})`),
  ].join('\n'),
  ...Object.fromEntries(
    TESTS.map((name, at) => [`${name}.ptn`, ROWS[at].map((row) => `T'${row}'\n`).join('')]),
  ),
  'faultline.json': {
    netlist: 'logic.bench',
    tests: TESTS.map((name) => ({ patterns: `${name}.ptn`, logs: [`${name}/**`, 'both/**'] })),
  },
};
const loaded = loadProject(folderWith(PROJECT)).value;

function simulate(row, stuck = {}) {
  const values = { ...Object.fromEntries([...row].map((bit, at) => ['abcd'[at], +bit])), ...stuck };
  for (const [net, [gate, a, b]] of Object.entries(GATES))
    values[net] ??= FUNCTIONS[gate](values[a], values[b]);
  return values;
}

const failuresOf = (test, stuck) =>
  ROWS[test].flatMap((row, cycle) => {
    const [good, bad] = [simulate(row), simulate(row, stuck)];
    return OUTPUTS.filter((pin) => good[pin] !== bad[pin]).map((pin) => ({ cycle, pin, value: good[pin] }));
  });

/** Each takes runs, of any dies, and whether the file must name their tests. */
const WRITERS = {
  tessent: (runs, isNamed) =>
    runs
      .flatMap(({ identity, test, failures }) => [
        'tracking_info_begin',
        ...Object.entries(identity).map((entry) => entry.join(' ')),
        'tracking_info_end',
        isNamed ? `test_suite_begin ${TESTS[test]}.ptn` : '',
        'scan_test',
        ...failures.map(({ cycle, pin, value }) => `${cycle} ${pin} ${'LH'[value]} ${'HL'[value]}`),
        'failure_file_end\n',
      ])
      .join('\n'),
  tetramax: (runs) =>
    runs
      .flatMap(({ identity, test, failures }) => [
        '.header',
        ...Object.entries(identity).map((entry) => entry.join(': ')),
        `.end_header\n.pattern_file_name ${TESTS[test]}`,
        ...failures.map(({ cycle, pin, value }) => `${cycle} ${pin} (exp=${value}, got=${1 - value})`),
      ])
      .join('\n'),
  csv(runs, isNamed, random) {
    const rows = runs.flatMap(({ identity: { lot, wafer, x, y }, test, failures }) => {
      const naming = [lot, wafer, x, y, ...(isNamed ? [TESTS[test]] : [])];
      return (failures.length > 0 ? failures : [{}]).map(({ cycle, pin }) => [...naming, cycle, pin]);
    });
    const isMerged = random.pick([true, false]);
    const ordered = isMerged ? rows : shuffled(rows, random);
    const repeats = (row, at, column) =>
      isMerged &&
      at > 0 &&
      column < 4 &&
      row.every((cell, left) => left > column || cell === ordered[at - 1][left]);
    const lines = ordered.map((row, at) => row.map((cell, column) => (repeats(row, at, column) ? '' : cell)));
    return [`lot,wafer,x,y,${isNamed ? 'test,' : ''}pattern,pin`, ...lines].join('\r\n');
  },
  stdf(runs, _, random) {
    const { file, pir, pmr, prr, psr, record, str } = stdfBuilder(random.pick([true, false]));
    const text = (value) => [value.length, ...Buffer.from(value)];
    return file(
      ...OUTPUTS.map((name, at) => pmr(10 + at, name)),
      ...TESTS.map((name, at) => psr(2 + at, [[`${name}.ptn`, 0, 7]])),
      ...runs.flatMap(({ identity, test, failures }) => [
        record(1, 10, Array(15).fill(0), text(identity.lot)),
        record(2, 10, 1, Array(5).fill(0), text(identity.wafer)),
        pir(),
        str({
          set: 2 + test,
          flags: failures.length > 0 ? 0x80 : 0,
          cycles: failures.map(({ cycle }) => cycle),
          pins: failures.map(({ pin }) => 10 + OUTPUTS.indexOf(pin)),
        }),
        prr(identity),
      ]),
    );
  },
};

const shuffled = (items, random) =>
  items
    .map((item) => [random.fraction(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

const keyOf = ({ lot, wafer, x, y }) => `${lot} ${wafer} ${x} ${y}`;

/** Without the paths, which differ from folder to folder. */
const findingsOf = ({ verdict, failingBits, defects }) =>
  JSON.stringify({ verdict, failingBits, defects }, (key, value) => (key === 'file' ? undefined : value));

function scatteredLot(seed) {
  const random = new Random(seed);
  const expected = [];
  const runs = Array.from({ length: 16 }, (_, die) => {
    const identity = { lot: `L${die & 1}`, wafer: `${(die >> 1) & 1}`, x: ((die >> 2) & 1) - 1, y: die >> 3 };
    const stuck = die % 5 === 0 ? {} : { [random.pick([...'abcdmnpqr'])]: random.pick([0, 1]) };
    const own = random
      .pick([[0], [1], [0, 1], [0, 1]])
      .map((test) => ({ identity, test, failures: failuresOf(test, stuck) }));
    const results = own.map(({ test, failures }) => {
      const signalOf = (pin) => loaded.tests[test].program.signals.findIndex(({ name }) => name === pin);
      const bits = failures.map(({ cycle, pin }) => ({ cycle, signal: signalOf(pin), line: 1 }));
      return { test, log: '', failures: bits, unrecorded: [] };
    });
    const { report } = diagnoseDie(loaded, { log: '', results, currents: [], problems: [] });
    expected.push(`${keyOf(identity)} ${findingsOf(report)}`);
    const retests = [[], [], [own[0]], [{ ...own[0], failures: [] }]];
    return [...own, ...random.pick(retests)];
  }).flat();

  // The same few names come in every folder, and say nothing about the dies.
  const byFile = new Map();
  for (const run of shuffled(runs, random)) {
    const name = `${random.pick([TESTS[run.test], TESTS[run.test], 'both'])}/${random.pick(['w1/a', 'w2/a', 'b'])}.log`;
    byFile.set(name, [...(byFile.get(name) ?? []), run]);
  }
  const files = Array.from(byFile, ([name, own]) => {
    const bytes = Buffer.from(random.pick(Object.values(WRITERS))(own, name.startsWith('both'), random));
    return [name, random.pick([bytes, bytes, gzipSync(bytes)])];
  });
  const folder = folderWith({ ...PROJECT, ...Object.fromEntries(files) });
  return { folder, names: shuffled([...byFile.keys()], random), expected: expected.sort() };
}

const summaryOf = (reports) => reports.map((report) => `${keyOf(report.die)} ${findingsOf(report)}`).sort();
const reportsIn = (text) => text.trim().split('\n').map(JSON.parse);

test('the index gives each die once, with all its tests', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const { folder, expected } = scatteredLot(seed);
    const project = readProject(folder).value;
    const dies = indexDies(project, logsOfProject(project)).map((die) =>
      readDie({ ...loaded, project }, die),
    );
    expect(summaryOf(dies.map((die) => diagnoseDie(loaded, die).report)), `seed ${seed}`).toEqual(expected);
  }
});

test.each([101, 102, 103])('diagnose, volume and merged shards agree with it (seed %i)', (seed) => {
  const { folder, names, expected } = scatteredLot(seed);
  const run = (...args) => faultline(args, { cwd: folder });
  const merged = (out) => summaryOf(reportsIn(readFileSync(join(folder, out, 'dies.jsonl'), 'utf8')));
  expect(summaryOf(reportsIn(run('diagnose', '.', ...names, '--json').stdout))).toEqual(expected);

  const { counts } = JSON.parse(run('volume', '.', '--out', 'whole', '--json').stdout);
  const passed = expected.filter((line) => line.includes('"passed"')).length;
  expect([merged('whole'), counts]).toEqual([
    expected,
    { read: 16, diagnosed: 16 - passed, passed, failed: 0 },
  ]);

  for (const way of ['--shard=2/2', '--shard=1/2', '--merge'])
    run('volume', '.', ...names, '--out', 'shards', way);
  expect(merged('shards')).toEqual(expected);
});
