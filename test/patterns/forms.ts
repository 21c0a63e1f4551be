/** The design's patterns in STIL, WGL and Tessent ASCII. */
import { PATTERNS } from './design.ts';

const each = (write) => PATTERNS.map((pattern, at) => write(pattern, at, PATTERNS[at - 1])).join('\n');
const levels = (bits) => `${bits}`.replaceAll('0', 'L').replaceAll('1', 'H');
const unload = (pattern) =>
  pattern ? `so1=${levels(pattern.unloadPins[0])}; so2=${levels(pattern.unloadPins[1])};` : '';

export const STIL = `STIL 1.0;
Signals { ck In; se In; si1 In; si2 In; d[1..0] In; so1 Out; so2 Out; y Out; }
Timing { WaveformTable t { Period '100ns'; Waveforms {
  ck { 0P { '0ns' D; '50ns' D/U; '70ns' D; } } 'se + si1 + si2 + d' { 01N { '0ns' D/U/N; } }
  'so1 + so2 + y' { LHX { '0ns' X; '40ns' L/H/X; } } } } }
ScanStructures {
  ScanChain c1 { ScanLength 3; ScanIn si1; ScanOut so1; } ScanChain c2 { ScanLength 2; ScanIn si2; ScanOut so2; } }
Procedures { scan { W t; C { ck=0; si1=0; si2=0; d=00; y=X; so1=X; so2=X; } V { se=1; }
  Shift { V { si1=#; si2=#; so1=#; so2=#; ck=P; } } } }
Pattern p { W t;
${each(
  (
    { loadPins, d, yBefore },
    at,
    last,
  ) => `"pattern ${at}": Call scan { si1=${loadPins[0]}; si2=${loadPins[1]}; ${unload(last)} }
  V { se=0; si1=0; si2=0; d=${d}; y=${levels(yBefore)}; ck=P; }`,
)}
Call scan { ${unload(PATTERNS.at(-1))} } }
`;

const scanRow = (load, unloaded) => `vector(+, "tp") := [0 1 0 0 00 X X X];
  scan(+, "tp") := [1 1 - - 00 - - X], output[c1:${unloaded}], output[c2:${unloaded}], input[c1:${load}], input[c2:${load}];`;

export const WGL = `# Cell values, with the inverter in the chain's list.
waveform top
signal "ck" : input initialp[N]; se : input; si1 : input; si2 : input; "d"[1..0] : input;
  so1 : output; so2 : output; y : output; ins [se, si1, si2, d]; end
scancell r0; r1; r2; r3; r4; g1 [r2, r1, r0]; g2 [r4, r3]; end
scanchain c1 [si1, r0, r1, !, r2, so1]; c2 [si2, r3, r4, so2]; end
timeplate "tp" period 100ns
  "ck" := input[0ns:D, 50ns:S, 70ns:D]; ins := input[0ns:S];
  so1, so2, y := output[0ns:X, 40ns:Q'edge, 45ns:X];
end
scanstate none := ALL (XXXXX); zeros := ALL (00000);
${each(({ loadCells, unloadCells }, at) => `in${at} := g1 (${loadCells[0]}) g2 (${loadCells[1]}); out${at} := g1 (${unloadCells[0]}) g2 (${unloadCells[1]});`)}
end
pattern main ("ck", se, si1, si2, "d"[1], "d"[0], so1, so2, y)
${each(
  ({ d, yBefore }, at) => `{ Pattern ${at} }
  ${scanRow(`in${at}`, at === 0 ? 'none' : `out${at - 1}`)}
  vector(+, "tp") := [1 0 0 0 ${d} X X ${yBefore}];`,
)}
  ${scanRow('zeros', `out${PATTERNS.length - 1}`)}
end
end
`;

const procedures = (name, scanEvents) => `procedure shift "${name}_shift" =
      ${scanEvents} force "/ck" 1 20; force "/ck" 0 30; period 40; end;
    procedure ${name} "g_${name}" = force "/ck" 0 0; force "/se" 1 0; apply "${name}_shift" 3 40; end;`;

export const ASCII = `// Pin values; the short chain is not padded.
ASCII_PATTERN_FILE_VERSION = 3;
SETUP =
  declare input bus "PI" = "/ck", "/se", "/si1", "/si2", "/d[1]", "/d[0]";
  declare output bus "PO" = "/so1", "/so2", "/y";
  clock "/ck" = off_state = 0; pulse_width = 1; end;
  scan_group "g" =
    scan_chain "c1" = scan_in = "/si1"; scan_out = "/so1"; length = 3; end;
    scan_chain "c2" = scan_in = "/si2"; scan_out = "/so2"; length = 2; end;
    ${procedures('load', 'force_sci "c1" 0; force_sci "c2" 0;')}
    ${procedures('unload', 'measure_sco "c1" 10; measure_sco "c2" 10;')}
  end;
end;
SCAN_TEST =
${each(
  ({ loadPins, unloadPins, d, yBefore }, at) => `pattern = ${at};
  apply "g_load" 0 = chain "c1" = "${loadPins[0]}"; chain "c2" = "${loadPins[1]}"; end;
  force "PI" "0000\\
     ${d}" 1;
  measure "PO" "XX${yBefore}" 2; pulse "/ck" 3;
  apply "g_unload" 4 = chain "c1" = "${unloadPins[0]}"; chain "c2" = "${unloadPins[1]}"; end;`,
)}
end;
SCAN_CELLS = scan_group "g" = scan_chain "c2" =
  scan_cell = 0 MASTER FFFF "/r4" "" "SI" "Q"; scan_cell = 1 MASTER F F F F "/r3" "" "SI" "Q";
end; end; end;
`;
