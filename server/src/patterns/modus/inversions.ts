/** A parallel testbench's bits are the values of cells. Only the netlist tells where a pin would carry the opposite. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, nodeOf, SELECT } from '../../design/logic.ts';
import { buildTestModel } from '../buildModel.ts';
import type { BitColumns } from '../model.ts';
import type { TesterProgram } from '../program.ts';
import { stepIndexAt } from '../testerBits.ts';
import type { Inversions } from './cycleWriter.ts';

export function findInversions(circuit: Circuit, program: TesterProgram): Inversions {
  const inversions = new Map<number, Set<number>>();
  for (const block of buildTestModel(circuit, program).value.blocks) {
    const { logic, stimulus, compares, loadNode, unloadNode, firstCompare, firstCycle } = block;
    const inputOf = (node: number): number => logic[3 * node + SELECT];
    const add = ({ cycle, signal }: BitColumns, bit: number): void => {
      const at = firstCycle[0] + cycle[bit];
      const step = program.steps[stepIndexAt(program, at)];
      if (step.role !== 'shift') return;
      inversions.set(
        signal[bit],
        (inversions.get(signal[bit]) ?? new Set<number>()).add(at - step.firstCycle),
      );
    };
    for (const literal of loadNode.filter((node) => node !== NONE).map(inputOf)) {
      const bit = nodeOf(literal) - FIRST_FREE_NODE;
      if (literal & 1 && bit >= 0 && bit < stimulus.count) add(stimulus, bit);
    }
    const unloaded = new Set(unloadNode);
    for (let bit = 0; bit < compares.count; bit++) {
      const literal = inputOf(firstCompare + bit);
      if (literal & 1 && unloaded.has(nodeOf(literal))) add(compares, bit);
    }
  }
  return inversions;
}
