import { readFileSync } from 'node:fs';
import Elk from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { MISPREDICTED, UNEXPLAINED } from '../../server/src/protocol/pages.ts';
import { diePage } from '../../server/src/views/answerPage.ts';
import { layOutCone } from '../../server/src/views/drawing/layout.ts';
import { patternsOfDefect } from '../../server/src/views/drawing/patterns.ts';
import {
  AND_OR,
  coneOf,
  designOf,
  dieWith,
  evaluateSymbol,
  evidenceOf,
  exampleDie,
  fanDesign,
  stuckAt,
  suspecting,
} from './support.ts';

const small = designOf(AND_OR, 3);
const yStuckLow = dieWith(small, [stuckAt(small, 'y', 0)]);
const bitsOf = ({ patterns, points, pattern, point, verdict }) =>
  verdict.map((each, bit) => [patterns[pattern[bit]].pattern, points[point[bit]].label, each]);
const named = (cone, name) => cone.nodes.find((node) => node.name === name);
const isSuspect = (node) =>
  [node, ...node.inputs, ...node.outputs].some(({ suspect }) => suspect?.role === 'simulated');

describe('evidence', () => {
  test('lists the failing bits under the defect that explains them', () => {
    expect(bitsOf(evidenceOf(yStuckLow))).toEqual([
      [6, 'y', 0],
      [6, 'z', 0],
      [7, 'y', 0],
    ]);
  });

  test('a wrong candidate leaves bits unexplained, and predicts failures that did not happen', () => {
    expect(bitsOf(evidenceOf(suspecting(yStuckLow, [stuckAt(small, 'z', 0)])))).toEqual([
      [1, 'z', MISPREDICTED],
      [3, 'z', MISPREDICTED],
      [5, 'z', MISPREDICTED],
      [6, 'y', UNEXPLAINED],
      [6, 'z', 0],
      [7, 'y', UNEXPLAINED],
      [7, 'z', MISPREDICTED],
    ]);
  });

  test('a bit that the log could not record is never wrongly predicted', () => {
    const [result] = yStuckLow.die.results;
    const cut = {
      ...result,
      failures: result.failures.slice(0, 2),
      unrecorded: [{ firstCycle: 7, endCycle: 8 }],
    };
    expect(bitsOf(evidenceOf({ ...yStuckLow, die: { ...yStuckLow.die, results: [cut] } }))).toEqual([
      [6, 'y', 0],
      [6, 'z', 0],
    ]);
  });

  test('shares the bits of three defects as the report does', () => {
    const dieCase = exampleDie('three-defects.log');
    const { verdict } = evidenceOf(dieCase);
    const { defects, failingBits } = dieCase.diagnosis.report;
    expect(verdict).toHaveLength(failingBits);
    expect([0, 1, 2].map((defect) => verdict.filter((each) => each === defect).length)).toEqual(
      defects.map(({ candidates }) => candidates[0].explained),
    );
  });

  test('a candidate or pattern that does not exist is refused', () => {
    expect(() => evidenceOf(yStuckLow, { candidate: 9 })).toThrow('no candidate 10 of defect 1');
    expect(() => coneOf(yStuckLow, { pattern: 8 })).toThrow('no such pattern');
  });
});

describe('cone', () => {
  test('shows where the error shows, and the gate that hides it from a passing output', () => {
    const cone = coneOf(suspecting(yStuckLow, [stuckAt(small, 'y', 0)]), { pattern: 7 });
    expect(named(cone, 'g1').outputs[0].suspect).toEqual({ role: 'simulated', behaviour: 'stuck-at-0' });
    expect(named(cone, 'y')).toMatchObject({ onErrorPath: true, observation: { outcome: 'failed' } });
    expect(named(cone, 'z')).toMatchObject({ onErrorPath: false, observation: { outcome: 'passed' } });
    expect(Object.fromEntries(cone.nets.map(({ name, good, faulty }) => [name, good + faulty]))).toEqual({
      a: '11',
      b: '11',
      c: '11',
      y: '10',
      z: '11',
    });
  });

  test('says so when a pattern passes, or passes against the prediction', () => {
    expect(coneOf(yStuckLow, { pattern: 0 }).summary).toBe(
      'This pattern passed. No error from this candidate reaches the tester.',
    );
    const cone = coneOf(suspecting(yStuckLow, [stuckAt(small, 'z', 0)]), { pattern: 1 });
    expect(cone.summary).toContain('1 passing bit predicted to fail');
    expect(named(cone, 'z').observation).toMatchObject({ outcome: 'passed', isWrong: true });
  });

  test.each([
    'stuck-at.log',
    'bridge.log',
    'open.log',
    'cell.log',
    'three-defects.log',
    'at-speed/transition.log',
  ])(
    'in %s, the values drawn obey the symbols drawn, and the cells that fail are those in the log',
    (log) => {
      const dieCase = exampleDie(log);
      const evidence = evidenceOf(dieCase);
      for (const { test, pattern } of patternsOfDefect(evidence, 0).slice(0, 8)) {
        const { nodes, nets } = coneOf(dieCase, { test, pattern }, { detail: 3 });
        for (const node of nodes.filter(({ symbol }) => symbol && symbol.shape !== 'box')) {
          const isFree = [node, ...node.outputs].some(({ suspect }) => suspect?.role === 'simulated');
          for (const circuit of isFree ? ['good'] : ['good', 'faulty']) {
            const levelOf = (pin) => pin[circuit] ?? nets[pin.net][circuit];
            if (node.inputs.some((pin) => levelOf(pin) === 'X')) continue;
            const [output, ...inputs] = [...node.outputs, ...node.inputs].map(
              (pin) => Number(levelOf(pin)) ^ Boolean(pin.inverted),
            );
            expect(evaluateSymbol(node.symbol, inputs), `${node.name}, ${circuit}`).toBe(output);
          }
        }
        const logged = bitsOf(evidence).filter((bit) => bit[0] === pattern && bit[2] === 0);
        const failing = nodes.filter(({ observation }) => observation?.outcome === 'failed');
        expect(
          failing.map(({ kind, name, observation }) => (kind === 'output' ? name : observation.place)).sort(),
        ).toEqual(logged.map((bit) => bit[1]).sort());
      }
    },
  );

  test('each gate leads to the line of the netlist that names it', () => {
    const dieCase = exampleDie('stuck-at.log');
    const { nodes } = coneOf(dieCase, evidenceOf(dieCase).patterns[0]);
    const gates = nodes.filter(({ kind }) => kind === 'gate');
    const lines = readFileSync(gates[0].file, 'utf8').split('\n');
    for (const { name, line } of gates) expect(lines[line - 1]).toContain(name.split('/').at(-1));
  });

  test('a bridge joins both its nets, and the layout runs left to right without overlaps', async () => {
    const dieCase = exampleDie('bridge.log');
    const cone = coneOf(dieCase, evidenceOf(dieCase).patterns[0]);
    const { sites } = dieCase.diagnosis.report.defects[0].candidates[0];
    expect(
      named(cone, 'bridge')
        .inputs.map(({ net }) => cone.nets[net].name)
        .sort(),
    ).toEqual(sites.map(({ net }) => net).sort());
    expect(cone.nodes.filter(isSuspect)).toHaveLength(2);

    const { nodes, wires } = await layOutCone(cone, new Elk());
    expect(wires.filter(({ to }) => to === 'bridge')).toHaveLength(2);
    expect(wires.filter(({ points }) => points.at(-1).x <= points[0].x)).toEqual([]);
    const overlap = (a, b) =>
      a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(nodes.filter((a) => nodes.some((b) => overlap(a, b)))).toEqual([]);
  });

  test('under compression, it ends at the cell to blame and not at all those behind the bit', () => {
    const dieCase = exampleDie('stuck-at.log', 'compressed');
    const { nodes } = coneOf(dieCase, evidenceOf(dieCase).patterns[0]);
    const failing = nodes.filter(({ observation }) => observation?.outcome === 'failed');
    expect(failing.length).toBeGreaterThan(0);
    expect(failing.every(({ observation, onErrorPath }) => observation.isWrong && onErrorPath)).toBe(true);
  });

  test('thousands of gates fold to a few that account for all, and open up by steps', () => {
    const fan = fanDesign(100, 30);
    const dieCase = suspecting(yStuckLow, [stuckAt(fan, 'hub', 1)]);
    const wide = {
      ...dieCase,
      subject: fan,
      die: { ...dieCase.die, results: [{ test: 0, failures: [], unrecorded: [] }] },
    };
    const sizes = [0, 1, 2].map((detail) => {
      const { nodes } = coneOf(wide, { pattern: 0 }, { detail });
      const folded = Number(nodes.find(({ kind }) => kind === 'fold').name.replace(/\D/g, ''));
      expect(folded + nodes.filter(({ kind }) => kind === 'gate').length).toBe(3001);
      return nodes.length;
    });
    expect(sizes[0]).toBeLessThan(30);
    expect(sizes[1]).toBeGreaterThan(2 * sizes[0]);
    expect(sizes[2]).toBeGreaterThan(2 * sizes[1]);
  });

  test('growing adds the drivers of a gate, and ignores ids that mean nothing', () => {
    const before = named(coneOf(yStuckLow, { pattern: 7 }), 'g2');
    expect(before.hiddenFanIn).toBe(1);
    const grown = coneOf(yStuckLow, { pattern: 7 }, { fanIn: [before.id, 'fold', '99999'] });
    expect(named(grown, 'c').kind).toBe('input');
    expect(named(grown, 'g2').hiddenFanIn).toBe(0);
  });
});

describe('timing', () => {
  function firstCone(log, unfolding) {
    const dieCase = exampleDie(log);
    const cone = coneOf(dieCase, evidenceOf(dieCase).patterns[0], unfolding);
    return { ...cone, candidate: dieCase.diagnosis.report.defects[0].candidates[0] };
  }

  test('a late path runs from a flip-flop through the suspect, and misses the clock edge by the defect alone', () => {
    const { nodes, nets, timing, candidate } = firstCone('at-speed/small-delay.log', { detail: 3 });
    const path = timing.waveforms.map(({ net }) => nets.find(({ name }) => name === net));
    expect(path.every(({ isCritical }) => isCritical)).toBe(true);
    expect(path.map(({ name }) => name)).toContain(candidate.sites[0].net);
    const arrivals = path.map(({ arrivalNs }) => arrivalNs.faulty);
    expect(arrivals.at(-1)).toBeGreaterThan(timing.captureNs);
    expect(path.at(-1).arrivalNs.good).toBeLessThan(timing.captureNs);
    const driver = nodes.find(({ outputs }) => outputs.some(({ net }) => nets[net] === path[0]));
    expect(driver).toMatchObject({ kind: 'launch', onErrorPath: true });
  });

  test('a racing path changes before its flip-flop has stopped sampling', () => {
    const { nodes, nets, timing } = firstCone('hold.log');
    const last = nets.findIndex(({ name }) => name === timing.waveforms.at(-1).net);
    expect(timing.check).toBe('hold');
    expect(nets[last].arrivalNs.faulty).toBeLessThan(timing.captureNs);
    expect(
      nodes.find(({ inputs }) => inputs.some(({ net, faulty }) => net === last && faulty)).observation
        .outcome,
    ).toBe('failed');
  });
});

test('a broken chain comes with its flip-flops in the order of its likelihoods', () => {
  const { report, chains } = diePage(exampleDie('broken-chain.log'));
  const [{ chainLikelihood, candidates }] = report.defects;
  const [site] = candidates[0].sites;
  expect(chains[0].cells).toHaveLength(chainLikelihood.byCell.length);
  expect(chains[0].cells[site.cell]).toEqual({ instance: site.instance, file: site.file, line: site.line });
});
