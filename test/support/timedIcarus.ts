/**
 * The example with its SDF delays, as Verilog for Icarus. It reads the SDF with regular expressions of its own, so that
 * it shares nothing with Faultline. Icarus 11 drops late edges under `specify`, so each cell drives its output through
 * an inertial `assign` with the delay of the input that moved.
 */

export type TimedDefect =
  | {
      readonly kind: 'small-delay';
      readonly pin: string;
      readonly edge: 'rise' | 'fall';
      readonly sizeNs: number;
    }
  /** A positive skew is a late clock. It acts only while scan is off. */
  | { readonly kind: 'hold'; readonly instance: string; readonly skewNs: number }
  | { readonly kind: 'slow-cells'; readonly cellType: string; readonly factor: number };

export interface TimedChip {
  /** The zero-delay models, the netlist and the SDF, as text. */
  readonly models: string;
  readonly netlist: string;
  readonly sdf: string;
  readonly top: string;
  /** A flip-flop samples either its setup time before the clock, or its hold time after. */
  readonly check: 'setup' | 'hold';
  readonly defects?: readonly TimedDefect[];
  /** Receives "instance time" for each edge of each output, and "instance:clock time" for each capture edge. */
  readonly edgeFile?: string;
}

/** Every clock is this late in a hold check, so that one can be made early. */
const CLOCK_HEADROOM_NS = 2;
const EDGES = ['rise', 'fall'] as const;

export function timedVerilog(chip: TimedChip): string {
  const cells = chip.models.replace(
    /module (\w+) \(input (.*?), output (?:reg )?(\w)\);\s*(.*?)\s*endmodule/gs,
    (_, name, pins, output, body) => {
      const inputs: string[] = pins.split(', ');
      const parameters = inputs.flatMap((pin) =>
        EDGES.flatMap((edge) => [`arc_${pin}_${edge}`, `wire_${pin}_${edge}`]),
      );
      return [
        `module ${name} (input ${pins}, output ${output});`,
        `parameter real ${[...parameters, 'setup_time', 'hold_time', 'skew'].map((parameter) => `${parameter} = 0`).join(', ')};`,
        ...inputs.map(
          (pin) => `wire ${pin}_in; assign #(wire_${pin}_rise, wire_${pin}_fall) ${pin}_in = ${pin};`,
        ),
        output === 'Q' ? flipFlop(inputs, chip) : gate(inputs, body),
        chip.edgeFile ? `always @(${output}) $fdisplay(tester.dut.edge_file, "%m %.3f", $realtime);` : '',
        'endmodule',
      ].join('\n');
    },
  );
  const settings = [...parametersOf(chip)].map(
    ([path, ns]) => `defparam ${path.replaceAll('/', '.')} = ${ns.toFixed(3)};`,
  );
  if (chip.edgeFile) settings.push(`integer edge_file; initial edge_file = $fopen("${chip.edgeFile}");`);
  const top = new RegExp(`(module ${chip.top}\\b.*?)endmodule`, 's');
  return cells + chip.netlist.replace(top, (_, body) => `${body}${settings.join('\n')}\nendmodule`);
}

function gate(inputs: readonly string[], body: string): string {
  const expression = (/= (.*);/.exec(body) as RegExpExecArray)[1].replace(/[A-Z]\w*/g, '$&_in');
  const fastest = inputs.map((pin) => {
    const arc = `(value ? arc_${pin}_rise : arc_${pin}_fall)`;
    return `if (${pin}_in !== ${pin}_was && ${arc} < delay) delay = ${arc}; ${pin}_was = ${pin}_in;`;
  });
  // The #0 gathers inputs that move at the same moment. Logic sleeps through the shifts, which would take minutes.
  return `reg value, driven, ${inputs.map((pin) => `${pin}_was`).join(', ')};
real delay;
always begin
  #0 value = ${expression};
  delay = 1000;
  ${fastest.join('\n  ')}
  driven <= value;
  wait (${inputs.map((pin) => `${pin}_in !== ${pin}_was`).join(' || ')});
  ${inputs.length > 1 ? 'wait (!tester.dut.scan_enable);' : ''}
end
assign #(delay) Y = driven;`;
}

function flipFlop(inputs: readonly string[], { check, edgeFile }: TimedChip): string {
  const isShifting = inputs.includes('SE') ? 'SE_in' : "1'b0";
  const wait = check === 'hold' ? `#(${CLOCK_HEADROOM_NS} + hold_time + (${isShifting} ? 0 : skew))` : '';
  const waited = check === 'hold' ? 'hold_time' : '0';
  return `wire next = ${inputs.includes('SE') ? 'SE_in ? SI_in : D_in' : 'D_in'};
reg seen, state;
always @(next) seen <= #(${check === 'setup' ? 'setup_time' : '0'}) next;
always @(posedge CK_in) ${wait} state = ${inputs.includes('RN') ? 'RN_in & ' : ''}seen;
${inputs.includes('RN') ? 'always @(negedge RN_in) state = 0;' : ''}
${edgeFile ? `always @(posedge CK_in) if (!${isShifting}) $fdisplay(tester.dut.edge_file, "%m:clock %.3f", $realtime);` : ''}
assign #(arc_CK_rise - ${waited}, arc_CK_fall - ${waited}) Q = state;`;
}

/** By `instance/parameter`, in nanoseconds. */
function parametersOf({ sdf, defects = [] }: TimedChip): Map<string, number> {
  const values = new Map<string, number>();
  const add = (path: string, ns: number): void => void values.set(path, (values.get(path) ?? 0) + ns);
  const slowest = (triples: string): number[] =>
    [...triples.matchAll(/([\d.-]+)\)/g)].map((match) => Number(match[1]));
  const setPair = (path: string, triples: string, factor = 1): void => {
    const [rise, fall = rise] = slowest(triples);
    values.set(`${path}_rise`, factor * rise).set(`${path}_fall`, factor * fall);
  };
  for (const [, instance, pin, triples] of sdf.matchAll(/\(INTERCONNECT \S+ (\S+)\/(\w+) (.*)\)/g)) {
    setPair(`${instance}/wire_${pin}`, triples);
  }
  for (const cell of sdf.split('(CELL\n')) {
    const [, type, instance] = /CELLTYPE "(\w+)"\)\s*\(INSTANCE (\S+)\)/.exec(cell) ?? [];
    const slow = defects.flatMap((defect) =>
      defect.kind === 'slow-cells' && defect.cellType === type ? [defect.factor] : [],
    );
    for (const [, pin, triples] of cell.matchAll(/\(IOPATH (\w+) \w+ (.*)\)/g))
      setPair(`${instance}/arc_${pin}`, triples, slow[0]);
    for (const [, kind, triples] of cell.matchAll(/\((SETUP|HOLD) D \(posedge CK\) (.*)\)/g)) {
      values.set(`${instance}/${kind.toLowerCase()}_time`, slowest(triples)[0]);
    }
  }
  for (const defect of defects) {
    if (defect.kind === 'hold') add(`${defect.instance}/skew`, defect.skewNs);
    if (defect.kind !== 'small-delay') continue;
    const [, instance, pin] = /(.*)\/(\w+)/.exec(defect.pin) as RegExpExecArray;
    const arcs = [...values.keys()].filter(
      (path) => path.startsWith(`${instance}/arc_`) && path.endsWith(defect.edge),
    );
    for (const path of 'YQ'.includes(pin) ? arcs : [`${instance}/wire_${pin}_${defect.edge}`])
      add(path, defect.sizeNs);
  }
  return values;
}
