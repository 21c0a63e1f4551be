import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findNet } from '../../server/src/design/lookup.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { editProject } from '../../server/src/workspace/project/project.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { failuresInIcarus, hasIcarus } from '../support/icarus.ts';

const example = fileURLToPath(new URL('../../examples/functional', import.meta.url));

function copyOfExample() {
  const cwd = folderWith();
  cpSync(example, cwd, { recursive: true });
  return {
    cwd,
    project: join(cwd, 'faultline.json'),
    run: (line) => faultline(['functional', ...line.split(' ')], { cwd }),
  };
}

test('rank finds the faulty block of the example, and its file becomes a prior', () => {
  const { cwd, project, run } = copyOfExample();
  const { blocks, uncommitted } = JSON.parse(run('rank . good.vcd.gz stages.csv --json -o new.json').stdout);
  expect(blocks[0]).toMatchObject({ block: 'crc', module: 'checksum' });
  expect(readFileSync(join(cwd, 'controller.v'), 'utf8').split('\n')[blocks[0].location.line - 1]).toMatch(
    /^module checksum/,
  );
  expect(blocks.reduce((sum, { belief }) => sum + belief, uncommitted)).toBeCloseTo(1);

  editProject(project, ['blockRanking'], 'new.json');
  const { circuit, netLogWeights, blockRanking } = loadProject(project).value;
  expect(blockRanking.blocks).toEqual(blocks);
  expect(netLogWeights[findNet(circuit, 'crc/remainder[3]')]).toBeGreaterThan(1);
  expect(netLogWeights[findNet(circuit, 'adder/total[3]')]).toBeLessThan(-1);

  writeFileSync(join(cwd, 'new.json'), readFileSync(join(cwd, 'new.json'), 'utf8').replace('"crc"', '"usb"'));
  expect(loadProject(project).problems[0].message).toMatch(/no block "usb"/);
});

test('a trace of another design is named as the cause, and nothing is written', () => {
  const { cwd, run } = copyOfExample();
  const { status, stderr } = run(`rank ${join(example, '../datapath')} good.vcd.gz stages.csv -o new.json`);
  expect([status, existsSync(join(cwd, 'new.json'))]).toEqual([1, false]);
  expect(stderr).toMatch(/good.vcd.gz:1: error: .* seems to be of another design/);
});

test('grade puts the test that works two large blocks before the one that works a small one', () => {
  const { tests, observationPoints } = JSON.parse(
    copyOfExample().run('grade . tests/send.vcd.gz tests/queue-checksum.vcd.gz --json --points 2').stdout,
  );
  expect(tests.map(({ trace }) => trace)).toEqual(['tests/queue-checksum.vcd.gz', 'tests/send.vcd.gz']);
  expect(observationPoints).toHaveLength(2);
  // Neither test reads the watchdog, which counts all the time.
  expect(observationPoints[0].net).toMatch(/^guard\/count/);
});

test.skipIf(!hasIcarus)(
  'in Icarus, the STIL of reproduce passes a good chip and fails the faulty one',
  () => {
    const { cwd, project, run } = copyOfExample();
    const report = JSON.parse(
      run(
        'reproduce . good.vcd.gz --stages stages.csv -o out.stil --cycles 25 --states 1 --inject 0 --replay --json',
      ).stdout,
    );
    expect(report.constraints).toContainEqual({
      input: 'read',
      kind: 'periodic',
      rule: '1 for 1 of every 3 cycles',
    });
    expect(report.patterns.slice(0, 2)).toMatchObject([
      { kind: 'replayed', start: 309 },
      { kind: 'replayed', start: 334 },
    ]);
    expect(report.coverage.at(-1)).toMatchObject({ alpha: 1, states: 1, transitions: 1 });

    editProject(project, ['tests'], [{ patterns: 'out.stil' }]);
    const { value, problems } = loadProject(project);
    expect(problems).toEqual([]);
    const verilog = ['cells.v', 'controller.v']
      .map((file) => readFileSync(join(cwd, file), 'utf8'))
      .join('\n');
    const chip = { verilog, top: 'controller', program: value.tests[0].program };
    expect(failuresInIcarus(chip)).toEqual([]);
    // The first pattern replays the board's own cycles, so the pins show what the board read.
    const failures = failuresInIcarus({
      ...chip,
      defects: [{ kind: 'stuck-at', pin: 'crc/u_remainder3_next/Y', value: 0 }],
    });
    expect(chip.program.signals[failures[0].signal].name).toMatch(/^read_data/);
  },
);
