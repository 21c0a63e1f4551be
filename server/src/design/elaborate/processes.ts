/** Turns the simple always blocks of cell models into flip-flops and latches. */
import type { Expression, Process, Statement } from '../../formats/netlist.ts';
import { InputError } from '../../formats/problems.ts';
import type { ModuleScope } from './moduleScope.ts';

/** By target bit: whether it has been assigned, and what. */
type Writes = Map<number, { readonly when: number; readonly value: number }>;

export function lowerProcess(scope: ModuleScope, { edges, body }: Process): void {
  if (edges.length > 0 ? readsOwnWrite(body, new Set()) : overwritesWhatItRead(body)) {
    throw new InputError(
      scope.location,
      'This always block reads a register that it has just set with "=". Give the netlist after synthesis, or a Liberty file for this cell.',
    );
  }
  if (edges.length === 0) {
    for (const [bit, { when, value }] of writesOf(scope, body)) {
      if (when === scope.tie('1')) scope.gate('buf', [value], bit);
      else scope.gate('$latch', [value, when], bit);
    }
    return;
  }

  // Each edge but the clock belongs to a leading `if`, which acts at once.
  let clocks = edges;
  let clocked = body;
  const resets: { condition: number; writes: Writes }[] = [];
  while (clocks.length > 1) {
    const [first] = clocked;
    const tested = first?.kind === 'if' ? namesIn(first.condition) : [];
    const reset = clocks.findIndex(({ signal }) => tested.includes(namesIn(signal)[0]));
    if (first?.kind !== 'if' || clocked.length > 1 || reset < 0) {
      throw new InputError(
        scope.location,
        'This always block is not a flip-flop with asynchronous set or reset. Use a Liberty file for this cell.',
      );
    }
    resets.push({
      condition: scope.truthOf(first.condition),
      writes: writesOf(scope, first.whenTrue),
    });
    clocks = clocks.toSpliced(reset, 1);
    clocked = first.whenFalse;
  }
  const edge = scope.bitsOf(clocks[0].signal).at(-1) as number;
  const clock = clocks[0].isRising ? edge : scope.gate('not', [edge]);
  for (const [bit, { when, value }] of writesOf(scope, clocked)) {
    let [clear, preset] = [scope.tie('0'), scope.tie('0')];
    let isWritten = when;
    for (const { condition, writes } of resets.toReversed()) {
      const level = writes.get(bit)?.value;
      if (level === undefined) {
        // A bit that the reset leaves alone keeps its value meanwhile.
        isWritten = scope.gate('$mux', [condition, isWritten, scope.tie('0')]);
        continue;
      }
      clear = scope.gate('$mux', [condition, clear, scope.gate('not', [level])]);
      preset = scope.gate('$mux', [condition, preset, level]);
    }
    scope.gate('$dff', [scope.gate('$mux', [isWritten, bit, value]), clock, clear, preset], bit);
  }
}

function namesIn(expression: Expression): number[] {
  if (typeof expression === 'number') return [expression];
  if (expression.kind === 'constant') return [];
  if (expression.kind === 'select') return [expression.name];
  return (expression.kind === 'operation' ? expression.operands : expression.parts).flatMap(namesIn);
}

/** Adds the names that blocking assignments write to `written`. */
function readsOwnWrite(statements: readonly Statement[], written: Set<number>): boolean {
  for (const statement of statements) {
    const read = statement.kind === 'if' ? statement.condition : statement.value;
    if (namesIn(read).some((name) => written.has(name))) return true;
    if (statement.kind === 'if') {
      const ifFalse = new Set(written);
      if (readsOwnWrite(statement.whenTrue, written) || readsOwnWrite(statement.whenFalse, ifFalse))
        return true;
      for (const name of ifFalse) written.add(name);
    } else if (statement.isBlocking) for (const name of namesIn(statement.target)) written.add(name);
  }
  return false;
}

/** Logic has one value for each register, so a block may not set one, use it and set it again. */
function overwritesWhatItRead(statements: readonly Statement[]): boolean {
  const written = new Set<number>();
  const used = new Set<number>();
  for (const statement of statements) {
    const { reads, writes } = namesOf(statement);
    for (const name of reads) if (written.has(name)) used.add(name);
    if (writes.some((name) => used.has(name))) return true;
    for (const name of writes) written.add(name);
  }
  return false;
}

/** Only whole registers count as written: a bus may be set bit by bit. */
function namesOf(statement: Statement): { reads: number[]; writes: number[] } {
  if (statement.kind === 'assign') {
    const { target, value } = statement;
    return { reads: namesIn(value), writes: typeof target === 'number' ? [target] : [] };
  }
  const inner = [...statement.whenTrue, ...statement.whenFalse].map(namesOf);
  return {
    reads: [...namesIn(statement.condition), ...inner.flatMap(({ reads }) => reads)],
    writes: inner.flatMap(({ writes }) => writes),
  };
}

function writesOf(scope: ModuleScope, statements: readonly Statement[], earlier: Writes = new Map()): Writes {
  const writes = new Map(earlier);
  for (const statement of statements) {
    if (statement.kind === 'assign') {
      const targets = scope.bitsOf(statement.target);
      const values = scope.fitted(statement.value, targets.length);
      for (const [index, bit] of targets.entries())
        writes.set(bit, { when: scope.tie('1'), value: values[index] });
      continue;
    }
    const condition = scope.truthOf(statement.condition);
    const choose = (low: number, high: number): number =>
      low === high ? low : scope.gate('$mux', [condition, low, high]);
    const [low, high] = [statement.whenFalse, statement.whenTrue].map((branch) =>
      writesOf(scope, branch, writes),
    );
    for (const bit of new Set([...low.keys(), ...high.keys()])) {
      const [ifLow, ifHigh] = [low.get(bit), high.get(bit)];
      const values = [ifLow, ifHigh].flatMap((write) => (write ? [write.value] : []));
      writes.set(bit, {
        when: choose(ifLow?.when ?? scope.tie('0'), ifHigh?.when ?? scope.tie('0')),
        value: choose(values[0], values[values.length - 1]),
      });
    }
  }
  return writes;
}
