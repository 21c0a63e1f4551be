/** The design's patterns as Modus vectors, with a testbench in Modus's manner that Icarus can run. */
import { PATTERNS } from './design.ts';

/** Strings of pins are in this order, which is not that of the ports. */
const INPUTS = ['ck', 'd[0]', 'd[1]', 'se', 'si1', 'si2'];
const OUTPUTS = ['y', 'so1', 'so2'];
const FUNCTIONS = { ck: '-ES', se: '+SE', si1: 'SI', si2: 'SI1', so1: 'SO', so2: 'SO1' };

const note = (pin) => `// pinName = ${pin}; ${pin in FUNCTIONS ? `tf = ${FUNCTIONS[pin]} ;` : ''}`;
const read = (target) => `status = $fscanf ( file, "%b", ${target} );`;
const number = (target) => `status = $fscanf ( file, "%d", ${target} );`;

const scanCompare = (chain, seen) => `
    if (( ${seen} !== meas_OR_${chain} [ 0 + SCANCYCLE ] ) & ( meas_OR_${chain} [ 0 + SCANCYCLE ] !== 1'bX )) begin
      $display ( "\\nWARNING (TVE-660): Scan miscompare at Test: 1  Odometer: %0s  Relative Cycle: %0d", PATTERN, CYCLE );
      $display ( "   Expected: %0b   Simulated: %0b   Measured on Scan Cycle: %0d   Measured at SO: %0s ",
        meas_OR_${chain} [ 0 + SCANCYCLE ], ${seen}, SCANCYCLE, name_POs [${chain + 1}] );
    end`;
const PULSE = "part_PIs [1] = 1'b1; #8.000000; part_PIs [1] = 1'b0; #56.000000;";

const SERIAL = {
  declarations: '',
  shift: `for ( SCANCYCLE = 1; SCANCYCLE <= MAX; SCANCYCLE = SCANCYCLE + 1 ) begin
    CYCLE = CYCLE + 1; #0.000000;
    part_PIs [5] = stim_CR_1 [ 0 + SCANCYCLE ]; part_PIs [6] = stim_CR_2 [ 0 + SCANCYCLE ];
    #8.000000; ${scanCompare(1, 'part_POs [2]')} ${scanCompare(2, 'part_POs [3]')}
    #8.000000; ${PULSE}
  end`,
};

const FORCED = { r2: '1 [1]', r1: '1 [2]', r0: '1 [3]', r4: '2 [1]', r3: '2 [2]' };
const PARALLEL = {
  declarations: `reg [1:3] part_S_CR_1; reg [1:2] part_S_CR_2;
  wire [1:3] part_M_OR_1 = { chip.r2.Q, chip.r1.Q, chip.r0.Q }; wire [1:3] part_M_OR_2 = { chip.r4.Q, chip.r3.Q, 1'bX };
  always @( posedge part_PIs [1] ) if ( part_PIs [4] ) begin #1;
    ${Object.entries(FORCED)
      .map(([cell, bit]) => `chip.${cell}.Q = part_S_CR_${bit};`)
      .join(' ')}
  end`,
  shift: `CYCLE = CYCLE + 1; #0.000000;
  for ( SCANCYCLE = 1; SCANCYCLE <= MAX; SCANCYCLE = SCANCYCLE + 1 ) begin
    ${scanCompare(1, 'part_M_OR_1 [ 0 + SCANCYCLE ]')} ${scanCompare(2, 'part_M_OR_2 [ 0 + SCANCYCLE ]')}
  end
  part_S_CR_1 [1:3] = stim_CR_1 [1:3]; part_S_CR_2 [1:2] = stim_CR_2 [2:3];
  #16.000000; ${PULSE}`,
};

const chainCases = (first, second) => `begin ${number('MODENUM')} case ( MODENUM )
      1: begin ${number('SCANNUM')} case ( SCANNUM )
        1: begin ${read(first)} end
        2: begin ${read(second)} end
      endcase end
    endcase end`;

const testbench = ({ declarations, shift }) => `\`timescale 1 ns / 1 ps
module bench;
  reg [1:6] stim_PIs, part_PIs, stim_CIs; reg [1:3] meas_POs; wire [1:3] part_POs;
  reg [1:3] stim_CR_1, stim_CR_2, meas_OR_1, meas_OR_2;
  reg [1:800] PATTERN, word, name_POs [1:3];
  integer file, status, CMD, CYCLE, SCANCYCLE, MAX, MODENUM, SCANNUM, SEQNUM, POnum;
  top chip (
    .ck ( part_PIs[01] ), ${note('ck')}
    .d ({part_PIs[03] , ${note('d[1]')}
         part_PIs[02]}), ${note('d[0]')}
    ${['se', 'si1', 'si2'].map((pin) => `.${pin} ( part_PIs[0${INPUTS.indexOf(pin) + 1}] ), ${note(pin)}`).join('\n    ')}
    ${OUTPUTS.map((pin, at) => `.${pin} ( part_POs [${at + 1}] )${at < 2 ? ',' : ''} ${note(pin)}`).join('\n    ')}
  );
  ${declarations}
  initial begin
    sim_setup; file = $fopen ( "run.1.verilog", "r" );
    $display ( "INFO (TVE-200): Simulating vector file: %0s ", "run.1.verilog" );
    while ( $fscanf ( file, "%d", CMD ) == 1 ) cmd_code;
    $display ( "INFO (TVE-201): Simulation complete on vector file: %0s ", "run.1.verilog" );
  end
  task sim_setup; begin
    CYCLE = 0; ${OUTPUTS.map((pin, at) => `name_POs [${at + 1}] = "${pin}";`).join(' ')}
    stim_PIs = {6{1'bX}}; stim_CIs = 6'b0XXXXX; meas_POs = {3{1'bX}};
    stim_CR_1 = {3{1'b0}}; stim_CR_2 = {3{1'b0}}; meas_OR_1 = {3{1'bX}}; meas_OR_2 = {3{1'bX}};
  end endtask
  task test_cycle; begin
    CYCLE = CYCLE + 1; #0.000000;
    ${[2, 3, 4, 5, 6].map((pin) => `part_PIs [${pin}] = stim_PIs [${pin}];`).join(' ')}
    #8.000000; part_PIs [1] = stim_PIs [1];
    #8.000000; part_PIs [1] = stim_CIs [1];
    #56.000000;
    for ( POnum = 1; POnum <= 3; POnum = POnum + 1 ) begin
      if (( part_POs [ POnum ] !== meas_POs [ POnum ] ) & ( meas_POs [ POnum ] !== 1'bX )) begin
        $display ( "\\nWARNING (TVE-650): PO miscompare at Test: 1  Odometer: %0s  Relative Cycle: %0d", PATTERN, CYCLE );
        $display ( "   Expected: %0b   Simulated: %0b   On PO: %0s ", meas_POs [ POnum ], part_POs [ POnum ], name_POs [ POnum ] );
      end
    end
    #8.000000; meas_POs = {3{1'bX}};
  end endtask
  task Scan_Preconditioning_Sequence_TM_1_SEQ_1; begin stim_PIs [4] = 1'b1; test_cycle; end endtask
  task Scan_Sequence_TM_1_SEQ_2; begin
  ${shift}
    meas_OR_1 = {3{1'bX}}; meas_OR_2 = {3{1'bX}}; stim_CR_1 = {3{1'b0}}; stim_CR_2 = {3{1'b0}}; stim_PIs = part_PIs;
  end endtask
  task cmd_code; case ( CMD )
    200: begin ${read('stim_PIs [1:6]')} end
    201: begin ${read('stim_CIs [1:6]')} end
    202: begin ${read('meas_POs [1:3]')} end
    300: ${chainCases('stim_CR_1 [1:3]', 'stim_CR_2 [2:3]')}
    301: ${chainCases('meas_OR_1 [1:3]', 'meas_OR_2 [1:2]')}
    400: begin test_cycle; end
    600: begin ${number('MODENUM')} case ( MODENUM )
      1: begin ${number('SEQNUM')} ${number('MAX')} case ( SEQNUM )
        1: begin Scan_Preconditioning_Sequence_TM_1_SEQ_1; end
        2: begin Scan_Sequence_TM_1_SEQ_2; end
      endcase end
    endcase end
    901: status = $fscanf ( file, "%s", PATTERN );
    default: status = $fgets ( word, file );
  endcase endtask
endmodule
`;

function vectors(values) {
  const chains = (code, bits) => bits.map((each, chain) => `${code} 1 ${chain + 1} ${each}`);
  const odometer = (code, at, event) => `${code} 1.1.1.2.${at + 1}.${event}`;
  const unload = (at) =>
    at < 0 ? [] : [odometer(901, at, 4), ...chains(301, PATTERNS[at][`unload${values}`])];
  const lines = PATTERNS.flatMap((pattern, at) => {
    const inputs = `${pattern.d[1]}${pattern.d[0]}000`;
    return [
      ...[
        odometer(900, at, 1),
        '600 1 1 1',
        ...unload(at - 1),
        ...chains(300, pattern[`load${values}`]),
        '600 1 2 3',
      ],
      ...[odometer(900, at, 2), odometer(901, at, 2), `200 0${inputs}`, `202 ${pattern.yBefore}XX`, '400'],
      ...[odometer(900, at, 3), `200 1${inputs}`, '400', `200 0${inputs}`],
    ];
  });
  const last = PATTERNS.length - 1;
  const setUp = ['203 Z', '104 MODEINIT', '900 1.1.1.1.1.1', '200 0XXXXX', '201 0XXXXX', '400'];
  return [
    ...setUp,
    ...lines,
    odometer(900, last, 4),
    '600 1 1 1',
    ...unload(last),
    '600 1 2 3',
    '400',
    '',
  ].join('\n');
}

export const MODUS_SERIAL = { 'run.mainsim.v': testbench(SERIAL), 'run.1.verilog': vectors('Pins') };
export const MODUS_PARALLEL = { 'run.mainsim.v': testbench(PARALLEL), 'run.1.verilog': vectors('Cells') };
