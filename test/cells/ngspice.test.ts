import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { libertyText } from '../../examples/make/cells.ts';
import { spiceText } from '../../examples/make/transistors.ts';
import { namedPlace } from '../../server/src/defects/cell/inside/places.ts';
import { TYPICAL } from '../../server/src/design/transistors/process.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import {
  hasNgspice,
  randomDefect,
  SUPPLY_VOLTS,
  sky130Library,
  solveInNgspice,
  spiceLibrary,
} from '../support/ngspice.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { transistorsOf } from './support.ts';

const DEFECTS_PER_CELL = 12;

const inputsOf = ({ type }, row) =>
  Object.fromEntries(
    type.pins.filter((pin) => pin.direction === 'input').map(({ name }, bit) => [name, (row >> bit) & 1]),
  );
const rowsOf = (cell) => Array.from({ length: cell.rows }, (_, row) => row);
const outputOf = ({ network }) => network.nodeNames[network.outputs[0]];

function flawOf({ network, places }, { ohms, trappedVolts, ...wanted }) {
  const keyOf = ({ nodes, transistor, terminals }) => `${nodes?.toSorted() ?? [transistor, terminals]}`;
  const place = places.find((one) => keyOf(namedPlace(network, one)) === keyOf(wanted));
  return { place, ohms, trapped: trappedVolts / SUPPLY_VOLTS };
}

/** An output that follows the charge on a floating node is `held`. */
const readingOf = ([first, second]) => {
  if (Math.abs(first - second) > 0.5) return 'held';
  return first < 0.3 ? 'low' : first > 0.7 ? 'high' : 'between';
};

/** Each row of each defective cell, read both ways. A shorted input is driven by an inverter. */
function readings(library, solved, names, inverter) {
  const random = new Random(5);
  return names.flatMap((name) => {
    const cell = solved.cell(name);
    const cases = Array.from({ length: DEFECTS_PER_CELL }, () =>
      randomDefect(library.cell(name), random),
    ).flatMap((defect) => rowsOf(cell).map((row) => ({ defect, row })));
    const situations = cases.flatMap(({ defect, row }) => {
      const inputs = inputsOf(cell, row);
      for (const pin of defect.nodes?.filter((node) => node in inputs) ?? [])
        inputs[pin] = { cell: inverter, output: 'Y', inputs: { A: 1 - inputs[pin] } };
      return [0, 1].map((bias) => ({ cell: name, inputs, defect, bias }));
    });
    const theirs = solveInNgspice(library, situations).map((volts) => volts[outputOf(cell)]);
    return cases.map(({ defect, row }, index) => {
      const flaw = flawOf(cell, defect);
      const strengths = cell.network.inputs.flatMap((node, bit) =>
        flaw.place.nodes?.includes(node) ? solved.cell(inverter).strengthOf(0, 1 - ((row >> bit) & 1)) : [],
      );
      const { volts, floating } = cell.respond(flaw, TYPICAL, row, strengths) ?? {
        volts: cell.goodVolts(row),
      };
      const [output] = cell.network.outputs;
      return {
        what: `${name} ${JSON.stringify(defect)} ${cell.rowText(row)}`,
        isSure: defect.type === 'open' && defect.terminals[0] !== 'gate',
        good: readingOf([0, 1].map(() => cell.goodVolts(row)[output])),
        ours: readingOf([volts[output], (floating?.stale ?? volts)[output]]),
        theirs: readingOf(theirs.slice(2 * index, 2 * index + 2)),
      };
    });
  });
}

function compareWithNgspice(load, names, inverter) {
  test('good cells give the same voltage on every gate and output', () => {
    const { library, solved } = load();
    const cases = names.flatMap((name) => rowsOf(solved.cell(name)).map((row) => ({ name, row })));
    const theirs = solveInNgspice(
      library,
      cases.map(({ name, row }) => ({ cell: name, inputs: inputsOf(solved.cell(name), row) })),
    );
    const gaps = cases.flatMap(({ name, row }, index) => {
      const cell = solved.cell(name);
      return Object.entries(theirs[index]).flatMap(([node, volts]) => {
        const at = cell.network.nodeNames.indexOf(node);
        return cell.solver.isWire[at] ? Math.abs(volts - cell.goodVolts(row)[at]) : [];
      });
    });
    expect(gaps.length).toBeGreaterThan(cases.length);
    expect(Math.max(...gaps)).toBeLessThan(0.02);
  });

  test('defective cells read the same, but for some close fights', () => {
    const { library, solved } = load();
    const all = readings(library, solved, names, inverter);
    const spoiled = all.filter(({ good, ours, theirs }) => ours !== good || theirs !== good);
    const differing = spoiled.filter(({ ours, theirs }) => ours !== theirs);
    expect(new Set(spoiled.map(({ theirs }) => theirs))).toEqual(new Set(['low', 'high', 'between', 'held']));
    expect(differing.filter(({ isSure }) => isSure)).toEqual([]);
    const opposite = differing.filter(({ ours, theirs }) => [ours, theirs].sort().join() === 'high,low');
    expect(opposite.length / spoiled.length).toBeLessThan(0.05);
    expect(differing.length / spoiled.length).toBeLessThan(0.25);
  });
}

function loader(read) {
  let loaded: object | undefined;
  return () => {
    if (loaded) return loaded;
    const { liberty, spice, library } = read();
    loaded = {
      library,
      solved: transistorsOf(sourceFromText('lib', liberty), sourceFromText('spice', spice)),
    };
    return loaded;
  };
}

describe.skipIf(!hasNgspice)('against ngspice', () => {
  describe("the example's cells, in BSIM3", () => {
    const load = loader(() => ({
      liberty: libertyText(),
      spice: spiceText(),
      library: spiceLibrary(spiceText()),
    }));
    compareWithNgspice(load, ['NAND2', 'NOR3', 'AND2', 'AOI21', 'XOR2', 'MUX2'], 'INV');
  });

  describeShared("sky130's cells, in the foundry's models", () => {
    const text = (name) => gunzipSync(readFileSync(sharedPath('corpus', 'sky130', `${name}.gz`))).toString();
    const load = loader(() => {
      const spice = text('sky130_hd.spice');
      return {
        liberty: text('sky130hd_tt.lib'),
        spice,
        library: sky130Library(spice, text('sky130_devices_tt.spice')),
      };
    });
    const names = ['nand2_1', 'nor2_2', 'o21ai_1', 'a21o_1', 'xnor2_1', 'mux2i_1'];
    compareWithNgspice(
      load,
      names.map((name) => `sky130_fd_sc_hd__${name}`),
      'sky130_fd_sc_hd__inv_1',
    );
  });
});
