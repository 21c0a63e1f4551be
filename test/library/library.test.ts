import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../dist/api.js';
import { faultline, folderWith } from '../support/cli.ts';
import { exampleFolder } from '../support/subjects.ts';

const { FaultlineError, openProject } = library;
/** Without its transistors, which each call would solve again. */
const example = copyWith(
  'faultline.json',
  (text) => text.replace(/"spice".*/, ''),
  exampleFolder('microscope'),
);
const [bridge, open] = ['bridge', 'open'].map((name) => join(example, `logs/${name}.log`));

async function all(reports) {
  const list = [];
  for await (const report of reports) list.push(report);
  return list;
}

function copyWith(file, edit, from = example) {
  const folder = folderWith();
  cpSync(from, folder, { recursive: true });
  writeFileSync(join(folder, file), edit(readFileSync(join(folder, file), 'utf8')));
  return folder;
}

test('the library exports only what is promised', () => {
  expect(Object.keys(library).sort()).toEqual(['FaultlineError', 'openProject']);
});

test('diagnose gives the reports of --json, a bad log among them, and counts logs and dies', async () => {
  const logs = [bridge, join(example, 'gone.log'), open];
  const steps = [];
  const onProgress = ({ stage, done, total }) => steps.push(`${stage} ${done}/${total}`);
  const reports = await all((await openProject(example)).diagnose(logs, { onProgress }));
  const printed = faultline(['diagnose', example, ...logs, '--json']).stdout;
  expect(reports).toStrictEqual(printed.trim().split('\n').map(JSON.parse));
  expect(reports.map(({ verdict }) => verdict)).toEqual(['explained', 'not-diagnosed', 'explained']);
  expect(steps).toEqual([
    ...[1, 2, 3].map((done) => `indexing ${done}/3`),
    ...[0, 1, 2, 3].map((done) => `diagnosing ${done}/3`),
  ]);
});

test('check gives the design and its tests, and counts its steps', async () => {
  const steps = [];
  const report = await (await openProject(example)).check({ onProgress: (step) => steps.push(step) });
  expect(report).toMatchObject({
    soundness: 'sound',
    design: { cells: 151 },
    tests: [{ mismatches: 0, file: expect.stringMatching(/\.stil$/) }, { mismatches: 0 }],
  });
  // The result may overtake the news of the last steps.
  const counts = [...steps.keys()].with(-1, 4);
  expect(steps.length).toBeGreaterThan(1);
  expect(steps).toEqual(counts.map((done) => ({ stage: 'checking', done, total: 4 })));
});

test('warnings about the project and the call are told', async () => {
  const folder = copyWith('faultline.json', (text) => text.replace('{', '{ "sfd": "a.sdf",'));
  const messages = [];
  const onProblem = ({ message }) => messages.push(message);
  const reports = await all((await openProject(folder)).diagnose(join(folder, 'logs'), { onProblem }));
  expect(reports).toHaveLength(3);
  expect(messages).toEqual([
    expect.stringContaining('are left out'),
    expect.stringContaining('"sfd" is ignored'),
  ]);
});

describe('what is wrong', () => {
  test('in the project file is thrown with its line', async () => {
    const error = await openProject(folderWith({ 'faultline.json': '{\n"netlist": "gone.v"\n}' })).catch(
      (e) => e,
    );
    expect(error).toBeInstanceOf(FaultlineError);
    expect(error.message).toMatch(/faultline.json:2: There is no file "gone.v"/);
    expect(error.problems).toMatchObject([{ line: 2, severity: 'error' }]);
  });

  test('in the netlist is the result of check, and stops diagnose', async () => {
    const project = await openProject(copyWith('meter.v', (text) => text.replace('XOR2 ', 'NO_SUCH_CELL ')));
    expect((await project.check()).soundness).toBe('unsound');
    await expect(all(project.diagnose(bridge))).rejects.toMatchObject({
      name: 'FaultlineError',
      problems: expect.arrayContaining([expect.objectContaining({ severity: 'error' })]),
    });
  });

  test('in the call is thrown, and an empty list of logs gives no report', async () => {
    const project = await openProject(example);
    await expect(all(project.diagnose('nowhere/*.log'))).rejects.toThrow(FaultlineError);
    await expect(all(project.diagnose(bridge, { jobs: 0 }))).rejects.toThrow('jobs must be a whole number');
    expect(await all(project.diagnose([]))).toEqual([]);
  });
});

test.each(['checking', 'indexing', 'diagnosing'])('a signal stops %s, with its reason', async (stage) => {
  const project = await openProject(example);
  const controller = new AbortController();
  const reason = new Error('Enough.');
  const options = {
    signal: controller.signal,
    onProgress: (progress) => progress.stage === stage && controller.abort(reason),
  };
  const call = stage === 'checking' ? project.check(options) : all(project.diagnose(undefined, options));
  await expect(call).rejects.toBe(reason);
});

test('close ends a check and an abandoned diagnosis, so that a script given on the command line exits', () => {
  const script = `import { openProject } from 'faultline';
    const project = await openProject(${JSON.stringify(example)});
    const reports = project.diagnose()[Symbol.asyncIterator]();
    console.log((await reports.next()).value.verdict);
    const checking = project.check().catch(({ message }) => message);
    await project.close();
    console.log(await checking);
    for (const later of [() => reports.next(), () => project.check()])
      await later().catch(({ message }) => console.log(message));`;
  const options = { encoding: 'utf8', timeout: 60_000 };
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script], options);
  expect(output).toBe(`explained\n${'The project is closed.\n'.repeat(3)}`);
});
