/** The invented library's transistors, as SPICE: all but the flip-flops with a reset. */

/** A pull-down network: a gate's node, or parts in series or in parallel. */
type Pull = string | { readonly isSeries: boolean; readonly parts: readonly Pull[] };

const all = (...parts: Pull[]): Pull => ({ isSeries: true, parts });
const any = (...parts: Pull[]): Pull => ({ isSeries: false, parts });

const WIDTH_UM = { n: 0.6, p: 1 };

class Cell {
  private readonly lines: string[] = [];
  private readonly counts = { n: 0, p: 0, nodes: 0 };

  /** The output is 0 where `down` conducts. */
  gate(output: string, down: Pull, drive = 1): this {
    this.network('p', down, output, 'VDD', drive);
    this.network('n', down, output, 'VSS', drive);
    return this;
  }

  /** Conducts while `on` is 1 and `off` is 0. */
  pass(from: string, to: string, on: string, off: string): this {
    this.network('p', off, to, from, 0.6);
    this.network('n', on, to, from, 0.6);
    return this;
  }

  text(name: string, pins: string): string {
    return [`.subckt ${name} ${pins} VDD VSS`, ...this.lines, '.ends\n'].join('\n');
  }

  /** The pull-up is the dual of the pull-down. */
  private network(type: 'n' | 'p', pull: Pull, drain: string, source: string, drive: number): void {
    if (typeof pull === 'string') {
      const name = `M${type.toUpperCase()}${++this.counts[type]}`;
      const size = `w=${Number((drive * WIDTH_UM[type]).toFixed(2))}u l=0.18u`;
      this.lines.push(
        `${name} ${drain} ${pull} ${source} ${type === 'n' ? 'VSS' : 'VDD'} ${type}fet ${size}`,
      );
      return;
    }
    const isSeries = pull.isSeries === (type === 'n');
    const ends = [
      drain,
      ...pull.parts.slice(1).map(() => (isSeries ? `${type}${++this.counts.nodes}` : '')),
      source,
    ];
    for (const [index, part] of pull.parts.entries()) {
      if (isSeries) this.network(type, part, ends[index], ends[index + 1], drive);
      else this.network(type, part, drain, source, drive);
    }
  }
}

const inverting = (down: Pull): Cell => new Cell().gate('Y', down);
const buffered = (down: Pull, drive = 1): Cell =>
  new Cell().gate('yb', down, Math.max(1, drive / 4)).gate('Y', 'yb', drive);

/** Two latches of transmission gates, behind the scan multiplexer. */
function flipFlop(hasScan: boolean): Cell {
  const cell = new Cell().gate('ckb', 'CK').gate('cki', 'ckb');
  if (hasScan) cell.gate('seb', 'SE');
  return cell
    .gate('db', hasScan ? any(all('D', 'seb'), all('SI', 'SE')) : 'D')
    .pass('db', 'masterb', 'ckb', 'cki')
    .gate('master', 'masterb')
    .gate('keepb', 'master', 0.6)
    .pass('keepb', 'masterb', 'cki', 'ckb')
    .pass('master', 'slave', 'cki', 'ckb')
    .gate('qb', 'slave')
    .gate('keep', 'qb', 0.6)
    .pass('keep', 'slave', 'ckb', 'cki')
    .gate('Q', 'qb', 2);
}

const CELLS: readonly (readonly [name: string, pins: string, cell: Cell])[] = [
  ['INV', 'A Y', inverting('A')],
  ['BUF', 'A Y', buffered('A', 2)],
  ['CLKBUF', 'A Y', buffered('A', 16)],
  ['NAND2', 'A B Y', inverting(all('A', 'B'))],
  ['NAND3', 'A B C Y', inverting(all('A', 'B', 'C'))],
  ['NOR2', 'A B Y', inverting(any('A', 'B'))],
  ['NOR3', 'A B C Y', inverting(any('A', 'B', 'C'))],
  ['AND2', 'A B Y', buffered(all('A', 'B'))],
  ['OR2', 'A B Y', buffered(any('A', 'B'))],
  ['AOI21', 'A B C Y', inverting(any(all('A', 'B'), 'C'))],
  ['OAI21', 'A B C Y', inverting(all(any('A', 'B'), 'C'))],
  ['AOI22', 'A B C D Y', inverting(any(all('A', 'B'), all('C', 'D')))],
  ['XOR2', 'A B Y', new Cell().gate('neither', any('A', 'B')).gate('Y', any(all('A', 'B'), 'neither'))],
  ['XNOR2', 'A B Y', new Cell().gate('notboth', all('A', 'B')).gate('Y', all(any('A', 'B'), 'notboth'))],
  [
    'MUX2',
    'A B S Y',
    new Cell()
      .gate('sb', 'S')
      .gate('yb', any(all('A', 'sb'), all('B', 'S')))
      .gate('Y', 'yb'),
  ],
  ['DFF', 'CK D Q', flipFlop(false)],
  ['SDFF', 'CK D SI SE Q', flipFlop(true)],
];

export const spiceText = (): string =>
  `* The transistors of an invented library, for Faultline's example. Faultline needs no device models;
* these are for ngspice, which made the example's fail logs.
.model nfet nmos level=8 version=3.3.0 tox=4n vth0=0.55 u0=350
.model pfet pmos level=8 version=3.3.0 tox=4n vth0=-0.55 u0=100

${CELLS.map(([name, pins, cell]) => cell.text(name, pins)).join('\n')}`;
