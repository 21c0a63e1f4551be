import { expect, test } from 'vitest';
import { findNet, netName } from '../../server/src/design/lookup.ts';
import { Lef, parseLef } from '../../server/src/formats/layout/lef.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { DEF, SPEF, smallProject } from './small.ts';

const renamed = (names) => DEF.replaceAll(/\bM([123])\b/g, (_, level) => names[level - 1]);
const lefOf = ([low, middle, high]) => `VERSION 5.8 ; UNITS DATABASE MICRONS 100 ; END UNITS # layers follow
LAYER poly TYPE MASTERSLICE ; END poly
${[low, middle, high].map((name) => `LAYER ${name}\n TYPE ROUTING ; PITCH 1 ; PROPERTY note "END ${name} ;" ; END ${name}`).join('\n')}
VIA V12 DEFAULT LAYER ${low} ; RECT 0 0 1 1 ; LAYER cut ; LAYER ${middle} ; END V12
VIA V23 VIARULE rule ; LAYERS ${middle} cut2 ${high} ; END V23
MACRO A CLASS CORE ; PIN A PORT LAYER other ; END END A OBS LAYER other ; END END A
END LIBRARY`;

function outcomeOf(layout) {
  const { value, problems } = loadProject(smallProject(layout));
  const wires = value.layout?.geometry && value.layout.wiresOfNet(findNet(value.circuit, 'side'));
  return {
    route: wires?.map(({ layer }) => layer).join(' '),
    messages: problems.map(({ message }) => message),
  };
}
const routeOver = ([a, b, c]) => `${a}-${b} ${b} ${b}-${c} ${c} ${b}-${c} ${b} ${a}-${b}`;

test('the LEF gives the order of the layers, whatever they are called', () => {
  const names = ['C9', 'thick', 'A1'];
  expect(outcomeOf({ def: renamed(names), lef: lefOf(names) })).toEqual({
    route: routeOver(names),
    messages: [],
  });
});

test('without it, vias that state their layers give the order', () => {
  const names = ['C9', 'thick', 'A1'];
  const vias =
    'VIAS 2 ; - V23 + VIARULE r + LAYERS thick c2 A1 ; - V12 + VIARULE r + LAYERS C9 c1 thick ; END VIAS\nCOMPONENTS';
  expect(outcomeOf({ def: renamed(names).replace('COMPONENTS', vias) })).toEqual({
    route: routeOver(names),
    messages: [],
  });
});

test('numbers that start again belong to a higher family, and a guess that matters is reported', () => {
  const names = ['Metal1', 'Metal2', 'Metal3'];
  const unused = renamed(names).replace(
    'COMPONENTS',
    'TRACKS X 0 DO 4 STEP 900 LAYER TopMetal1 TopMetal2 ;\nCOMPONENTS',
  );
  expect(outcomeOf({ def: unused })).toEqual({ route: routeOver(names), messages: [] });
  const mixed = ['Metal1', 'Metal2', 'TopMetal1'];
  expect(outcomeOf({ def: renamed(mixed) })).toEqual({
    route: routeOver(mixed),
    messages: [expect.stringContaining('taken to lie in the order Metal1, Metal2, TopMetal1')],
  });
});

test.each([
  [{ def: DEF, lef: lefOf(['M1', 'M2', 'M4']) }, 'the layer "M3", which is no routing layer in the LEF'],
  [{ def: DEF, lef: 'MACRO A CLASS CORE ; END A' }, 'No LEF file of the project has routing layers'],
  [{ def: DEF, lef: lefOf(['M1', 'M2', 'M3']).slice(0, 130) }, 'The LEF file is cut off here'],
  [{ def: DEF, lef: DEF }, 'This is a DEF file, not a LEF file'],
  [{ def: DEF.replace(/UNITS.*/, '') }, 'This file has no UNITS'],
  [{ def: DEF.replace('DIEAREA', 'DIEARIA') }, 'The statement "DIEARIA" is ignored'],
  [{ def: DEF.replace('- VDD ( * VDD )', '- hub') }, 'Net "hub" has special routing'],
  [{ spef: `${SPEF}*R_NET extra 1\n*END\n` }, 'This net is in reduced form'],
  [
    { spef: SPEF.replace('*NAME_MAP', '*DEFINE u1 "block"\n*NAME_MAP') },
    "This block's parasitics are in another file",
  ],
  [{ spef: SPEF.replace('0.1:0.2:0.3', 'much') }, 'Expected a capacitance but found "much"'],
])('what a layout file leaves unread is reported: %#', (layout, message) =>
  expect(outcomeOf(layout).messages[0]).toContain(message),
);

test.each([
  ['on one line', SPEF.replace(' // to ground\n', ' ').replace('0.3\n', '0.3 ')],
  ['over two lines', SPEF.replace('*3:A 0.1', '*3:A\n 0.1')],
  ['negative', SPEF.replace('0.1:0.2:0.3', '-2e-3')],
  ['with sensitivities', SPEF.replace('0.3\n', '0.3 *SC 1:0.5 2:0.1\n')],
])('SPEF capacitors %s couple their nets', (_, spef) => {
  const { circuit, layout } = loadProject(smallProject({ spef })).value;
  expect(layout.neighboursOf(findNet(circuit, 'hub')).map((net) => netName(circuit, net))).toEqual(['side']);
});

describeShared('sky130', () => {
  test('its technology and cell LEF files give its six layers', () => {
    const [lef, problems] = [new Lef(), new ProblemList()];
    for (const name of ['sky130_hd.lef.gz', 'sky130_hd.tlef.gz'])
      parseLef(readSource(sharedPath('corpus', 'sky130', name)).value, lef, problems);
    expect([problems.list(), lef.routingLayers.map(({ name, pitch }) => `${name} ${pitch}`)]).toEqual([
      [],
      ['li1 0.46', 'met1 0.34', 'met2 0.46', 'met3 0.68', 'met4 0.92', 'met5 3.4'],
    ]);
    expect(lef.viaLayers.get('L1M1_PR')).toEqual(['mcon', 'li1', 'met1']);
  });
});
