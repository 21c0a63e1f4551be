import { expect, test } from 'vitest';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { parseLiberty } from '../../server/src/formats/liberty/parser.ts';
import { ProblemList } from '../../server/src/formats/problems.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { expectedAt } from '../../server/src/patterns/testerBits.ts';
import { openInclude, readSource } from '../../server/src/workspace/io/files.ts';
import { describeShared, sharedPath } from '../support/shared.ts';
import { messagesOf, randomStil, simulate } from './support.ts';

const read = (path) => readSource(sharedPath('corpus', path)).value;

/** With Liberty, then with the Verilog models: the levels of each output over one random sequence. */
function simulateBoth(netlistOf, stimulusOf) {
  const libraries = [['sky130hd_tt.lib.gz'], ['sky130_hd_primitives.v.gz', 'sky130_hd.v.gz']].map((files) =>
    files.map((file) => read(`sky130/${file}`)),
  );
  const netlists = [netlistOf(libraries[0][0])];
  let stil: string | undefined;
  return libraries.map((sources) => {
    const outcome = buildCircuit({ netlists, libraries: sources, openInclude });
    expect(messagesOf(outcome)).toEqual([]);
    stil ??= randomStil(outcome.value, stimulusOf(outcome.value));
    const { answered } = simulate(outcome.value, stil);
    const levelsOf = (signal) =>
      Array.from(
        { length: answered.cycles },
        (_, cycle) => expectedAt(answered, { cycle, signal }) ?? 'X',
      ).join('');
    return Object.fromEntries(
      answered.signals.flatMap(({ name, direction }, signal) =>
        direction === 'output' ? [[name, levelsOf(signal)]] : [],
      ),
    );
  });
}

const knownShare = (levels) => {
  const all = Object.values(levels).join('');
  return all.replaceAll('X', '').length / all.length;
};

/** One of every function in the library, with input pins of one name tied together. */
function everyCell(source) {
  const cells = parseLiberty(source, new ProblemList())[0].groups.filter(({ type }) => type === 'cell');
  const families = new Map(cells.map((cell) => [cell.names[0].replace(/_\d+$/, ''), cell]));
  const ports = new Set();
  const instances = [...families.values()].map(({ names: [cell], groups }) => {
    const connections = groups.flatMap(({ type, names: [pin], attributes }) => {
      const direction = attributes.get('direction')?.value;
      if (type !== 'pin' || !/^(in|out)put$/.test(direction)) return [];
      const net = direction === 'output' ? `${cell}_${pin}` : /^CLK/.test(pin) ? 'ck' : pin;
      ports.add(`${direction} ${net}`);
      return `.${pin}(${net})`;
    });
    return `${cell} u_${cell} (${connections.join(', ')});`;
  });
  return sourceFromText(
    'cells.v',
    `module top (${[...ports].join(', ')});\n${instances.join('\n')}\nendmodule`,
  );
}

describeShared("sky130's Liberty file and its Verilog models agree", () => {
  test('on every cell', () => {
    const [liberty, models] = simulateBoth(everyCell, () => ({
      vectors: 120,
      levels: { RESET_B: '11110', SET_B: '11110' },
    }));
    const differing = Object.keys(liberty).filter((name) => liberty[name] !== models[name]);
    expect(differing.join(' ')).toEqual('');
    expect(knownShare(liberty)).toBeGreaterThan(0.9);
  });

  test.each(['caravel_clocking', 'housekeeping'])('on %s', (block) => {
    const stimulusOf = ({ ports }) => {
      const levelsOf = (name) =>
        /clk/.test(name) ? '0PP' : /^(porb|resetb|wb_rstn_i)$/.test(name) ? '01111111' : undefined;
      return {
        vectors: 60,
        levels: Object.fromEntries(
          ports.map(({ name, direction }) => [name, direction === 'input' ? levelsOf(name) : undefined]),
        ),
      };
    };
    const [liberty, models] = simulateBoth(() => read(`caravel/${block}.v.gz`), stimulusOf);
    expect(models).toEqual(liberty);
    expect(knownShare(liberty)).toBeGreaterThan(0.5);
  });
});
