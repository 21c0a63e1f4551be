#!/usr/bin/env node
import { Command, CommanderError } from 'commander';

const WRONG_CALL = 2;

const SUMMARIES: Record<string, string> = {
  init: 'make a project file from the files in a folder',
  check: 'check that the netlist, library and patterns belong together',
  diagnose: 'name the defects behind fail logs',
  report: "write a die's report as HTML, CSV or JSON, or its cone as SVG",
  inject: 'write the fail log that given defects would cause',
  convert: 'write a fail log in another format',
  refine: 'write the patterns that tell tied suspects apart',
  grade: 'measure how well the patterns detect and separate faults',
  generate: 'write patterns that separate every pair of faults',
  dictionary: 'build a fault dictionary, or look logs up in one',
  masks: 'choose compactor masks that keep broken chains diagnosable',
  volume: 'diagnose a wafer or lot, and find what keeps coming back',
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

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
}
