import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plant, writeDies } from '../../bench/lot/generate.ts';
import { randomDefect } from '../../server/src/defects/random.ts';
import { Random } from '../../server/src/formats/random.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { smallProject } from '../layout/small.ts';
import { stdfBuilder } from '../logs/stdfFile.ts';

/** The folder of a project with a layout, whose first `planted` dies fail on net `far`. */
export function smallLot(dies, planted = 0) {
  const folder = smallProject();
  const loaded = loadProject(folder).value;
  const random = new Random(1);
  const logs = join(folder, 'logs');
  writeDies(loaded, logs, plant(loaded, random, 'net', 'far').draw, planted);
  writeDies(loaded, logs, () => randomDefect(loaded, 0, 'stuck-at', random), dies - planted, planted);
  return folder;
}

export const mergedFiles = (out) =>
  ['dies.jsonl', 'lot.json', 'lab.csv'].map((name) => readFileSync(join(out, name), 'utf8'));

export const resultFiles = (out) =>
  readdirSync(join(out, 'results'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(out, 'results', name));

/** All of a project's logs as one STDF file. */
export function asStdf(folder) {
  const loaded = loadProject(folder).value;
  const { file, pir, pmr, prr, psr, str } = stdfBuilder();
  const { signals, cycles } = loaded.tests[0].program;
  const dies = readDies(loaded, loaded.project.tests[0].logs);
  const parts = dies.flatMap(({ identity, results: [{ failures }] }) => [
    pir(),
    str({ cycles: failures.map(({ cycle }) => cycle), pins: failures.map(({ signal }) => 10 + signal) }),
    prr(identity),
  ]);
  return file(
    ...signals.map(({ name }, signal) => pmr(10 + signal, name)),
    psr(1, [['all.ptn', 0, cycles - 1]]),
    ...parts,
  );
}
