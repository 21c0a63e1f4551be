import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { breaksOf } from '../../server/src/design/layout/breaks.ts';
import { boxOf, cellBox, gapBetween, piecesOf } from '../../server/src/design/layout/layout.ts';
import { pinShapes } from '../../server/src/design/layout/placement.ts';
import { findNet, instanceName } from '../../server/src/design/lookup.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const file = (extension) => sharedPath('corpus/caravel', `caravel_clocking.${extension}.gz`);

/** For each net of a SPEF file: the sets of cells and ports that lose the driver when one resistor is taken out. */
function resistorCuts(spef) {
  const names = new Map(
    [...spef.matchAll(/^(\*\d+) (\S+)$/gm)].map(([, id, name]) => [id, name.replaceAll('\\', '')]),
  );
  return spef
    .split('*D_NET ')
    .slice(1)
    .map((net) => {
      const ends = [...net.matchAll(/^\*([IP]) (\S+) ([IO])/gm)];
      const [, , driver] = ends.find(([, kind, , direction]) => (kind === 'I') === (direction === 'O'));
      const resistors = [...(net.split('*RES')[1] ?? '').matchAll(/^\d+ (\S+) (\S+)/gm)].map(([, a, b]) => [
        a,
        b,
      ]);
      const cuts = resistors.map((removed) => {
        const reached = new Set([driver]);
        for (const node of reached) {
          for (const pair of resistors)
            if (pair !== removed && pair.includes(node)) reached.add(pair[0]).add(pair[1]);
        }
        return ends
          .filter(([, , node]) => !reached.has(node))
          .map(([, , node]) => names.get(node.split(':')[0]) ?? node);
      });
      return { name: names.get(net.split(' ')[0]), cuts };
    });
}

const distinct = (cuts) =>
  [...new Set(cuts.filter((cut) => cut.length > 0).map((cut) => cut.sort().join()))].sort();

const LEF_FILES = ['tlef', 'lef'].map((extension) =>
  sharedPath('corpus/sky130', `sky130_hd.${extension}.gz`),
);

describeShared.each([
  ['without LEF', undefined],
  ['with LEF', LEF_FILES],
])('caravel_clocking, %s', (_, lef) => {
  let outcome: ReturnType<typeof loadProject>;
  beforeAll(() => {
    const libraries = sharedPath('corpus/sky130/sky130hd_tt.lib.gz');
    const settings = { netlist: file('v'), libraries, def: file('def'), lef, spef: file('nom.spef') };
    outcome = loadProject(folderWith({ 'faultline.json': settings }));
  });

  test('its DEF and SPEF bind without a warning', () => {
    expect(outcome.problems).toEqual([]);
    const { geometry } = outcome.value.layout;
    expect(geometry.endPiece.filter((end, net) => end > geometry.firstPiece[net]).length).toBe(339);
  });

  test.runIf(lef)('no cells overlap, and every routed pin is met by its own net', () => {
    const { circuit, layout } = outcome.value;
    const { geometry } = layout;
    const boxes = Array.from(geometry.placement.x, (_, instance) => cellBox(geometry.placement, instance));
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    const routed = [...circuit.pins.net.entries()].filter(([, net]) => piecesOf(geometry, net).length > 0);
    const unmet = routed.filter(
      ([pin, net]) =>
        !pinShapes(geometry, circuit, pin).some(({ layer, box }) =>
          piecesOf(geometry, net).some(
            (piece) => geometry.layers[piece.layer].name === layer && gapBetween(box, boxOf(piece)) === 0,
          ),
        ),
    );
    expect([routed.length > 1000, unmet]).toEqual([true, []]);
  });

  test("the breaks found in the routes are those of the extractor's resistor trees", () => {
    const { circuit, layout } = outcome.value;
    const nameOf = ([{ pin, port }]) =>
      pin === undefined ? circuit.ports[port].name : instanceName(circuit, circuit.pins.instance[pin]);
    const nets = resistorCuts(gunzipSync(readFileSync(file('nom.spef'))).toString());
    expect(nets.length).toBe(339);
    const differing = nets.flatMap(({ name, cuts }) => {
      const ours = distinct(
        breaksOf(layout.geometry, circuit, findNet(circuit, name)).map(({ cutOff }) => cutOff.map(nameOf)),
      );
      const theirs = distinct(cuts);
      return `${ours}` === `${theirs}`
        ? []
        : [
            {
              name,
              extra: ours.filter((c) => !theirs.includes(c)),
              missing: theirs.filter((c) => !ours.includes(c)),
            },
          ];
    });
    expect(differing).toEqual([]);
  });
});
