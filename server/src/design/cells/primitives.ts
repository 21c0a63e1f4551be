/** Verilog's gate primitives, and the few that stand for assign operators and always blocks. Outputs come first. */
import { FALSE, invert, type LogicBuilder, TRUE, UNKNOWN } from '../logic.ts';
import { CellDefinition } from './definition.ts';
import { switchCell } from './switches.ts';

const GATE = /^(n?and|n?or|xn?or)$/;
const BUFFER = /^(buf|not)$/;
const TRI_STATE = /^(buf|not)if[01]$/;
const TIES: Readonly<Record<string, number>> = {
  $tie0: FALSE,
  $tie1: TRUE,
  $tiex: UNKNOWN,
};
const PULLS: Readonly<Record<string, number>> = { pulldown: FALSE, pullup: TRUE };

/** `type` is one of Verilog's six gates. */
export function gateFunction(graph: LogicBuilder, type: string, [first, ...rest]: readonly number[]): number {
  const operator = type.endsWith('and') ? 'and' : type.startsWith('x') ? 'xor' : 'or';
  const result = rest.reduce((sum, input) => graph[operator](sum, input), first);
  return /^(n|xn)/.test(type) ? invert(result) : result;
}

/** `$mux` is Y, S, A, B, with B chosen by 1. `$dff` and `$latch` are Q, D, CK and optionally CLR, PRE. */
export function primitiveCell(type: string, terminals: number): CellDefinition | undefined {
  const cell = new CellDefinition(GATE.test(type) ? `${type}${terminals - 1}` : type);
  const inputs = (...names: string[]): number[] => names.map((name) => cell.addPin(name, 'input').source);
  const signed = (literal: number): number => (type.startsWith('not') ? invert(literal) : literal);
  if (GATE.test(type)) {
    const output = cell.addPin('Y', 'output');
    const names = Array.from({ length: Math.max(1, terminals - 1) }, (_, index) => `A${index + 1}`);
    output.value = gateFunction(cell.graph, type, inputs(...names));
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
    output.enable = type.endsWith('1') ? enable : invert(enable);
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
    Object.assign(cell.addPin('Y', 'output'), { enable: FALSE, weak: { enable: TRUE, value: PULLS[type] } });
  else return switchCell(type);
  return cell;
}
