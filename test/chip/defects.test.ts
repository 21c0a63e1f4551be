import { describe, expect, test } from 'vitest';
import { failuresOfDie, playPlainly } from '../../bench/scan/plainSimulator.ts';
import { namesNet } from '../../bench/scan/stuckNets.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { instanceName } from '../../server/src/design/lookup.ts';
import { hasIcarus } from '../support/icarus.ts';
import { candidatesOf, defectsOf } from '../support/subjects.ts';
import {
  atSpeedProject,
  chip,
  diagnoseLog,
  icarusLog,
  lateClock,
  POWER_UP,
  STUCK_SITES,
  scanCellsBelow,
  slowEnable,
  stuckAtProject,
} from './support.ts';

/** With the power-up state that Icarus has, in place of a random one. */
function injectedLog(project, text) {
  const { circuit } = project;
  const [defect] = defectsOf(project, [text]);
  const powerUp = defect.powerUp?.map(({ state }) => ({
    state,
    value: POWER_UP.get(instanceName(circuit, circuit.states.instance[state])),
  }));
  return predictFailures(project, [{ ...defect, powerUp }], 0).map(({ cycle, signal }) => ({
    cycle,
    signal,
  }));
}

/** A flip-flop's pin is named by its cell. */
function names(candidate, site) {
  const [instance, pin] = site.split('/');
  if (!pin) return namesNet(chip, candidate, site);
  return candidate.sites.some((one) => one.pin === site || (one.chain && one.instance === instance));
}

/** Expects a defect for each site, which together give the log bit for bit. Returns the candidates that name them. */
function expectFound(report, ...sites) {
  const found = sites.map((site) => candidatesOf(report).find((candidate) => names(candidate, site)));
  const shown = JSON.stringify(candidatesOf(report).map(({ reason, sites }) => [reason, sites[0]]));
  expect(found, shown).not.toContain(undefined);
  expect(report.defects, shown).toHaveLength(sites.length);
  expect(report.verdict, shown).toBe('explained');
  return found;
}

const project = stuckAtProject();
const reportOn = (stuck, buffer) => diagnoseLog(project, icarusLog(project, stuck), buffer).report;

function affectedBy({ affects }) {
  const { circuit, tests } = project;
  const statesOf = ({ chain, cells }) =>
    cells.map((cell) => tests[0].model.chains.find(({ name }) => name === chain).cells[cell]);
  return affects
    .flatMap(statesOf)
    .map((state) => instanceName(circuit, circuit.states.instance[state]))
    .sort();
}

describe.skipIf(!hasIcarus)('against Icarus', () => {
  const stuckNets = STUCK_SITES.filter(({ site }) => !site.includes('/'));
  const plain = playPlainly(
    chip,
    project.tests[0].program,
    stuckNets.map(({ site, value }) => ({ net: site, value })),
    (cell) => -POWER_UP.get(cell),
  );

  test('the good chip passes', () => {
    expect(icarusLog(project, {})).toEqual([]);
    expect(project.checks).toMatchObject([{ mismatches: 0, unknowns: 0 }]);
  });

  test.each(STUCK_SITES)('$what stuck at $value gives the same log, and is found as one defect', (row) => {
    const { site, value, isTree } = row;
    const log = icarusLog(project, { [site]: value });
    expect(injectedLog(project, `stuck-at-${value}:${site}`)).toEqual(log);
    if (stuckNets.includes(row)) expect(failuresOfDie(plain, stuckNets.indexOf(row))).toEqual(log);
    const [candidate] = expectFound(diagnoseLog(project, log).report, site);
    if (isTree) expect(affectedBy(candidate)).toEqual(scanCellsBelow(site).sort());
  });

  test.each(['clk_leaf0_2', 'codec_clk1'])('a late %s gives the same log, and is one hold defect', (net) => {
    const log = icarusLog(project, {}, [lateClock(net)]);
    expect(injectedLog(project, `late-clock:${net}`)).toEqual(log);
    expect(expectFound(diagnoseLog(project, log).report, net)[0].kind).toBe('hold');
  });

  test('a lock-up latch keeps a late clock from racing', () => {
    expect(icarusLog(project, {}, [lateClock('clk_gated0')])).toEqual([]);
    expect(injectedLog(project, 'late-clock:clk_gated0')).toEqual([]);
  });

  test('a slow scan-enable gives the same log, and is one transition defect, at speed only', () => {
    const [atSpeed, net] = [atSpeedProject(), 'scan_enable_leaf1_2'];
    const log = icarusLog(atSpeed, {}, [slowEnable(net)]);
    expect(injectedLog(atSpeed, `slow-enable:${net}`)).toEqual(log);
    expect(injectedLog(project, `slow-enable:${net}`)).toEqual([]);
    const [candidate] = expectFound(diagnoseLog(atSpeed, log).report, net);
    expect(candidate.kind).toBe('transition');
    expect(affectedBy(candidate)).toEqual(scanCellsBelow(net).sort());
  });

  test.each([
    ['clk_leaf1_2', 0],
    ['scan_enable_leaf0_1', 0],
    ['reset_n_leaf1_3', 0],
    ['mask5', 1],
  ])('%s stuck at %i is found in a log that is cut short', (site, value) => {
    const report = reportOn({ [site]: value }, 60);
    expect(report.truncated).toBe(true);
    expectFound(report, site);
  });

  test('a logic defect is found beside a broken chain', () => {
    expectFound(reportOn({ q1_3: 1, b5_n2_4: 0 }), 'q1_3', 'b5_n2_4');
  });

  test('a logic defect is found beside a dead clock', () => {
    expectFound(reportOn({ clk_leaf0_3: 0, b5_n2_4: 0 }), 'clk_leaf0_3', 'b5_n2_4');
  });

  test('a second defect in a chain is found from what the cells between the two are loaded with', () => {
    expectFound(reportOn({ q2_2: 0, q2_9: 1 }), 'q2_2', 'q2_9');
  });
});
