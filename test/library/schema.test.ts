import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { beforeAll, expect, test } from 'vitest';
import { openProject } from '../../dist/api.js';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';
import { exampleFolder } from '../support/subjects.ts';

const text = readFileSync(builtFile('report.schema.json'), 'utf8');
const schema = JSON.parse(text);
const closed = JSON.parse(text, (_, value) =>
  value?.properties ? { ...value, additionalProperties: false } : value,
);

const [errorsAsPublished, errorsIfClosed] = [schema, closed].map((one) => {
  const validate = new Ajv({ allErrors: true }).compile(one);
  return (report) =>
    validate(report) ? [] : validate.errors.map((error) => `${error.instancePath} ${error.message}`);
});

const LOGS = {
  datapath: ['broken-chain', 'cell', 'stuck-at', 'at-speed/small-delay', 'gone'],
  microscope: ['short-inside'],
  'clock-tree': ['dead-clock'],
};

const reports = [];
beforeAll(async () => {
  for (const [name, logs] of Object.entries(LOGS)) {
    const project = await openProject(exampleFolder(name));
    const paths = logs.map((log) => `${exampleFolder(name)}/logs/${log}.log`);
    for await (const report of project.diagnose(paths)) reports.push(report);
  }
});

test('reports of many kinds fit the schema, and have no key that it lacks', () => {
  for (const key of [
    'sizeCurve',
    'wires',
    'inside',
    'affects',
    'chainLikelihood',
    'failingInputs',
    'longShots',
  ])
    expect(JSON.stringify(reports)).toContain(`"${key}":`);
  expect(reports.flatMap(errorsIfClosed)).toEqual([]);
});

test('a report of the first release fits, and so would one with a new key', () => {
  const released = JSON.parse(
    readFileSync(new URL('../released/0.1.0/report.json', import.meta.url), 'utf8'),
  );
  expect(errorsIfClosed(released)).toEqual([]);
  expect(errorsAsPublished({ ...released, later: 1 })).toEqual([]);
  expect(errorsIfClosed({ ...released, later: 1 })).toHaveLength(1);
});

test('a missing key and a wrong value do not fit', () => {
  const report = structuredClone(reports[0]);
  report.verdict = undefined;
  report.defects[0].candidates[0].probability = '99%';
  expect(errorsAsPublished(report)).toEqual([
    " must have required property 'verdict'",
    '/defects/0/candidates/0/probability must be number',
  ]);
});
