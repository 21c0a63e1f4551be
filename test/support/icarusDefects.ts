/**
 * Injects defects by editing Verilog text, sharing nothing with Faultline's readers or simulators. The wire at a
 * cell's pin is cut and led through a switch, which the testbench throws in that one instance of the module.
 * Pins are paths such as `alu/adder/u_sum3/Y`, and must be connected by name.
 */

export type VerilogDefect =
  /** On an output pin, the whole net; on an input pin, that branch. On a scan-in pin it breaks the chain. */
  | { readonly kind: 'stuck-at'; readonly pin: string; readonly value: 0 | 1 }
  /** A real delay of one edge. The default of 20 ns fails an at-speed capture and passes a slow one. */
  | {
      readonly kind: 'transition';
      readonly pin: string;
      readonly edge: 'rise' | 'fall';
      readonly delayNs?: number;
    }
  /** Between the nets of two output pins. Under `dominant` the first wins. */
  | {
      readonly kind: 'bridge';
      readonly pins: readonly [string, string];
      readonly rule: 'wired-and' | 'wired-or' | 'dominant';
    }
  /** Input pins cut off from their driver. Each floats to a new random level in every pattern. */
  | { readonly kind: 'open'; readonly pins: readonly string[] }
  /** An output pin that is inverted while its cell's inputs have these values. */
  | { readonly kind: 'cell'; readonly pin: string; readonly when: Readonly<Record<string, 0 | 1>> };

export interface Injected {
  readonly design: string;
  /** Items for the testbench, in which the design is `dut` and the event `next_pattern` precedes each load. */
  readonly bench: string;
}

const literally = (name: string): string => name.replace(/[^\w]/g, '\\$&');
const reference = (path: readonly string[]): string => ['dut', ...path.map((name) => `\\${name} `)].join('.');

function find(text: string, pattern: string, what: string): RegExpExecArray {
  const match = new RegExp(pattern).exec(text);
  if (!match) throw new Error(`Cannot inject a defect: found no ${what}.`);
  return match;
}

class Switches {
  readonly bench: string[] = [];
  private count = 0;

  constructor(
    public design: string,
    private readonly top: string,
  ) {}

  /** Cuts the wire at a pin. Returns what arrives at the cut, and a function that says what leaves it. */
  cut(pinPath: string): { readonly good: string; drive(value: string, delay?: string): void } {
    const path = pinPath.split('/');
    const pin = path.pop() as string;
    let [parent, statement, type] = ['', '', this.top];
    for (const name of path) {
      parent = this.moduleText(type);
      [statement, type] = find(
        parent,
        `([\\w$]+)\\s+\\\\?${literally(name)}\\s*\\([^;]*;`,
        `instance ${name}`,
      );
    }
    const [connection, net] = find(statement, `\\.${pin}\\s*\\(([^)]*)\\)`, `pin ${pinPath}`);
    const declaration = `\\b(input|output)\\b(?:(?!input|output)[^;])*?\\b${pin}\\b`;
    const isOutput = find(this.moduleText(type), declaration, `port ${pin}`)[1] === 'output';

    const name = `defect${this.count++}`;
    const [from, to] = isOutput ? [`${name}_pin`, net] : [net, `${name}_pin`];
    const edited = `wire ${name}_pin, ${name}_good, ${name}_bad; tri0 ${name}_on;
      assign ${name}_good = ${from}; assign ${to} = ${name}_on ? ${name}_bad : ${name}_good;
      ${statement.replace(connection, `.${pin}(${name}_pin)`)}`;
    this.design = this.design.replace(parent, () => parent.replace(statement, () => edited));

    const here = `${reference(path.slice(0, -1))}.${name}`;
    this.bench.push(`assign ${here}_on = 1;`);
    return {
      good: `${here}_good`,
      drive: (value, delay = '') => this.bench.push(`assign ${delay} ${here}_bad = ${value};`),
    };
  }

  /** Declares a testbench variable. */
  declare(type: 'wire' | 'reg' | 'integer', rest: string): string {
    const name = `helper${this.count++}`;
    this.bench.push(`${type} ${name} ${rest};`);
    return name;
  }

  private moduleText(name: string): string {
    return find(this.design, `\\bmodule\\s+${literally(name)}\\b[^]*?\\bendmodule`, `module ${name}`)[0];
  }
}

function inject(switches: Switches, defect: VerilogDefect): void {
  if (defect.kind === 'stuck-at') switches.cut(defect.pin).drive(`1'b${defect.value}`);
  else if (defect.kind === 'transition') {
    const { good, drive } = switches.cut(defect.pin);
    // Gates without delay make glitches without width, which must not count as edges.
    const settled = switches.declare('wire', '');
    switches.bench.push(`assign #1 ${settled} = ${good};`);
    const latePs = Math.round(1000 * (defect.delayNs ?? 20));
    drive(settled, defect.edge === 'rise' ? `#(${latePs}, 1)` : `#(1, ${latePs})`);
  } else if (defect.kind === 'bridge') {
    const [first, second] = defect.pins.map((pin) => switches.cut(pin));
    const operator = defect.rule === 'wired-and' ? '&' : '|';
    const value = defect.rule === 'dominant' ? first.good : `${first.good} ${operator} ${second.good}`;
    for (const side of [first, second]) side.drive(value);
  } else if (defect.kind === 'open') {
    const seed = switches.declare('integer', '= 1');
    for (const pin of defect.pins) {
      const level = switches.declare('reg', '= 0');
      switches.bench.push(`always @(next_pattern) ${level} = $random(${seed}) < 0;`);
      switches.cut(pin).drive(level);
    }
  } else {
    const { good, drive } = switches.cut(defect.pin);
    const cell = reference(defect.pin.split('/').slice(0, -1));
    const terms = Object.entries(defect.when).map(([pin, value]) => `${cell}.${pin} == 1'b${value}`);
    drive(`${good} ^ (${terms.join(' && ')})`);
  }
}

export function injectDefects(design: string, top: string, defects: readonly VerilogDefect[]): Injected {
  const switches = new Switches(design, top);
  for (const defect of defects) inject(switches, defect);
  return { design: switches.design, bench: switches.bench.join('\n') };
}
