import { resolve } from 'node:path';
import type { Command } from 'commander';
import { plural } from '../../formats/problems.ts';
import { writeStil } from '../../patterns/writeStil.ts';
import { formatPolynomial } from '../../selftest/polynomial.ts';
import { type Reseeding, type ReseedOptions, reseed } from '../../selftest/reseed/reseed.ts';
import { vectorsOf } from '../../selftest/sequence.ts';
import type { SelfTestView } from '../../selftest/view.ts';
import { sitesOfFault } from '../../testgen/faultList.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { storedSequence } from '../../workspace/project/selfTestFiles.ts';
import { explaining } from '../loadDesign.ts';
import { formatTable, print, startProgress, tell, wholeNumber } from '../terminal.ts';
import { loadSelfTestDesign, polynomial, vectorCount } from './shared.ts';

interface Options extends ReseedOptions {
  readonly output?: string;
  readonly stil?: string;
  readonly json?: boolean;
}

const FAULTS_NAMED = 10;

export function defineReseed(command: Command): void {
  command
    .description('find few LFSR start states that detect the random-resistant faults')
    .argument('<project>', 'faultline.json, or its folder')
    .option(
      '--polynomial <terms>',
      "the LFSR's feedback, such as x^4+x^3+1; by default a primitive one is found",
      polynomial,
    )
    .option('--random <count>', 'vectors from the first start state', vectorCount, 1000)
    .option(
      '--length <count>',
      'vectors from each later one; by default 20 more than the faults left, up to 128',
      vectorCount,
    )
    .option(
      '--augment',
      'also run the five states derived from a start state, where they keep its output deviation',
    )
    .option('--seed <number>', 'for the search', wholeNumber(0), 1)
    .option('-o, --output <file>', 'also write the result as JSON, for "selftest monitors --start-states"')
    .option('--stil <file>', 'also write every vector, with its response, as STIL')
    .option('--json', 'print the result as one JSON object')
    .action(explaining(run));
}

function run(path: string, options: Options): void {
  const design = loadSelfTestDesign(path);
  if (!design) return;
  const { view, inputs } = design;
  const { output, stil } = options;
  for (const file of [output, stil]) if (file) refuseInputs(file, inputs);
  const progress = startProgress('Faults', view.faults.count);
  const result = reseed(view, { ...options, onProgress: progress.update });
  progress.stop();

  const { detected, redundant, undetected } = result;
  const json = {
    ...storedSequence(result, view),
    faults: view.faults.count,
    detected,
    redundant,
    undetected: undetected.length,
  };
  if (output) writeOutput(output, `${JSON.stringify(json, undefined, 2)}\n`, inputs);
  if (stil)
    writeOutput(
      stil,
      writeStil(view.program(vectorsOf(result, view.inputs.length), resolve(stil)), 'Self-test vectors'),
      inputs,
    );
  for (const file of [output, stil]) if (file) tell(`Wrote ${file}.`);
  print(options.json ? JSON.stringify(json) : resultText(result, view));
}

function resultText(result: Reseeding, { circuit, faults, inputs }: SelfTestView): string {
  const { startStates, vectors, augmented, detected, redundant, undetected } = result;
  const rows = startStates.map((state, index) => [
    index + 1,
    augmented[index] ? `6 x ${vectors[index]}` : vectors[index],
    detected[index],
    state,
  ]);
  const missed = undetected.slice(0, FAULTS_NAMED).map((fault) => {
    const [{ net, pin, behaviour }] = sitesOfFault(circuit, faults, fault);
    return `  ${pin ?? net} ${behaviour}`;
  });
  const found = faults.count - redundant - undetected.length;
  return [
    `LFSR ${formatPolynomial(result.polynomial)}, ${plural(inputs.length, 'bit')} to a vector\n`,
    formatTable([['', 'Vectors', 'New faults', 'Start state'], ...rows]),
    `\nOf ${plural(faults.count, 'stuck-at fault')}: ${found.toLocaleString('en-US')} detected, ${redundant} redundant, ${undetected.length} undetected.`,
    ...missed,
    ...(undetected.length > 0
      ? ['A polynomial of higher degree, or a greater --length, may reach these.']
      : []),
  ].join('\n');
}
