/** An invented cell library, written out as Liberty with timing tables and as Verilog models. */

interface Gate {
  readonly name: string;
  /** Output Y in terms of one-letter inputs, in the syntax that Liberty and Verilog share. */
  readonly formula: string;
  readonly area: number;
  /** With no load and a sharp input edge. */
  readonly delayNs: number;
  readonly sense: 'positive_unate' | 'negative_unate' | 'non_unate';
  /** Relative to the smallest inverter. */
  readonly drive?: number;
}

const GATES: readonly Gate[] = [
  { name: 'INV', formula: '!A', area: 2, delayNs: 0.012, sense: 'negative_unate' },
  { name: 'BUF', formula: 'A', area: 3, delayNs: 0.035, sense: 'positive_unate', drive: 2 },
  { name: 'CLKBUF', formula: 'A', area: 12, delayNs: 0.04, sense: 'positive_unate', drive: 16 },
  { name: 'NAND2', formula: '!(A & B)', area: 3, delayNs: 0.018, sense: 'negative_unate' },
  { name: 'NAND3', formula: '!(A & B & C)', area: 4, delayNs: 0.026, sense: 'negative_unate' },
  { name: 'NOR2', formula: '!(A | B)', area: 3, delayNs: 0.024, sense: 'negative_unate' },
  { name: 'NOR3', formula: '!(A | B | C)', area: 4, delayNs: 0.038, sense: 'negative_unate' },
  { name: 'AND2', formula: 'A & B', area: 4, delayNs: 0.042, sense: 'positive_unate' },
  { name: 'OR2', formula: 'A | B', area: 4, delayNs: 0.05, sense: 'positive_unate' },
  { name: 'AOI21', formula: '!((A & B) | C)', area: 4, delayNs: 0.032, sense: 'negative_unate' },
  { name: 'OAI21', formula: '!((A | B) & C)', area: 4, delayNs: 0.03, sense: 'negative_unate' },
  { name: 'AOI22', formula: '!((A & B) | (C & D))', area: 5, delayNs: 0.04, sense: 'negative_unate' },
  { name: 'XOR2', formula: 'A ^ B', area: 6, delayNs: 0.055, sense: 'non_unate' },
  { name: 'XNOR2', formula: '!(A ^ B)', area: 6, delayNs: 0.052, sense: 'non_unate' },
  { name: 'MUX2', formula: '(A & !S) | (B & S) | (A & B)', area: 6, delayNs: 0.06, sense: 'non_unate' },
];

const FLIP_FLOPS = [
  { name: 'DFF', hasScan: false, hasReset: false },
  { name: 'DFFR', hasScan: false, hasReset: true },
  { name: 'SDFF', hasScan: true, hasReset: false },
  { name: 'SDFFR', hasScan: true, hasReset: true },
] as const;
type FlipFlop = (typeof FLIP_FLOPS)[number];

const SLEWS_NS = [0.01, 0.2, 1];
const LOADS_PF = [0.001, 0.02, 0.2];
const NS_PER_PF = { rise: 4.2, fall: 3.1 };
const CLOCK_TO_OUTPUT_NS = 0.11;

const inputsOf = ({ formula }: Gate): string[] => [...new Set(formula.match(/[A-Z]/g))].sort();
const quotedList = (values: readonly number[]): string =>
  `"${values.map((value) => Number(value.toFixed(4))).join(', ')}"`;

function table(name: string, value: (slew: number, load: number) => number): string {
  const rows = SLEWS_NS.map((slew) => quotedList(LOADS_PF.map((load) => value(slew, load))));
  return `        ${name} (slew_by_load) { values (${rows.join(', ')}); }`;
}

function arc(
  pin: string,
  attribute: string,
  delayNs: number,
  drive: number,
  edges = ['rise', 'fall'],
): string {
  const tables = edges.flatMap((edge) => {
    const nsPerPf = (edge === 'rise' ? NS_PER_PF.rise : NS_PER_PF.fall) / drive;
    return [
      table(`cell_${edge}`, (slew, load) => delayNs + 0.15 * slew + nsPerPf * load),
      table(`${edge}_transition`, (slew, load) => 0.01 + 0.1 * slew + 1.4 * nsPerPf * load),
    ];
  });
  return [`      timing () {`, `        related_pin : "${pin}"; ${attribute}`, ...tables, '      }'].join(
    '\n',
  );
}

const inputPin = (name: string, more = ''): string =>
  `    pin (${name}) { direction : input; capacitance : 0.002;${more} }`;

const outputPin = (name: string, formula: string, arcs: readonly string[]): string =>
  [`    pin (${name}) {`, `      direction : output; function : "${formula}";`, ...arcs, '    }'].join('\n');

const cell = (name: string, area: number, body: readonly string[]): string =>
  [`  cell (${name}) {`, `    area : ${area};`, ...body, '  }'].join('\n');

function libertyGate(gate: Gate): string {
  const { name, area, formula, delayNs, sense, drive = 1 } = gate;
  const inputs = inputsOf(gate);
  // Later pins lie further from the output in the transistor stack.
  const arcs = inputs.map((pin, index) =>
    arc(pin, `timing_sense : ${sense};`, delayNs + 0.003 * index, drive),
  );
  return cell(name, area, [...inputs.map((pin) => inputPin(pin)), outputPin('Y', formula, arcs)]);
}

function constraint(type: string, limitNs: number): string {
  const limits = ['rise', 'fall'].map((edge) => `${edge}_constraint (scalar) { values ("${limitNs}"); }`);
  return `\n      timing () {\n        related_pin : "CK"; timing_type : ${type};\n        ${limits.join(' ')}\n      }`;
}

function libertyFlipFlop({ name, hasScan, hasReset }: FlipFlop): string {
  const next = hasScan ? '(D & !SE) | (SI & SE)' : 'D';
  const checks = `${constraint('setup_rising', hasScan ? 0.08 : 0.05)}${constraint('hold_rising', 0.01)}\n   `;
  const arcs = [arc('CK', 'timing_type : rising_edge;', CLOCK_TO_OUTPUT_NS, 2)];
  if (hasReset)
    arcs.push(arc('RN', 'timing_type : clear; timing_sense : positive_unate;', 0.09, 2, ['fall']));
  return cell(name, 16 + (hasScan ? 6 : 0) + (hasReset ? 3 : 0), [
    `    ff (IQ, IQN) { clocked_on : "CK"; next_state : "${next}";${hasReset ? ' clear : "!RN";' : ''} }`,
    inputPin('CK', ' clock : true;'),
    ...(hasScan ? ['D', 'SI', 'SE'] : ['D']).map((pin) => inputPin(pin, checks)),
    ...(hasReset ? [inputPin('RN')] : []),
    outputPin('Q', 'IQ', arcs),
  ]);
}

export function libertyText(): string {
  const thresholds = ['rise', 'fall'].map(
    (edge) => `  input_threshold_pct_${edge} : 50; output_threshold_pct_${edge} : 50;
  slew_lower_threshold_pct_${edge} : 20; slew_upper_threshold_pct_${edge} : 80;`,
  );
  return `/* An invented library for Faultline's example. Its delays come from a linear model, not from silicon. */
library (example_cells) {
  delay_model : table_lookup;
  time_unit : "1ns"; voltage_unit : "1V"; current_unit : "1mA"; pulling_resistance_unit : "1kohm";
  capacitive_load_unit (1, pf);
${thresholds.join('\n')}
  lu_table_template (slew_by_load) {
    variable_1 : input_net_transition; index_1 (${quotedList(SLEWS_NS)});
    variable_2 : total_output_net_capacitance; index_2 (${quotedList(LOADS_PF)});
  }
${[...GATES.map(libertyGate), ...FLIP_FLOPS.map(libertyFlipFlop)].join('\n')}
}
`;
}

function verilogFlipFlop({ name, hasScan, hasReset }: FlipFlop): string {
  const inputs = ['CK', 'D', ...(hasScan ? ['SI', 'SE'] : []), ...(hasReset ? ['RN'] : [])];
  const store = `Q <= ${hasScan ? 'SE ? SI : D' : 'D'};`;
  const process = hasReset
    ? `always @(posedge CK or negedge RN) if (!RN) Q <= 1'b0; else ${store}`
    : `always @(posedge CK) ${store}`;
  return `module ${name} (input ${inputs.join(', ')}, output reg Q);\n  ${process}\nendmodule\n`;
}

export function modelsText(): string {
  const gates = GATES.map(
    (gate) =>
      `module ${gate.name} (input ${inputsOf(gate).join(', ')}, output Y);\n  assign Y = ${gate.formula};\nendmodule\n`,
  );
  const header = "// Zero-delay models of the invented library of Faultline's example.\n";
  return [header, ...gates, ...FLIP_FLOPS.map(verilogFlipFlop)].join('\n');
}
