/** WGL scan chains: from the values of cells to the bits on their pins. */
import { NONE } from '../../design/circuit.ts';
import type { WglChain, WglScanRun, WglState } from '../../formats/wgl/syntax.ts';
import type { DeclaredChain } from '../program.ts';
import { opposite } from '../record/characterTable.ts';

export class WglScanChain {
  readonly declared: DeclaredChain;
  /** By cell, from cell 0: whether an odd number of inverters lie between it and each end. */
  private readonly isInverted: Record<WglScanRun['side'], boolean[]> = { input: [], output: [] };
  private readonly placeOfCell: ReadonlyMap<string, number>;
  /** For a group's cells: the place of each in this chain, or NONE. */
  private readonly places = new WeakMap<readonly string[], Int32Array>();

  /** A chain may leave out either pin, and can then only be unloaded or loaded. */
  constructor({ name, members, file, line }: WglChain, signals: ReadonlyMap<string, number>) {
    const scanIn = signals.get(members[0]) ?? NONE;
    const scanOut = signals.get(members[members.length - 1]) ?? NONE;
    const inner = members.slice(scanIn === NONE ? 0 : 1, scanOut === NONE ? undefined : -1).reverse();
    const cells: string[] = [];
    let isOdd = false;
    for (const member of inner) {
      if (member === '!') isOdd = !isOdd;
      else {
        cells.push(member);
        this.isInverted.output.push(isOdd);
      }
    }
    this.isInverted.input = this.isInverted.output.map((toOutput) => toOutput !== isOdd);
    this.placeOfCell = new Map(cells.map((cell, place) => [cell, place]));
    this.declared = { name, file, line, length: cells.length, scanIn, scanOut, cells };
  }

  /** In shift order. A cell that the state leaves out is X. */
  pinValues(state: WglState, side: WglScanRun['side']): string {
    const values = new Array<string>(this.declared.length).fill('X');
    for (const { cells, bits } of state) {
      const places =
        this.places.get(cells) ?? Int32Array.from(cells, (cell) => this.placeOfCell.get(cell) ?? NONE);
      this.places.set(cells, places);
      places.forEach((place, at) => {
        if (place === NONE || bits[at] === '-') return;
        values[place] = this.isInverted[side][place] ? opposite(bits[at]) : bits[at];
      });
    }
    return values.join('');
  }
}
