import { type Command, Option } from 'commander';
import { EVIDENCE, type RankOptions, rankBlocks } from '../../functional/rank/rank.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import type { BlockRanking } from '../../protocol/blockRanking.ts';
import { readFailingStages, recordStages } from '../../workspace/functional/analyses.ts';
import { UserError, writeOutput } from '../../workspace/io/files.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { loadSoundDesign } from '../loadDesign.ts';
import { formatLocation, formatTable, print, tell, wholeNumber } from '../terminal.ts';
import { analyse, percent, withTraceOptions } from './shared.ts';

interface Options extends TraceOptions, RankOptions {
  readonly slot: number;
  readonly output?: string;
  readonly json?: boolean;
}

export function defineRank(command: Command): void {
  withTraceOptions(
    command
      .description("rank the design's blocks by the stages of a functional test that fail")
      .argument('<project>', 'faultline.json, or its folder')
      .argument('<trace>', 'a VCD trace of a good run')
      .argument('<stages>', 'a CSV table with the columns stage, start, end, result and, optionally, checks')
      .option('-o, --output <file>', 'also write the ranking as JSON, for "blockRanking" in the project file')
      .option('--depth <levels>', 'how many levels of the hierarchy make a block', wholeNumber(1), 1)
      .option('--slot <cycles>', 'the length of the slots in which activity is counted', wholeNumber(1), 100)
      .addOption(
        new Option('--evidence <kind>', '"toggles" uses only the activity in failing stages')
          .choices(EVIDENCE)
          .default('all'),
      ),
  ).action(run);
}

async function run(path: string, trace: string, table: string, options: Options): Promise<void> {
  const design = loadSoundDesign(path);
  if (!design) return;
  const { circuit, project } = design;
  const ranking = await analyse(circuit, options, async (setting) => {
    const staged = await recordStages(setting, trace, readFailingStages(table), options.slot);
    return rankBlocks(circuit, staged, options);
  });
  if (!ranking) return;
  if (ranking.blocks.length < 2) {
    throw new UserError(
      `At depth ${options.depth} the design is a single block, so there is nothing to rank. Use a netlist that keeps its hierarchy, or raise --depth.`,
    );
  }
  if (options.output) {
    const inputs = [...inputsOf({ ...project, blockRanking: undefined }), trace, table];
    // Without locations, the file stays right when the project moves or its netlist is edited.
    const blocks = ranking.blocks.map(({ block, module, belief }) => ({ block, module, belief }));
    writeOutput(options.output, `${JSON.stringify({ ...ranking, blocks }, undefined, 2)}\n`, inputs);
    tell(`Wrote ${options.output}.`);
  }
  print(options.json ? JSON.stringify(ranking) : rankingText(ranking));
}

function rankingText({ blocks, uncommitted }: BlockRanking): string {
  const rows = blocks.map(({ block, module = '', belief, location }, index) => [
    index + 1,
    percent(belief),
    block,
    module,
    formatLocation(location),
  ]);
  const table = formatTable([['', 'Belief', 'Block', 'Module', 'Source'], ...rows]);
  return `${table}\n\n${percent(uncommitted)} is uncommitted. Beliefs order the blocks; they are not probabilities.`;
}
