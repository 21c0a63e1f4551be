import type { Command } from 'commander';
import { quoted } from '../../formats/problems.ts';
import type { Grading } from '../../functional/grade/grade.ts';
import type { ProposedPoints } from '../../functional/grade/observationPoints.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import { functionalOutputs, netsNamed } from '../../functional/trace/structure.ts';
import { gradeTraces } from '../../workspace/functional/analyses.ts';
import { loadSoundDesign } from '../loadDesign.ts';
import { formatLocation, formatTable, print, WrongCall, wholeNumber } from '../terminal.ts';
import { analyse, withTraceOptions } from './shared.ts';

interface Options extends TraceOptions {
  readonly points: number;
  readonly checks?: string;
  readonly json?: boolean;
}

export function defineGrade(command: Command): void {
  withTraceOptions(
    command
      .description('order functional tests by register deviation, and propose observation points')
      .argument('<project>', 'faultline.json, or its folder')
      .argument('<trace...>', 'a VCD trace of each test')
      .option('--points <count>', 'how many observation points to propose', wholeNumber(0), 5)
      .option(
        '--checks <names>',
        'the ports or nets that the tests compare, with commas between; by default the outputs',
      ),
  ).action(run);
}

async function run(path: string, traces: readonly string[], options: Options): Promise<void> {
  const circuit = loadSoundDesign(path)?.circuit;
  if (!circuit) return;
  const checked = options.checks?.split(',').flatMap((name) => {
    const nets = netsNamed(circuit, name.trim());
    if (nets.length === 0)
      throw new WrongCall(`--checks names ${quoted(name)}, but the design has no such port, net or bus.`);
    return nets;
  });
  const goals = { outputs: checked ?? functionalOutputs(circuit), points: options.points };
  const grading = await analyse(circuit, options, (setting) => gradeTraces(setting, traces, goals));
  if (grading) print(options.json ? JSON.stringify(grading) : gradingText(grading));
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function gradingText({ tests, observationPoints, faultSample }: Grading & ProposedPoints): string {
  const order = tests.map(({ trace, cycles, deviation }, index) => [
    index + 1,
    deviation.toFixed(4),
    cycles,
    trace,
  ]);
  const tables = [formatTable([['', 'Deviation', 'Cycles', 'Test'], ...order])];
  const points = observationPoints.map(({ net, gain, location }, index) => [
    index + 1,
    percent(gain),
    net,
    formatLocation(location),
  ]);
  if (faultSample) {
    const { faults, detected, cycles } = faultSample;
    const allCycles = tests.reduce((sum, test) => sum + test.cycles, 0);
    const span = cycles < allCycles ? `, in the tests' first cycles (${cycles} of ${allCycles})` : '';
    const next = points.length > 0 ? 'Each point adds its gain.' : 'No stored bit would add any.';
    tables.push(
      `The outputs show ${percent(detected / faults)} of ${faults} stuck-at faults${span}. ${next}`,
    );
  }
  if (points.length > 0) tables.push(formatTable([['', 'Gain', 'Observation point', 'Source'], ...points]));
  return tables.join('\n\n');
}
