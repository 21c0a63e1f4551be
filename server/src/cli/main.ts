#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { FaultlineError } from '../library/faultlineError.ts';
import { UserError } from '../workspace/io/files.ts';
import { cannotPrint, NOT_SOUND, printProblems, tell, WrongCall } from './terminal.ts';

// Every worker compiles the same code for itself. With less inlining, a batch takes less CPU time in all.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');

const WRONG_CALL = 2;

const SUMMARIES: Record<string, string> = {
  init: 'make a project file from the files in a folder',
  check: 'check that the netlist, library and patterns belong together',
  diagnose: 'name the defects behind fail logs',
  paths: 'list the paths whose slowness could explain a fail log',
  report: "write a die's report as HTML, CSV or JSON, or its cone as SVG",
  inject: 'write the fail log that given defects would cause',
  convert: 'write a fail log in another format',
  refine: 'write the patterns that tell tied suspects apart',
  grade: 'measure how well the patterns detect and separate faults',
  generate: 'write patterns that separate every pair of faults',
  dictionary: 'build a fault dictionary, or look logs up in one',
  masks: 'choose compactor masks that keep broken chains diagnosable',
  volume: 'diagnose a wafer or lot, and find what keeps coming back',
  lab: 'record what the lab found, and see how the stated probabilities hold',
  functional: 'analyse functional failures from simulation traces',
  selftest: 'design monitors and start states for self-test',
};

/** Each file in commands/ exports one of these, and is loaded only when its command is called. */
interface CommandModule {
  define(command: Command): void;
}

const program = new Command('faultline')
  .description('Finds the defects in a failing chip from its netlist, scan patterns and fail log.')
  .exitOverride();

const [first, second] = process.argv.slice(2);
const called = first === 'help' ? second : first;
for (const [name, summary] of Object.entries(SUMMARIES)) {
  const command = program.command(name).summary(summary).description(summary);
  if (name !== called) continue;
  const module: CommandModule = await import(`./commands/${name}.ts`);
  module.define(command);
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop listening; that is not a failure.
  if (error.code === 'EPIPE') process.exit();
  tell(`faultline: error: ${cannotPrint(error)}`);
  process.exit(NOT_SOUND);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else if (error instanceof FaultlineError && error.problems.length > 0) printProblems(error.problems);
  else {
    const { message, stack } = error as Error;
    const isOurs = !(error instanceof UserError || error instanceof FaultlineError);
    const hint = isOurs ? ' This is a fault in Faultline; set FAULTLINE_DEBUG=1 to see where.' : '';
    tell(isOurs && process.env.FAULTLINE_DEBUG ? `${stack}` : `faultline: error: ${message}${hint}`);
    process.exitCode = error instanceof WrongCall ? WRONG_CALL : NOT_SOUND;
  }
}
