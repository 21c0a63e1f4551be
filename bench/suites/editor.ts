/** How quickly the language server answers, measured from the editor's side of the protocol, in wall time. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Position } from 'vscode-languageserver';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { TesterBit } from '../../server/src/patterns/die.ts';
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import { expectedAt } from '../../server/src/patterns/testerBits.ts';
import { LOG_LANGUAGE } from '../../server/src/protocol/requests.ts';
import { EditorClient, eventually } from '../../test/support/editorClient.ts';
import {
  corpusPath,
  hasCorpus,
  loadOrFail,
  median,
  printTable,
  scratchFolder,
  writeProject,
} from '../support.ts';

type Row = (string | number)[];

const SINGLES = 9;
const HUGE = 100_000;

/** An s38417 project with logs of one defect, of many, and of HUGE random failures. */
function writeDies(folder: string): void {
  const settings = {
    netlist: corpusPath('fan/s38417.v.gz'),
    libraries: corpusPath('libraries/nangate45.lib'),
    tests: [{ patterns: corpusPath('fan/s38417.stil.gz'), logs: '*.log' }],
  };
  const loaded = loadOrFail(writeProject(settings, folder));
  const random = new Random(1);
  const [{ program }] = loaded.tests;
  const write = (name: string, failures: TesterBit[]): void =>
    writeFileSync(join(folder, name), writeLog(program, { failures }));
  const inject = (count: number): TesterBit[] =>
    predictFailures(
      loaded,
      Array.from({ length: count }).flatMap(() => randomDefect(loaded, 0, 'stuck-at', random) ?? []),
      0,
    );
  for (let die = 0; die <= SINGLES; die++) write(`single${die}.log`, inject(1));
  write('many.log', inject(21));

  const noise: TesterBit[] = [];
  for (let cycle = 0; cycle < program.cycles && noise.length < HUGE; cycle++) {
    for (const { scanOut: signal } of program.chains) {
      if (expectedAt(program, { cycle, signal }) && random.below(4) > 0) noise.push({ cycle, signal });
    }
  }
  write('huge.log', noise);
}

async function msOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function openUntilLens(client: EditorClient, log: string): Promise<void> {
  const uri = await client.open(log, LOG_LANGUAGE);
  await client.request('faultline/focusLog', { uri });
  await eventually(async () =>
    (await client.lensTitles(uri)).some((title) => /explained|explanation/i.test(title)),
  );
}

/** Hovers over and over until `work` ends, and gives the time that each took. */
async function hoverDuring(
  client: EditorClient,
  uri: string,
  position: Position,
  work: Promise<unknown>,
): Promise<number[]> {
  const times: number[] = [];
  const ended = work.then(() => true);
  do {
    times.push(
      await msOf(
        async () =>
          (await client.hover({ textDocument: { uri }, position })) ??
          Promise.reject(new Error('A hover was empty.')),
      ),
    );
  } while (!(await Promise.race([ended, sleep(5, false)])));
  return times;
}

const rowOf = (name: string, times: readonly number[], target: string): Row => [
  name,
  times.length,
  median(times),
  Math.max(...times),
  target,
];

async function measureDies(folder: string): Promise<Row[]> {
  const client = await EditorClient.start(folder);
  const open = (name: string): Promise<number> => msOf(() => openUntilLens(client, join(folder, name)));
  const cold = await open('single0.log');
  const lenses: number[] = [];
  for (let die = 1; die <= SINGLES; die++) lenses.push(await open(`single${die}.log`));

  const netlist = await client.open(corpusPath('fan/s38417.v.gz'));
  const { position } = client.at(netlist, '.ZN(^');
  const first = await msOf(() => client.hover({ textDocument: { uri: netlist }, position }));
  const busy = await hoverDuring(client, netlist, position, open('many.log'));
  const opening = open('huge.log');
  const huge = await hoverDuring(client, netlist, position, opening);
  await client.stop();
  return [
    rowOf('first lens, from a cold server', [cold], ''),
    rowOf('first lens, project loaded', lenses, '1000'),
    rowOf('first hover, in a netlist just opened', [first], ''),
    rowOf('hover, during a 21-defect diagnosis', busy, '50'),
    rowOf('lenses of a 100,000-line log', [await opening], ''),
    rowOf('hover, meanwhile', huge, ''),
  ];
}

async function measureErrors(): Promise<Row[]> {
  const folder = scratchFolder();
  const gates = Array.from({ length: HUGE }, (_, index) => `  NOSUCH u${index} (.A(a));\n`).join('');
  writeFileSync(join(folder, 'broken.v'), `module broken (a);\n  input a;\n${gates}endmodule\n`);
  writeProject({ netlist: 'broken.v' }, folder);
  const client = await EditorClient.start(folder);
  const reported = msOf(async () => {
    const uri = await client.open(join(folder, 'broken.v'));
    await eventually(() => client.diagnostics.get(uri));
  });
  const answers: number[] = [];
  do answers.push(await msOf(() => client.request('faultline/children', {})));
  while (!(await Promise.race([reported, sleep(5, 0)])));
  const shown = [...client.diagnostics.values()].flat().length;
  await client.stop();
  return [
    rowOf(`100,000 identical errors, shown as ${shown}`, [await reported], ''),
    rowOf('any request, meanwhile', answers, ''),
  ];
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  const folder = scratchFolder();
  writeDies(folder);
  printTable(
    ['s38417', 'runs', 'median ms', 'worst ms', 'target ms'],
    [...(await measureDies(folder)), ...(await measureErrors())],
  );
}
