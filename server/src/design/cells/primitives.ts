/** Verilog's gate primitives, and the few that stand for assign operators and always blocks. Outputs come first. */
import { FALSE, invert, TRUE, UNKNOWN } from '../logic.ts';
import { CellDefinition } from './definition.ts';

const GATE = /^(n?and|n?or|xn?or)$/;
const BUFFER = /^(buf|not)$/;
/** A transistor is taken to drive X, not to float, when its own input floats. */
const TRI_STATE = /^((buf|not)if[01]|[np]mos)$/;
const TIES: Readonly<Record<string, number>> = {
  $tie0: FALSE,
  $tie1: TRUE,
  $tiex: UNKNOWN,
};
const PULLS: Readonly<Record<string, number>> = { pulldown: FALSE, pullup: TRUE };

/** `$mux` is Y, S, A, B, with B chosen by 1. `$dff` and `$latch` are Q, D, CK and optionally CLR, PRE. */
export function primitiveCell(type: string, terminals: number): CellDefinition | undefined {
  const cell = new CellDefinition(GATE.test(type) ? `${type}${terminals - 1}` : type);
  const inputs = (...names: string[]): number[] => names.map((name) => cell.addPin(name, 'input').source);
  const isInverting = /^(nand|no|xn)/.test(type);
  const signed = (literal: number): number => (isInverting ? invert(literal) : literal);
  if (GATE.test(type)) {
    const output = cell.addPin('Y', 'output');
    const operator = type.endsWith('and') ? 'and' : type.startsWith('x') ? 'xor' : 'or';
    const [first, ...rest] = inputs(
      ...Array.from({ length: Math.max(1, terminals - 1) }, (_, index) => `A${index + 1}`),
    );
    output.value = signed(rest.reduce((sum, input) => cell.graph[operator](sum, input), first));
  } else if (BUFFER.test(type)) {
    const outputs = Array.from({ length: Math.max(1, terminals - 1) }, (_, index) =>
      cell.addPin(index === 0 ? 'Y' : `Y${index + 1}`, 'output'),
    );
    const [input] = inputs('A');
    for (const output of outputs) output.value = signed(input);
  } else if (TRI_STATE.test(type)) {
    const output = cell.addPin('Y', 'output');
    const [data, enable] = inputs('A', 'EN');
    output.value = signed(data);
    output.enable = /1$|^nmos/.test(type) ? enable : invert(enable);
  } else if (type === '$mux') {
    const output = cell.addPin('Y', 'output');
    const [select, low, high] = inputs('S', 'A', 'B');
    output.value = cell.graph.fold(select, low, high);
  } else if (type === '$dff' || type === '$latch') {
    const output = cell.addPin('Q', 'output');
    const [data, clock, clear = FALSE, preset = FALSE] = inputs(
      ...['D', 'CK', 'CLR', 'PRE'].slice(0, Math.max(2, terminals - 1)),
    );
    output.value = Object.assign(cell.addState(), {
      isLatch: type === '$latch',
      data,
      clock,
      clear,
      preset,
    }).source;
  } else if (Object.hasOwn(TIES, type)) cell.addPin('Y', 'output').value = TIES[type];
  else if (Object.hasOwn(PULLS, type))
    Object.assign(cell.addPin('Y', 'output'), { enable: FALSE, pull: PULLS[type] });
  else return undefined;
  return cell;
}
