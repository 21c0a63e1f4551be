/** What the commands that read traces share. */
import { type Command, InvalidArgumentError } from 'commander';
import type { Circuit } from '../../design/circuit.ts';
import { InputError, ProblemList } from '../../formats/problems.ts';
import type { TraceOptions } from '../../functional/trace/bind.ts';
import type { TraceSetting } from '../../workspace/functional/analyses.ts';
import { printProblems } from '../terminal.ts';

function addTie(text: string, earlier: readonly string[] = []): string[] {
  if (!/.=[01]$/.test(text)) throw new InvalidArgumentError('Expected PIN=0 or PIN=1.');
  return [...earlier, text];
}

export function withTraceOptions(command: Command): Command {
  return command
    .option('--scope <path>', "the design's instance in the trace, such as tb.dut; by default it is found")
    .option('--clock <pin>', 'the input whose rising edges count cycles; by default it is found')
    .option('--tie <pin=level>', 'the level of an input that the trace lacks; may be repeated', addTie)
    .option('--allow-mismatches', 'go on although the netlist does not do what the trace shows')
    .option('--json', 'print the result as one JSON object');
}

/** Undefined, with the exit code set, when an input stops the analysis. */
export async function analyse<T>(
  circuit: Circuit,
  options: TraceOptions,
  work: (setting: TraceSetting) => Promise<T>,
): Promise<T | undefined> {
  const problems = new ProblemList();
  try {
    return await work({ circuit, options, problems });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.report('error', error.location, error.message);
    return undefined;
  } finally {
    printProblems(problems.list());
  }
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
