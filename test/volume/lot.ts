import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plant, writeDies } from '../../bench/lot/generate.ts';
import { Random } from '../../server/src/simulation/random.ts';
import { randomDefect } from '../../server/src/simulation/randomDefects.ts';
import { loadProject } from '../../server/src/workspace/loadProject.ts';
import { smallProject } from '../layout/small.ts';

/** The folder of a project with a layout, where `planted` dies fail on net `o1` and half as many on `far`. */
export function smallLot(dies, planted = 0) {
  const folder = smallProject();
  const loaded = loadProject(folder).value;
  const random = new Random(1);
  const logs = join(folder, 'logs');
  writeDies(loaded, logs, plant(loaded, random, 'net', 'o1').draw, planted);
  writeDies(loaded, logs, plant(loaded, random, 'net', 'far').draw, planted / 2, planted);
  writeDies(
    loaded,
    logs,
    () => randomDefect(loaded, 0, 'stuck-at', random),
    dies - 1.5 * planted,
    1.5 * planted,
  );
  return folder;
}

export const mergedFiles = (out) =>
  ['dies.jsonl', 'lot.json', 'lab.csv'].map((name) => readFileSync(join(out, name), 'utf8'));

export const resultFiles = (out) =>
  readdirSync(join(out, 'results'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(out, 'results', name));
