import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { cellOf, instanceName } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Random } from '../../server/src/formats/random.ts';
import { answerPage } from '../../server/src/views/answerPage.ts';
import { placeText } from '../../server/src/views/drawing/inside.ts';
import { figuresOf } from '../../server/src/views/drawing/transistorLayout.ts';
import { LotTally } from '../../server/src/volume/lotTally.ts';
import { exportDie } from '../../server/src/workspace/dies/exportReport.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { refineDie } from '../../server/src/workspace/testgen/refineDie.ts';
import { folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { candidatesOf, defectsOf, dieOf, exampleFolder, reportOn, resultOf } from '../support/subjects.ts';
import { evidenceOf, exampleDie } from '../views/support.ts';
import { gatesProject, transistorsOf } from './support.ts';

const meter = loadProject(exampleFolder('microscope')).value;

const dieWith = (subject, text) =>
  dieOf(
    ...subject.tests.map((_, test) =>
      resultOf(predictFailures(subject, defectsOf(subject, [text]), test), test),
    ),
  );

describe('refine', () => {
  const placesOf = (candidates) =>
    candidates.flatMap(({ sites }) => sites).flatMap(({ inside = [] }) => inside.map(placeText));

  /** The project with the test that refine adds. */
  async function refined(folder, text, diagnosisOf) {
    const subject = loadProject(folder).value;
    const log = join(folder, 'die');
    const [result] = dieWith(subject, text).results;
    const die = { ...dieOf({ ...result, log }), log };
    const diagnosis = diagnosisOf(subject, die);
    const { defects } = await refineDie(subject, die, diagnosis);
    return { diagnosis, defects, wider: loadProject(folder).value };
  }

  test('tells an open from the shorts that fail alike, by setting its charge first', async () => {
    // The row that needs MP2 comes only after the one that pulls down, so its open looks like a stuck pin.
    const vectors = '00 11 10 01 11 10 00 01 11 10'.split(' ');
    const folder = gatesProject('a b', 'y', 'NAND2 u (.A(a), .B(b), .Y(y));', vectors);
    const text = 'cell-open:u,MP2,drain';
    const { diagnosis, defects, wider } = await refined(folder, text, diagnoseDie);
    expect(placesOf(candidatesOf(diagnosis.report))).toEqual(
      expect.arrayContaining(['open drain of MP2', 'short of n1 and VSS']),
    );
    const [first] = candidatesOf(diagnoseDie(wider, dieWith(wider, text)).report);
    const { inside } = first.sites.find((site) => site.inside);
    const likeliest = inside.slice(0, 3).map(placeText);
    expect(likeliest.sort()).toEqual(['open drain of MP2', 'open gate of MP2', 'open source of MP2']);
    expect(placesOf([first])).not.toContain('short of n1 and VSS');
    expect(defects[0].equivalent).toContainEqual(expect.arrayContaining([text, 'cell-open:u,MP2,source']));
  });

  test('adds a second capture to a scan test that has one', async () => {
    const names = ['meter.v', 'cells.v', 'cells.spice', 'stuck-at.stil'];
    const files = Object.fromEntries(
      names.map((name) => [name, readFileSync(join(exampleFolder('microscope'), name))]),
    );
    const settings = {
      netlist: names[0],
      libraries: names[1],
      spice: names[2],
      tests: [{ patterns: names[3] }],
    };
    const rivals = ['cell-open:average/u_sum2_n1,MN2,source', 'stuck-at-0:average/u_sum2_n1/B'];
    const { wider } = await refined(
      folderWith({ ...files, 'faultline.json': settings }),
      rivals[0],
      (subject, die) => ({
        ...diagnoseDie(subject, die),
        tied: [[defectsOf(subject, rivals)]],
      }),
    );
    expect(wider.tests[1].model.blocks.map(({ launch }) => launch)).toEqual(['capture']);
    const [open, stuck] = rivals.map((text) => predictFailures(wider, defectsOf(wider, [text]), 1));
    expect([open.length === 0, stuck.length > 0]).toEqual([true, true]);
  });
});

describe('a lot', () => {
  const { circuit, transistors } = meter;
  const gates = [...circuit.instances.cell.keys()].filter((instance) =>
    /^(N?OR|N?AND|AOI|OAI|XN?OR|MUX)/.test(cellOf(circuit, instance).name),
  );

  function transistorsFlagged(defectIn) {
    const [tally, random] = [new LotTally(meter), new Random(3)];
    for (let dies = 0; dies < 30; ) {
      const failures = predictFailures(meter, defectsOf(meter, [defectIn(random, dies)]), 0);
      if (failures.length === 0) continue;
      tally.add(reportOn(meter, failures));
      dies++;
    }
    return tally.report('lot').causes.filter(({ category }) => category === 'transistor');
  }
  const anyOpen = (random) => {
    const instance = random.pick(gates);
    const { name } = random.pick(transistors.cellOfInstance(instance).network.transistors);
    return `cell-open:${instanceName(circuit, instance)},${name},${random.pick(['drain', 'gate', 'source'])}`;
  };

  test('counts by transistor, and flags one that keeps coming back in different instances', () => {
    const weak = gates.filter((instance) => cellOf(circuit, instance).name === 'OAI21');
    const causes = transistorsFlagged((random, die) =>
      die % 2 ? anyOpen(random) : `cell-open:${instanceName(circuit, random.pick(weak))},MN1,drain`,
    );
    const line = readFileSync(causes[0].file, 'utf8').split('\n')[causes[0].line - 1];
    expect([causes[0].name, causes[0].systematic, line.slice(0, 10)]).toEqual([
      'OAI21/MN1',
      true,
      'MN1 Y A n2',
    ]);
  });

  test('flags none when opens fall at random', () => {
    const causes = transistorsFlagged(anyOpen);
    expect(causes.length).toBeGreaterThan(10);
    expect(causes.filter(({ systematic }) => systematic)).toEqual([]);
  });
});

describe('the die page', () => {
  const choice = { defect: 0, candidate: 0 };

  test("gets the suspect cell's transistors, with the failing row's values", () => {
    const dieCase = exampleDie('short-inside.log', 'microscope');
    const [{ test: own, pattern }] = evidenceOf(dieCase).patterns;
    const [cell] = answerPage(dieCase, { kind: 'cells', ...choice, test: own, pattern });
    const named = (levels) =>
      ['A', 'B', 'neither', 'Y'].map((node) => Math.round(levels[cell.nodes.indexOf(node)]));
    const short = cell.suspects.find((suspect) => placeText(suspect) === 'short of neither and VSS');
    expect([cell.instance, named(cell.levels), named(short.levels)]).toEqual([
      'average/u_sum4_n2',
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ]);
  });

  test('gets the wires, cells and pins beside a bridge', async () => {
    const dieCase = exampleDie('bridge.log', 'microscope');
    const { wires, cells, pins } = answerPage(dieCase, { kind: 'surroundings', ...choice });
    const nets = new Set(wires.map(({ net }) => net));
    expect([nets.has('average/sum3_n3'), nets.has('average/sum3_n4')]).toEqual([true, true]);
    expect(cells.map(({ instance }) => instance)).toContain('average/u_sum3_n3');
    expect(pins.map(({ instance }) => instance)).toContain('average/u_sum3_n3/Y');
    expect(await exportDie(dieCase, { format: 'lyrdb' })).toContain("text: 'average/sum3_n3 on M");
  });
});

describeShared('sky130', () => {
  test("every cell's schematic has each transistor once, and no two overlap", () => {
    const [liberty, spice] = ['sky130hd_tt.lib.gz', 'sky130_hd.spice.gz'].map(
      (name) => readSource(sharedPath('corpus', 'sky130', name)).value,
    );
    const { circuit, library } = transistorsOf(liberty, spice);
    const networks = circuit.cells.flatMap((_, type) => library.network(type) ?? []);
    expect(networks.length).toBe(379);
    for (const { transistors, inputs, outputs } of networks) {
      const figures = figuresOf({ transistors, pins: [...inputs, ...outputs] });
      const drawn = figures.flatMap((figure) => figure.transistors.map(({ transistor }) => transistor));
      expect(drawn.sort((a, b) => a - b)).toEqual([...transistors.keys()]);
      for (const { transistors: placed } of figures)
        expect(
          placed.filter((a) => placed.some((b) => a !== b && a.y === b.y && Math.abs(a.x - b.x) < 1)),
        ).toEqual([]);
    }
  });
});
