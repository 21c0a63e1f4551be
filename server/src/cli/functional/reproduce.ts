import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { plural } from '../../formats/problems.ts';
import { type Instant, parseInstant } from '../../formats/stages.ts';
import type { Constraint } from '../../functional/reproduce/constraints.ts';
import {
  type Coverage,
  planSubstitute,
  type ReproduceOptions,
  SEQUENCE_DEPTH,
} from '../../functional/reproduce/reproduce.ts';
import { ScanTestWriter } from '../../functional/reproduce/scanTest.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import { writeStil } from '../../patterns/writeStil.ts';
import { protocolOf } from '../../testgen/protocol/protocol.ts';
import { readFailingStages, recordRun } from '../../workspace/functional/analyses.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { chooseTest, loadSoundProject } from '../load.ts';
import { explaining } from '../loadDesign.ts';
import { formatTable, print, tell, wholeNumber } from '../terminal.ts';
import { analyse, percent, withTraceOptions } from './shared.ts';

interface Options extends TraceOptions, ReproduceOptions {
  readonly output: string;
  readonly stages?: string;
  readonly from?: Instant;
  readonly to?: Instant;
  readonly test?: string;
  readonly json?: boolean;
}

interface Report {
  readonly output: string;
  readonly firstCycle: number;
  readonly cycles: number;
  readonly constraints: readonly { readonly input: string; readonly kind: string; readonly rule: string }[];
  readonly patterns: readonly { readonly kind: string; readonly start: number; readonly cycles: number }[];
  readonly groups: number;
  readonly coverage: readonly Coverage[];
}

function instant(text: string): Instant {
  const parsed = parseInstant(text);
  if (!parsed) throw new InvalidArgumentError('Expected a cycle, such as 120, or a time, such as 1200ns.');
  return parsed;
}

export function defineReproduce(command: Command): void {
  withTraceOptions(
    command
      .description('write a multi-cycle scan test that imitates a functional run')
      .argument('<project>', 'faultline.json, or its folder')
      .argument('<trace>', 'a VCD trace of a good run')
      .requiredOption('-o, --output <file>', 'the STIL file to write')
      .addOption(
        new Option('--stages <table>', 'imitate the first failing stage of this table').conflicts([
          'from',
          'to',
        ]),
      )
      .option('--from <when>', 'the cycle or time at which to start; by default the beginning', instant)
      .option('--to <when>', 'the cycle or time before which to stop; by default the end', instant)
      .option('--cycles <count>', 'capture cycles in each pattern', wholeNumber(SEQUENCE_DEPTH), 100)
      .option('--states <count>', 'initial states chosen from the state graph', wholeNumber(1), 5)
      .option('--inject <count>', 'further initial states, taken where coverage is worst', wholeNumber(0), 3)
      .option('--replay', "also play the trace's own inputs, from its own states", false)
      .option('--seed <number>', 'for the pseudo-random inputs', wholeNumber(0), 1)
      .option('--test <name>', 'the test whose scan protocol and timing are followed; by default the first'),
  ).action(explaining(run));
}

async function run(path: string, trace: string, options: Options): Promise<void> {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const { circuit, project } = loaded;
  const { output, stages } = options;
  const inputs = [...inputsOf(project), trace, ...(stages ? [stages] : [])];
  refuseInputs(output, inputs);
  const test = options.test === undefined ? undefined : chooseTest(loaded, options.test);
  const protocol = protocolOf({ ...loaded, compactor: project.settings.compactor }, test);
  const functional = await analyse(circuit, options, (setting) => {
    const stage = stages ? readFailingStages(stages).find(({ hasFailed }) => hasFailed) : undefined;
    return recordRun(setting, trace, stage ?? { start: options.from, end: options.to });
  });
  if (!functional) return;

  const { clock, ports, firstCycle } = functional;
  const writer = new ScanTestWriter(protocol, clock, ports);
  const { constraints, patterns, groups, coverage } = planSubstitute(functional, writer.scanned, options);
  writeOutput(output, writeStil(writer.program(patterns, resolve(output)), 'Functional scan test'), inputs);
  if (protocol.circuit !== circuit)
    tell('The project has no scan patterns, so one chain through all flip-flops is assumed.');
  const unscanned = circuit.states.count - writer.scanned.length;
  if (unscanned > 0)
    tell(`${plural(unscanned, 'stored bit')} cannot be loaded; what depends on them is not compared.`);

  const names = ports.map(({ name }) => name);
  const report: Report = {
    output,
    firstCycle,
    cycles: functional.states.length,
    constraints: constraints
      .map((constraint, input) => ({
        input: names[input],
        kind: constraint.kind,
        rule: ruleText(constraint, names),
      }))
      .filter(({ input }) => input !== clock.name),
    patterns: patterns.map(({ kind, start, inputs }) => ({
      kind,
      start: firstCycle + start,
      cycles: inputs.length,
    })),
    groups,
    coverage,
  };
  print(options.json ? JSON.stringify(report) : reportText(report));
}

function ruleText(constraint: Constraint, names: readonly string[]): string {
  if (constraint.kind === 'constant') return `always ${constraint.level}`;
  if (constraint.kind === 'periodic')
    return `1 for ${constraint.highCycles} of every ${constraint.period} cycles`;
  if (constraint.kind === 'follows') {
    const { leader, inverted, delay } = constraint;
    return `${inverted ? 'the opposite of' : 'the same as'} ${names[leader]}${delay > 0 ? `, ${plural(delay, 'cycle')} later` : ''}`;
  }
  const holds = constraint.minHold.flatMap((cycles, level) =>
    cycles > 1 ? [`stays ${level} for ${cycles} or more`] : [],
  );
  return [`1 in ${percent(constraint.ones)} of cycles`, ...holds].join('; ');
}

function reportText({ output, firstCycle, cycles, constraints, patterns, groups, coverage }: Report): string {
  const shares = coverage.map(({ alpha, states, transitions, sequences }) => [
    alpha === 1 ? 'exact' : `${100 * alpha}% of bits`,
    ...[states, transitions, sequences].map(percent),
  ]);
  return [
    `Inputs in cycles ${firstCycle} to ${firstCycle + cycles - 1}`,
    formatTable(
      constraints.map(({ input, rule }) => [input, rule]),
      '  ',
    ),
    `\nPatterns in ${output}`,
    formatTable(
      patterns.map(({ kind, start, cycles }, index) => [
        index,
        kind,
        `${plural(cycles, 'cycle')} from the state of cycle ${start}`,
      ]),
      '  ',
    ),
    `\nHow much of the run they match, over ${plural(groups, 'group')} of registers`,
    formatTable([['Match', 'States', 'Transitions', `${SEQUENCE_DEPTH}-cycle sequences`], ...shares], '  '),
  ].join('\n');
}
