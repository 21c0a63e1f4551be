import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnoseDefect } from '../../bench/diagnoseDefect.ts';
import { floatingOpen } from '../../server/src/defects/open/kind.ts';
import { wiresOf } from '../../server/src/defects/registry.ts';
import { findInstance, findNet, findPin, netName } from '../../server/src/design/lookup.ts';
import { plainName } from '../../server/src/formats/layout/words.ts';
import { Random } from '../../server/src/formats/random.ts';
import { coordinatesCsv } from '../../server/src/views/export/csv.ts';
import { loadLayout } from '../../server/src/workspace/project/layout.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { damaged } from '../support/damage.ts';
import { DEF, SPEF, smallProject } from './small.ts';

function load(layout) {
  const { value, problems } = loadProject(smallProject(layout));
  expect(problems).toEqual([]);
  return value;
}

const problemsOf = (layout) =>
  loadProject(smallProject(layout)).problems.map(
    ({ line, severity, message }) => `${line} ${severity}: ${message}`,
  );

const shown = (wires) => wires.map(({ net, layer, from, to }) => `${net} ${layer} ${from} ${to}`).sort();

function neighbours({ circuit, layout }, name) {
  return layout.neighboursOf(findNet(circuit, name))?.map((net) => netName(circuit, net));
}

function openOn(loaded, ...gates) {
  const { circuit } = loaded;
  const sites = gates.map((gate) => ({ net: findNet(circuit, 'hub'), pin: findPin(circuit, `${gate}/A`) }));
  return floatingOpen(loaded, new Random(1), sites);
}

test('the outline and the cells are in micrometres', () => {
  const { circuit, layout } = load();
  expect(layout.outline.join(' ')).toBe('0,0 40,0 40,40 0,40');
  expect(shown(layout.outlineOfCell(findInstance(circuit, 'near')))).toEqual(['side cell 14,16 18,20']);
});

test('a path goes on through its vias, up and down', () => {
  const { circuit, layout } = load();
  expect(
    layout
      .wiresOfNet(findNet(circuit, 'side'))
      .map(({ layer }) => layer)
      .join(' '),
  ).toBe('M1-M2 M2 M2-M3 M3 M2-M3 M2 M1-M2');
});

test('vias may be written on their upper layer', () => {
  const [plain, upper] = [DEF, DEF.replaceAll('NEW M1', 'NEW M2')].map((def) => load({ def }));
  const hub = findNet(plain.circuit, 'hub');
  expect(upper.layout.wiresOfNet(hub)).toEqual(plain.layout.wiresOfNet(hub));
});

test.each([
  ['DEF', { def: DEF }],
  ['SPEF', { spef: SPEF }],
  ['both', { def: DEF, spef: SPEF }],
])('%s limits a bridge to the neighbour', (_, files) => {
  const loaded = load(files);
  expect(['hub', 'side', 'far', 'a'].map((name) => neighbours(loaded, name))).toEqual([
    ['side'],
    ['hub'],
    [],
    undefined,
  ]);
  const bridge = {
    kind: 'bridge',
    rule: 'dominant',
    nets: ['side', 'hub'].map((name) => findNet(loaded.circuit, name)),
  };
  const partners = (subject) =>
    diagnoseDefect(subject, bridge).defects[0].candidates.flatMap(({ sites }) =>
      sites[0].net === 'hub' ? sites[1].net : [],
    );
  expect(partners({ ...loaded, layout: undefined })).toContain('far');
  expect(partners(loaded)).toEqual(['side']);
});

test('a bridge is located where its nets run side by side, and exported for the lab', () => {
  const loaded = load();
  const nets = ['side', 'hub'].map((name) => findNet(loaded.circuit, name));
  const report = diagnoseDefect(loaded, { kind: 'bridge', rule: 'dominant', nets });
  // The reach of 2.5 µm, across a gap of 1 µm, extends 2.3 µm beyond each end of `side`.
  expect(shown(report.defects[0].candidates[0].wires)).toEqual(['hub M3 12.7,8 27.3,8', 'side M3 15,9 25,9']);
  expect(coordinatesCsv([report])).toMatch(/^die\.log,,,,,,1,1,bridge,[\d.]+,side,M3,15,9,25,9,,$/m);
});

test.each([
  [['first'], ['hub M1-M2 11,1 11,1', 'hub M2 11,1 11,8', 'hub M2-M3 11,8 11,8']],
  [['second', 'third'], ['hub M3 11,8 21,8']],
  [['third'], ['hub M1-M2 31,1 31,1', 'hub M2 31,1 31,8', 'hub M2-M3 31,8 31,8', 'hub M3 21,8 31,8']],
  [
    ['first', 'second', 'third'],
    ['hub M1-M2 1,1 1,1', 'hub M2 1,1 1,8', 'hub M2-M3 1,8 1,8', 'hub M3 1,8 11,8'],
  ],
])('an open that floats %j is narrowed to the wires that cut off just those', (gates, wires) => {
  const loaded = load();
  const open = openOn(loaded, ...gates);
  expect(shown(wiresOf(loaded, loaded.layout, open))).toEqual(wires);
  const reported = diagnoseDefect(loaded, open).defects[0].candidates.flatMap(
    (candidate) => candidate.wires ?? [],
  );
  expect(shown(reported.filter(({ net }) => net === 'hub'))).toEqual(wires);
});

test('a branch that the test cannot see may be cut off too', () => {
  const loaded = load();
  const hidden = findPin(loaded.circuit, 'third/A');
  const wires = wiresOf(loaded, loaded.layout, openOn(loaded, 'second'), ({ pin }) => pin === hidden);
  expect(shown(wires)).toContain('hub M3 11,8 21,8');
  expect(shown(wires)).not.toContain('hub M3 1,8 11,8');
});

test('a wire on a loop cuts nothing off', () => {
  const loaded = load({
    def: DEF.replace('NEW M1 ( 100 100 )', 'NEW M3 ( 2100 800 ) ( * 500 ) ( 3100 * ) ( * 800 ) $&'),
  });
  expect(shown(wiresOf(loaded, loaded.layout, openOn(loaded, 'third')))).not.toContain('hub M3 21,8 31,8');
});

test('a route that does not reach every reader keeps the whole net', () => {
  const loaded = load({ def: DEF.replace('( 100 800 ) ( 3100 * ) V23', '( 100 800 ) ( 2100 * )') });
  const whole = loaded.layout.wiresOfNet(findNet(loaded.circuit, 'hub'));
  expect(wiresOf(loaded, loaded.layout, openOn(loaded, 'first'))).toEqual(whole);
});

test("names take the netlist's form", () => {
  expect(plainName('core|acc<3>', { divider: '|', brackets: '<>' })).toBe('core/acc[3]');
  expect(plainName('a\\.b\\[0\\]', { divider: '.', brackets: '[]' })).toBe('a.b[0]');
});

test.each([
  ['a cut-off DEF', { def: DEF.slice(0, DEF.indexOf('NEW M1')) }, /^30 error: The DEF file is cut off/],
  [
    'a bad coordinate',
    { def: DEF.replace('( 1000 0 )', '( 1ooo 0 )') },
    /^13 error: Expected a number but found "1ooo"/,
  ],
  [
    'a lost semicolon',
    { def: DEF.replace('( 0 0 ) N ;', '( 0 0 ) N') },
    /^13 error: .*lacks its closing ";"/,
  ],
  [
    'a rewired net',
    { def: DEF.replace('( awayLoad A )', '( first B )') },
    /^37 warning: Net "far" joins away\/Y and first\/B/,
  ],
  [
    'another design',
    { def: DEF.replace(/hub|side|drive|first|second|third|near/g, 'x$&') },
    /error: .*another design/,
  ],
  ['files swapped', { def: SPEF }, /^1 error: This is a SPEF file, not a DEF file/],
  ['a cut-off SPEF', { spef: SPEF.slice(0, SPEF.indexOf('*RES')) }, /^19 error: The SPEF file is cut off/],
  ['grounded coupling', { spef: SPEF.replace('*3:A 0.1:', '0.1:') }, /warning: .*no coupling capacitors/],
])('%s is reported', (_, layout, expected) => {
  expect(problemsOf(layout)).toContainEqual(expect.stringMatching(expected));
});

test.each([
  ['def', DEF],
  ['spef', SPEF],
])('a damaged %s file gives a problem or a usable layout, and never throws', (key, text) => {
  const { circuit, project } = load({ [key]: text });
  const open = openOn({ circuit, tests: [] }, 'second');
  const property = fc.property(damaged(text), (contents) => {
    writeFileSync(project[key], contents);
    const { value: layout, problems } = loadLayout(project, circuit);
    layout?.neighboursOf(open.net);
    if (layout) wiresOf({ circuit }, layout, open);
    return layout !== undefined || problems.some(({ severity }) => severity === 'error');
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
