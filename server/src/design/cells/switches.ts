/** Verilog's transistors, and the stage that gives a gate or an assign its drive strengths. */
import { FALSE, invert, TRUE } from '../logic.ts';
import { CellDefinition } from './definition.ts';

const MOS = /^(r?)([npc])mos$/;
const TRAN = /^(r?)tran(?:if([01]))?$/;
/** By what it drives 0 with, then 1. */
const STRENGTHS = /^\$(strong|weak|highz)0_(strong|weak|highz)1$/;

export function switchCell(type: string): CellDefinition | undefined {
  const cell = new CellDefinition(type);
  const input = (name: string): number => cell.addPin(name, 'input').source;
  const [mos, tran, strengths] = [MOS, TRAN, STRENGTHS].map((family) => family.exec(type));
  if (tran) {
    const ends = ['A', 'B'].map((name) => cell.addPin(name, 'inout'));
    const enable = tran[2] === undefined ? TRUE : input('EN') ^ Number(tran[2] === '0');
    for (const [index, end] of ends.entries()) Object.assign(end, conducting(1 - index, enable, tran[1]));
    return cell;
  }
  if (!mos && !strengths) return undefined;
  const output = cell.addPin('Y', 'output');
  output.value = input('A');
  if (mos) {
    const gate = input('EN') ^ Number(mos[2] === 'p');
    const enable = mos[2] === 'c' ? cell.graph.or(gate, invert(input('ENB'))) : gate;
    Object.assign(output, conducting(1, enable, mos[1]));
  } else if (strengths) {
    const drivesAs = (strength: string): number =>
      cell.graph.fold(output.value, Number(strengths[1] === strength), Number(strengths[2] === strength));
    const weak = { enable: drivesAs('weak'), value: output.value };
    Object.assign(output, { passes: 1, enable: drivesAs('strong'), weak });
  }
  return cell;
}

function conducting(passes: number, enable: number, resistive: string): object {
  return resistive ? { passes, enable: FALSE, weak: { enable, value: FALSE } } : { passes, enable };
}
