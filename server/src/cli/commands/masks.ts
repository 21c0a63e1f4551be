import { type Command, InvalidArgumentError } from 'commander';
import { writeStil } from '../../patterns/writeStil.ts';
import { balanceMasks } from '../../testgen/masks/balanceMasks.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { chooseTest, loadSoundProject } from '../load.ts';
import { explaining } from '../loadDesign.ts';
import { formatTable, print } from '../terminal.ts';

interface Options {
  readonly out: string;
  readonly test?: string;
  readonly share: number;
  readonly json?: boolean;
}

function fraction(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1))
    throw new InvalidArgumentError('Expected a number between 0 and 1.');
  return Number(text);
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .requiredOption('-o, --out <file>', 'the STIL file to write')
    .option('--test <test>', 'its name or number; by default the first')
    .option('--share <fraction>', "the part of each channel's chains that a pattern hides", fraction, 0.25)
    .option('--json', 'print one JSON object')
    .action(explaining(run));
}

async function run(path: string, { out, test, share, json }: Options): Promise<void> {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  refuseInputs(out, inputsOf(loaded.project));
  const {
    test: balanced,
    maskBits,
    hiddenBefore,
    hiddenAfter,
    detectedBefore,
    detectedAfter,
  } = balanceMasks(loaded, loaded.tests[chooseTest(loaded, test)], share);
  writeOutput(out, writeStil(balanced.program, 'Patterns with balanced masks'), inputsOf(loaded.project));
  const chains = balanced.model.chains.map(({ name }, chain) => ({
    name,
    hiddenBefore: hiddenBefore[chain],
    hiddenAfter: hiddenAfter[chain],
  }));
  if (json) {
    print(
      JSON.stringify({
        patterns: balanced.program.patterns.length,
        maskBits,
        detectedBefore,
        detectedAfter,
        chains,
      }),
    );
    return;
  }
  print(
    formatTable([
      ['chain', 'patterns that hid it', 'that hide it now'],
      ...chains.map((row) => Object.values(row)),
    ]),
  );
  print(
    `Wrote ${out}, which sets ${maskBits} mask bits in each pattern. It detects ${detectedAfter} stuck-at faults; the original detects ${detectedBefore}.`,
  );
}
