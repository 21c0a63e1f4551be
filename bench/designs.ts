/** The public designs that the benchmarks use. */

import { Random } from '../server/src/formats/random.ts';
import { buildTestModel } from '../server/src/patterns/buildModel.ts';
import { plainProgram } from '../server/src/patterns/plainProgram.ts';
import { SimulatedTest } from '../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../server/src/simulation/goodCircuit/expectedValues.ts';
import type { Subject } from '../server/src/simulation/subject.ts';
import type { ProjectSettings } from '../server/src/workspace/project/projectSchema.ts';
import { corpusPath, loadOrFail, writeProject } from './support.ts';

export function iscasScan(name: string): ProjectSettings {
  return {
    netlist: corpusPath(`fan/${name}.v.gz`),
    libraries: corpusPath('libraries/nangate45.lib'),
    tests: [{ patterns: corpusPath(`fan/${name}.stil.gz`) }],
  };
}

export function itcScan(name: string, patterns: string): ProjectSettings {
  const tests = [{ patterns: corpusPath(`kyupy/${name}.${patterns}.stil.gz`) }];
  return { netlist: corpusPath(`kyupy/${name}.v.gz`), libraries: corpusPath('libraries/saed32.lib'), tests };
}

/** A combinational benchmark under random patterns. */
export function combinational(name: string, patterns: number): Subject {
  const { circuit } = loadOrFail(writeProject({ netlist: corpusPath(`iscas/${name}.bench`) }));
  const random = new Random(1);
  const inputs = circuit.ports.filter((port) => port.direction === 'input');
  const vectors = Array.from({ length: patterns }, (_, index) => ({
    bits: inputs.map(() => random.below(2)).join(''),
    line: index + 1,
  }));
  const blank = plainProgram(name, circuit, vectors);
  const program = withExpectedValues(new SimulatedTest(blank, buildTestModel(circuit, blank).value, 0));
  return { circuit, tests: [new SimulatedTest(program, buildTestModel(circuit, program).value, 0)] };
}
