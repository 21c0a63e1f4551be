/** How often the short or open inside a cell is named, and what that costs. */
import { Random } from '../../server/src/formats/random.ts';
import { hasNgspice } from '../../test/support/ngspice.ts';
import { hasCorpus, mean, printTable } from '../support.ts';
import { type Score, scoreDie } from '../transistors/score.ts';
import { loadC5315, type SpiceDie, SpiceDies } from '../transistors/spiceDies.ts';

const DIES = { insideCell: 150, bridge: 60 };

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  if (!hasNgspice) return console.log('Skipped: ngspice is not installed.');
  const loaded = loadC5315();
  const rows = (['insideCell', 'bridge'] as const).flatMap((kind) => {
    const source = new SpiceDies(loaded, new Random(2));
    const dies: SpiceDie[] = [];
    while (dies.length < DIES[kind]) dies.push(...[source[kind]() ?? []].flat());
    return [{ ...loaded, transistors: undefined, driveStrengths: undefined }, loaded].map((subject) => {
      const scores = dies.map((die) => scoreDie(subject, die));
      const share = (key: keyof Score): number => mean(scores.map((score) => Number(score[key])));
      const spots = mean(scores.flatMap((score) => score.spots || []));
      const figures = [
        share('isFound'),
        share('isFirst'),
        share('places'),
        share('isExact'),
        spots,
        share('seconds'),
      ];
      return [
        kind === 'bridge' ? kind : 'in a cell',
        dies.length,
        subject.transistors ? 'yes' : 'no',
        ...figures,
      ];
    });
  });
  console.log('c5315 in sky130 cells under 200 random patterns, with defects solved in ngspice.');
  printTable(
    ['defect', 'dies', 'SPICE', 'found', 'first', 'places', 'exact', 'listed inside', 'CPU s a die'],
    rows,
  );
}
