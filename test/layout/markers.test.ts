import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pinShapes } from '../../server/src/design/layout/placement.ts';
import { findInstance, findPin } from '../../server/src/design/lookup.ts';
import { markerDatabase } from '../../server/src/views/export/markers.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { reportOnInjected } from '../support/subjects.ts';
import { DEF, smallProject } from './small.ts';

const hasKLayout = spawnSync('klayout', ['-b', '-v']).status === 0;

function inKLayout(folder, script) {
  const path = join(folderWith({ 'script.py': `import json, pya\n${script}` }), 'script.py');
  const { stdout, stderr } = spawnSync('klayout', ['-b', '-r', path], { cwd: folder, encoding: 'utf8' });
  expect(stderr).toBe('');
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

const LIST_MARKERS = `
database = pya.ReportDatabase("")
database.load("die.lyrdb")
def shown(value):
    if value.is_box(): return ["box", value.box().left, value.box().bottom, value.box().right, value.box().top]
    if value.is_edge(): return ["edge", value.edge().x1, value.edge().y1, value.edge().x2, value.edge().y2]
    return value.string()
print(json.dumps({
    "top": database.top_cell_name,
    "dies": [die.description for die in database.each_category()],
    "items": [[database.category_by_id(item.category_id()).path(), *map(shown, item.each_value())] for item in database.each_item()],
}))`;

const macro = (name, width) => `MACRO ${name} CLASS CORE ; ORIGIN 0.5 0 ; SIZE ${width} BY 4 ;
  PIN A DIRECTION INPUT ; PORT LAYER M1 ; RECT MASK 1 0.25 0.5 0.75 1.5 ; END END A
  PIN Y PORT LAYER M1 ; POLYGON 1 2 1.5 2 1.5 3 1 3 ; END END Y OBS LAYER M1 ; RECT 0 0 1 1 ; END END ${name}`;
const LEF = `VERSION 5.8 ;\n${['M1', 'M2', 'M3'].map((name) => `LAYER ${name} TYPE ROUTING ; PITCH 1 ; WIDTH 0.2 ; END ${name}`).join('\n')}
VIA V12 LAYER M1 ; LAYER M2 ; END V12\nVIA V23 LAYER M2 ; LAYER M3 ; END V23
${macro('NOT1', 2.5)}\n${macro('BUF1', 3)}\n${macro('XOR2', 6)}\nEND LIBRARY\n`;

test.runIf(hasKLayout)('KLayout finds the markers where the wires and cells lie', () => {
  const subject = loadProject(smallProject({ def: DEF, lef: LEF })).value;
  const branch = reportOnInjected(subject, ['stuck-at-0:second/A']);
  const hostile = `it's <a> & "µ\\.b"`;
  const [outline] = subject.layout.outlineOfCell(findInstance(subject.circuit, 'third'));
  const inside = [{ type: 'short', nodes: ['A', hostile], probability: 0.25 }];
  const cell = {
    ...branch.defects[0].candidates[0],
    sites: [{ instance: 'third', inside }],
    wires: [outline],
  };
  const text = markerDatabase(
    [branch, { ...branch, log: hostile, defects: [{ candidates: [cell] }] }],
    'small',
  );

  const { top, dies, items } = inKLayout(folderWith({ 'die.lyrdb': text }), LIST_MARKERS);
  expect([top, dies]).toEqual(['small', ['die', hostile]]);
  const first = 'die_1.defect_1_candidate_1';
  expect(items).toContainEqual([first, ['edge', 21, 1, 21, 8], 'hub on M2']);
  expect(items).toContainEqual([first, ['box', 20.95, 7.95, 21.05, 8.05], 'hub on M2-M3']);
  expect(items.at(-1)).toEqual([
    'die_2.defect_1_candidate_1',
    ['box', 30, 0, 36, 4],
    'cell third',
    `short of A and ${hostile} (25%)`,
  ]);
});

test.runIf(hasKLayout)('pins lie where KLayout draws them, in all eight orientations', () => {
  const turns = ['N', 'W', 'S', 'E', 'FN', 'FW', 'FS', 'FE'];
  const names = [];
  const def = DEF.replace(/^- (\w+) (.*\( \d+ \d+ \)) F?N ;/gm, (_, name, middle) => {
    return `- ${name} ${middle} ${turns[names.push(name) - 1]} ;`;
  });
  const folder = smallProject({ def, lef: LEF });
  const theirs = inKLayout(
    folder,
    `layout = pya.Layout()
layout.read("small.def")
boxes = [shape.dbbox().transformed(instance.dcplx_trans)
    for instance in layout.cell("small").each_inst() for layer in layout.layer_indexes()
    if "PIN" in layout.get_info(layer).name for shape in instance.cell.each_shape(layer)]
print(json.dumps([[round(100 * side) for side in (box.left, box.bottom, box.right, box.top)] for box in boxes]))`,
  );
  const { circuit, layout } = loadProject(folder).value;
  const ours = names
    .flatMap((name) =>
      ['A', 'Y'].flatMap((pin) => pinShapes(layout.geometry, circuit, findPin(circuit, `${name}/${pin}`))),
    )
    .map(({ box }) => [box.left, box.bottom, box.right, box.top]);
  expect(ours.length).toBe(16);
  expect(ours.map(String).sort()).toEqual(theirs.map(String).sort());
});
