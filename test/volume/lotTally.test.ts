import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { diagnoseDefect } from '../../bench/diagnoseDefect.ts';
import { plant, randomBackground } from '../../bench/lot/generate.ts';
import { Random } from '../../server/src/formats/random.ts';
import { LotTally } from '../../server/src/volume/lotTally.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';

const example = (file) => fileURLToPath(new URL(`../../examples/datapath/${file}`, import.meta.url));
const settings = {
  netlist: example('datapath.v'),
  libraries: example('cells.lib'),
  tests: [{ patterns: example('stuck-at.stil') }],
};
const loaded = loadProject(folderWith({ 'faultline.json': settings })).value;
const random = new Random(1);
const dies = (count, draw) => Array.from({ length: count }, () => diagnoseDefect(loaded, draw()));
const background = dies(60, randomBackground(loaded, random));

function systematic(reports) {
  const tally = new LotTally(loaded);
  for (const report of reports) tally.add(report);
  return tally.report('lot').causes.filter((cause) => cause.systematic);
}

test('random defects raise no alarm', () => expect(systematic(background)).toEqual([]));

test.each([
  ['cell-type', 'AOI22'],
  ['module', 'decoder'],
])('a planted %s ranks first, and its own dies go to the lab', (category, name) => {
  const [first] = systematic([...background, ...dies(30, plant(loaded, random, category, name).draw)]);
  expect(first).toMatchObject({ category, name });
  expect(first.dies.slice(0, 5).filter((die) => die >= background.length).length).toBeGreaterThanOrEqual(4);
});

test('a die that is tested again counts once', () => {
  const repeats = (xOf) =>
    Array.from({ length: 20 }, (_, index) => ({
      ...background[0],
      die: { wafer: '1', x: xOf(index), y: 0 },
    }));
  expect(systematic(repeats((index) => index))).not.toEqual([]);
  expect(systematic(repeats(() => 0))).toEqual([]);
});

test('a net that is listed alone and in a short counts once', () => {
  const [net, partner] = ['alu/adder/sum3_n1', 'alu/adder/sum3_n4'];
  const candidates = [
    { kind: 'stuck-at', probability: 0.6, sites: [{ net }] },
    { kind: 'bridge', probability: 0.3, sites: [{ net }, { net: partner }] },
  ];
  const tally = new LotTally(loaded);
  tally.add({ ...background[0], defects: [{ candidates }] });
  const nets = tally.report('lot').causes.filter(({ category }) => category === 'net');
  expect(Object.fromEntries(nets.map(({ name, observed }) => [name, observed]))).toEqual({
    [net]: 0.6,
    [partner]: 0.3,
  });
});
