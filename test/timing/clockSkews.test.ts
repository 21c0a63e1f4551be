import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { findInstance } from '../../server/src/design/lookup.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { checkTiming } from '../../server/src/workspace/project/checkTiming.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { dieOf, examplePath } from './support.ts';

const silicon = loadProject(examplePath('faultline.json')).value;

/** The example, with an SDF in which the clock of the ALU's flip-flops is a nanosecond late. */
function unbalanced() {
  const sdf = gunzipSync(readFileSync(examplePath('datapath.sdf.gz')))
    .toString()
    .replace(/(INTERCONNECT clk_alu_buffer\/Y \S+) \(\S+\)\)/g, '$1 (1.0))');
  const settings = {
    netlist: examplePath('datapath.v'),
    libraries: examplePath('cells.lib'),
    sdf: 'late.sdf',
    tests: [{ patterns: examplePath('stuck-at.stil') }],
  };
  return loadProject(folderWith({ 'late.sdf': sdf, 'faultline.json': JSON.stringify(settings) })).value;
}

test('check says when the SDF would fail a good die, and not otherwise', () => {
  expect(checkTiming(silicon)).toEqual([]);
  expect(checkTiming(unbalanced())).toMatchObject([
    {
      severity: 'warning',
      message: expect.stringMatching(/good die would fail a hold time, first at alu\//),
    },
  ]);
});

test('a hold violation is found though the SDF has skews that the silicon does not', () => {
  const name = 'mac/total9_reg';
  const defect = {
    kind: 'hold',
    instance: findInstance(silicon.circuit, name),
    role: 'late-sink',
    skewNs: 0.5,
  };
  const { defects } = diagnoseDie(unbalanced(), dieOf(predictFailures(silicon, [defect], 0))).report;
  expect(defects).toHaveLength(1);
  expect(defects[0].candidates[0]).toMatchObject({
    kind: 'hold',
    sites: expect.arrayContaining([expect.objectContaining({ instance: name })]),
  });
});
