/** Whether `faultline volume` finds a cause planted in a lot, and stays quiet on a lot with none. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Random } from '../../server/src/formats/random.ts';
import type { LotCause, LotReport } from '../../server/src/protocol/lot.ts';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { writeCaravelProject } from '../layout/caravel.ts';
import { PhysicalDefects } from '../layout/physicalDefects.ts';
import { type Draw, type Planted, plant, randomBackground, writeDies } from '../lot/generate.ts';
import { hasCorpus, loadOrFail, printTable, writeProject } from '../support.ts';

const DIES = 2000;
const PLANTED = 100;

type Row = (string | number)[];

const example = (file: string): string =>
  fileURLToPath(new URL(`../../examples/datapath/${file}`, import.meta.url));

export async function run(): Promise<void> {
  const rows = [...datapathLots(), ...(hasCorpus() ? caravelLots() : [])];
  console.log(`Lots of ${DIES} failing dies; a planted cause is in ${PLANTED} of them.`);
  printTable(
    ['design', 'planted', 'rank', 'dies', 'expected', 'p', 'systematic', 'other alarms', 'lab picks true'],
    rows,
  );
}

function datapathLots(): Row[] {
  const tests = [{ patterns: example('stuck-at.stil') }];
  const loaded = loadOrFail(
    writeProject({ netlist: example('datapath.v'), libraries: example('cells.lib'), tests }),
  );
  const random = new Random(3);
  const causes = [
    plant(loaded, random, 'net', 'alu/adder/sum3_n1'),
    ...['NOR3', 'AOI21', 'NAND2'].map((cell) => plant(loaded, random, 'cell-type', cell)),
    ...['decoder', 'interval_timer', 'multiplier8'].map((module) => plant(loaded, random, 'module', module)),
  ];
  return lotsOf('datapath', loaded, randomBackground(loaded, random), causes);
}

/** Particles and breaks fall evenly on the real wires. */
function caravelLots(): Row[] {
  const loaded = loadOrFail(writeCaravelProject());
  const { layout } = loaded;
  if (!layout?.geometry) throw new Error('The layout did not load.');
  const random = new Random(2);
  const source = new PhysicalDefects(loaded, layout.geometry, random);
  const bridge = (layer?: number): ReturnType<Draw> => {
    for (;;) {
      const drawn = source.bridge(layer);
      if (drawn) return drawn.defect;
    }
  };
  const opensOn = (lower: string, upper = lower): Planted => ({
    category: 'layer',
    name: lower === upper ? lower : `${lower}-${upper}`,
    draw: () =>
      source.open((piece) => layout.layers[piece.layer] === lower && layout.layers[piece.upper] === upper)
        .defect,
  });
  const met2Bridges: Planted = {
    category: 'layer',
    name: 'met2',
    draw: () => bridge(layout.layers.indexOf('met2')),
  };
  const draws = [bridge, () => source.open().defect, randomBackground(loaded, random)];
  return lotsOf('caravel', loaded, () => random.pick(draws)(), [opensOn('met3'), met2Bridges]);
}

/** The lots share their random dies and their output folder, so each die is diagnosed once. */
function lotsOf(design: string, loaded: LoadedProject, background: Draw, causes: readonly Planted[]): Row[] {
  const { folder } = loaded.project;
  const clean = writeDies(loaded, join(folder, 'random'), background, DIES);
  const alarms = diagnoseLot(folder, clean).causes.filter(({ systematic }) => systematic);
  const rows = causes.map(({ category, name, draw }, index): Row => {
    const planted = writeDies(loaded, join(folder, `planted${index}`), draw, PLANTED);
    const lot = diagnoseLot(folder, [...planted, ...clean.slice(PLANTED)]);
    const rank = lot.causes.findIndex((cause) => cause.category === category && cause.name === name);
    const isOther = (cause: LotCause, at: number): boolean =>
      cause.systematic && at !== rank && !cause.tiedWith?.includes(name);
    const others = lot.causes.filter(isOther).length;
    if (rank < 0) return [design, `${category} ${name}`, 'unlisted', '', '', '', 'no', others, ''];
    const { observed, expected, pValue, systematic, dies } = lot.causes[rank];
    const picks = `${dies.slice(0, 5).filter((die) => die < PLANTED).length} of 5`;
    return [
      design,
      `${category} ${name}`,
      rank + 1,
      observed,
      expected,
      pValue,
      systematic ? 'yes' : 'no',
      others,
      picks,
    ];
  });
  return [[design, 'nothing', '', '', '', '', '', alarms.length, ''], ...rows];
}

function diagnoseLot(folder: string, logs: readonly string[]): LotReport {
  const list = join(folder, 'logs.txt');
  writeFileSync(list, logs.join('\n'));
  const args = [
    builtFile('cli.js'),
    'volume',
    folder,
    '--out',
    join(folder, 'out'),
    '--log-list',
    list,
    '--json',
  ];
  return JSON.parse(
    execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' }),
  );
}
