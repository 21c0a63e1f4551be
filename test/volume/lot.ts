import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plant, writeDies } from '../../bench/lot/generate.ts';
import { Random } from '../../server/src/simulation/random.ts';
import { randomDefect } from '../../server/src/simulation/randomDefects.ts';
import { loadProject } from '../../server/src/workspace/loadProject.ts';
import { smallProject } from '../layout/small.ts';

/** The folder of a project with a layout, whose first `planted` dies fail on net `hub`. */
export function smallLot(dies, planted = 0) {
  const folder = smallProject();
  const loaded = loadProject(folder).value;
  const random = new Random(1);
  const logs = join(folder, 'logs');
  writeDies(loaded, logs, plant(loaded, random, 'net', 'hub').draw, planted);
  writeDies(
    loaded,
    logs,
    () => randomDefect(loaded, 0, 'stuck-at', random),
    dies - planted,
    planted,
  );
  return folder;
}

export const mergedFiles = (out) =>
  ['dies.jsonl', 'lot.json', 'lab.csv'].map((name) => readFileSync(join(out, name), 'utf8'));

export const resultFiles = (out) =>
  readdirSync(join(out, 'results'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(out, 'results', name));
