import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ProblemList, plural } from '../../formats/problems.ts';
import { type MonitorChoice, MonitorDesigner } from '../../selftest/monitors/design.ts';
import { designArea } from '../../selftest/monitors/monitor.ts';
import type { Resolution } from '../../selftest/monitors/resolution.ts';
import { monitorsVerilog } from '../../selftest/monitors/verilog.ts';
import type { Polynomial } from '../../selftest/polynomial.ts';
import { usualPolynomial } from '../../selftest/reseed/reseed.ts';
import { randomSequence, type Sequence, vectorsOf } from '../../selftest/sequence.ts';
import type { SelfTestView } from '../../selftest/view.ts';
import { readSource, refuseInputs, UserError, writeOutput } from '../../workspace/io/files.ts';
import { parseSequence, storedPlan } from '../../workspace/project/selfTestFiles.ts';
import { explaining } from '../loadDesign.ts';
import { formatTable, print, printProblems, tell, WrongCall, wholeNumber } from '../terminal.ts';
import { loadSelfTestDesign, polynomial, vectorCount } from './shared.ts';

interface Options {
  readonly output: string;
  readonly plan?: string;
  readonly area: string;
  readonly sets: number;
  readonly startStates?: string;
  readonly vectors: number;
  readonly polynomial?: Polynomial;
  readonly misr?: Polynomial;
  readonly rounds: number;
  readonly seed: number;
  readonly json?: boolean;
}

interface Report extends Omit<MonitorChoice, 'monitors'> {
  readonly monitors: number;
  readonly designArea: number;
  readonly vectors: number;
  readonly faults: number;
  readonly allOutputs: Resolution;
  readonly signature?: string;
}

function area(text: string): string {
  if (!/^(\d+|\d+(\.\d+)?%)$/.test(text))
    throw new InvalidArgumentError('Expected a number of gates, such as 200, or a share, such as 25%.');
  return text;
}

export function defineMonitors(command: Command): void {
  command
    .description('write on-chip monitors whose violations let a failed self-test be diagnosed')
    .argument('<project>', 'faultline.json, or its folder')
    .requiredOption('-o, --output <file>', 'the Verilog file to write')
    .option(
      '--plan <file>',
      'the JSON file that describes the self-test to "diagnose"; by default beside the Verilog',
    )
    .option('--area <budget>', "in two-input gates, or as a share of the design's", area, '25%')
    .option('--sets <count>', 'the most sets into which the vectors are split', wholeNumber(1), 128)
    .addOption(
      new Option('--start-states <file>', 'the vectors, as "selftest reseed" wrote them').conflicts([
        'vectors',
        'polynomial',
      ]),
    )
    .option('--vectors <count>', 'without start states: how many pseudo-random vectors', vectorCount, 1000)
    .option('--polynomial <terms>', "without start states: the LFSR's feedback", polynomial)
    .option('--misr <terms>', 'also give the good signature of a MISR with this feedback', polynomial)
    .option('--rounds <count>', 'how many integer programs improve the first choice', wholeNumber(0), 16)
    .option('--seed <number>', 'for the start state and the search', wholeNumber(0), 1)
    .option('--json', 'print the result as one JSON object')
    .action(explaining(run));
}

function sequenceOf(view: SelfTestView, options: Options): Sequence | undefined {
  if (!options.startStates)
    return randomSequence(options.polynomial ?? usualPolynomial(view), options.vectors, options.seed);
  const { value: source, problems: unread } = readSource(resolve(options.startStates));
  const problems = new ProblemList();
  const sequence = source && problems.attempt(() => parseSequence(source, view));
  printProblems([...unread, ...problems.list()]);
  return sequence;
}

async function run(path: string, options: Options): Promise<void> {
  const { output, plan = output.replace(/(\.s?v)?$/, '.json') } = options;
  if (resolve(output) === resolve(plan)) throw new WrongCall('--output and --plan name the same file.');
  const design = loadSelfTestDesign(path);
  const sequence = design && sequenceOf(design.view, options);
  if (!design || !sequence) return;
  const { view } = design;
  const inputs = [...design.inputs, ...(options.startStates ? [options.startStates] : [])];
  for (const file of [output, plan]) refuseInputs(file, inputs);

  const vectors = vectorsOf(sequence, view.inputs.length);
  const gates = designArea(view.circuit);
  const budget = Math.floor(Number.parseFloat(options.area) * (options.area.endsWith('%') ? gates / 100 : 1));
  const designer = new MonitorDesigner(view, vectors, options);
  const choice = await designer.choose(budget, options.rounds);
  const { monitors } = choice;
  if (monitors.length === 0)
    throw new UserError(
      `No monitor that catches a fault fits in ${plural(budget, 'gate')}. Raise --area or --sets, or use fewer vectors.`,
    );

  const names = view.outputs.map(({ name }) => name);
  writeOutput(
    output,
    monitorsVerilog(view.circuit.scopes[0].module, names, monitors, vectors.length),
    inputs,
  );
  writeOutput(
    plan,
    `${JSON.stringify(storedPlan(sequence, view, monitors, design.followsPatterns), undefined, 2)}\n`,
    inputs,
  );
  tell(
    `Wrote ${output} and ${plan}. To diagnose logs of violations, add the second under "tests" in the project file, as "patterns".`,
  );
  const signature = options.misr && designer.signature(options.misr);
  if (options.misr && !signature) tell('Some response is X, so no signature can be predicted.');
  const report: Report = {
    ...choice,
    monitors: monitors.length,
    designArea: gates,
    vectors: vectors.length,
    faults: designer.faults,
    allOutputs: designer.fullResolution(),
    signature,
  };
  print(options.json ? JSON.stringify(report) : reportText(report, view.faults.count));
}

function reportText(report: Report, allFaults: number): string {
  const { monitors, area, designArea, vectors, faults, allOutputs, signature } = report;
  const row = (label: string, { caught, classes, largestClass }: Resolution): (string | number)[] => [
    label,
    caught,
    (caught / classes).toFixed(2),
    largestClass,
  ];
  const sample = faults < allFaults ? `, a random sample of the ${allFaults.toLocaleString('en-US')}` : '';
  return [
    `${plural(monitors, 'monitor')} in ${plural(area, 'gate')}, ${((100 * area) / designArea).toFixed(1)}% of the design, for ${plural(vectors, 'vector')}`,
    `Judged on ${plural(faults, 'stuck-at fault')}${sample}\n`,
    formatTable([
      ['Log of', 'Faults caught', 'Faults per class', 'Largest class'],
      row('monitors', report),
      row('all outputs', allOutputs),
    ]),
    ...(signature ? [`\nGood signature: ${signature}`] : []),
  ].join('\n');
}
