/** Tells what a file is from how it begins, whatever it is called. `identify.ts` adds the fail logs. */
import { ProblemList } from './problems.ts';
import { Scanner } from './scanner.ts';
import { headOf, type SourceFile } from './source.ts';

/** What a project uses a file for. Verilog is `design` until it has been read: it may be a netlist, cells or both. */
export type Role = 'design' | 'library' | 'patterns' | 'sdf' | 'def' | 'spef' | 'log' | 'other';

export interface Form {
  readonly role: Role;
  /** Ends the sentence "This is ...". */
  readonly title: string;
  /** Only for a form that a user may take for an input, but that is not read: what to give instead. */
  readonly nextStep?: string;
}

const GIVE_STIL = 'Have the ATPG tool write the patterns as STIL or WGL.';
const GIVE_VERILOG = 'Have the synthesis tool write the netlist as Verilog.';

/** The first sign that matches decides. Signs see the head of the file without its C-style comments. */
const FORMS = {
  stil: { role: 'patterns', title: 'a STIL file', sign: /^\s*STIL\s+\d|(^|\n)STIL\s+\d\.\d\s*[;{]/ },
  sdf: { role: 'sdf', title: 'an SDF file', sign: /^\s*\(\s*DELAYFILE\b/i },
  spef: { role: 'spef', title: 'a SPEF file', sign: /^\s*\*SPEF\b/ },
  liberty: { role: 'library', title: 'a Liberty file', sign: /^[ \t]*library\s*\(/m },
  def: { role: 'def', title: 'a DEF file', sign: /^[ \t]*DESIGN\s+\S+\s*;/m },
  atpg: {
    role: 'library',
    title: 'a Tessent cell library',
    sign: /^[ \t]*model\s+\S+?\s*\([^()]*\)\s*\(/m,
  },
  wgl: {
    role: 'patterns',
    title: 'a WGL file',
    sign: /^[ \t]*waveform\s+\S[\s\S]*?\ssignals?\s/im,
  },
  'tessent-ascii': {
    role: 'patterns',
    title: 'a Tessent ASCII pattern file',
    sign: /^[ \t]*(ASCII_PATTERN_FILE_VERSION|SETUP)\s*=[\s\S]*?\bdeclare\s+(in|out)put\s+bus\b/im,
  },
  'modus-vectors': {
    role: 'patterns',
    title: 'a Modus vector file',
    sign: /^[ \t]*900[ \t]+\d+(\.\d+){3,}\s[\s\S]*?^[ \t]*[23]0\d[ \t]/m,
  },
  'modus-testbench': {
    role: 'other',
    title: 'a Modus testbench',
    sign: /\breg\b[^;]*\bstim_PIs\b/,
  },
  'tessent-testbench': {
    role: 'patterns',
    title: 'a Tessent Verilog testbench',
    sign: /^[ \t]*integer\s+_write_DIAG_file\b/m,
    nextStep: GIVE_STIL,
  },
  svf: {
    role: 'patterns',
    title: 'an SVF file',
    sign: /^[ \t]*S[ID]R\s+\d+\s+TDI\s*\(/im,
    nextStep: GIVE_STIL,
  },
  atp: {
    role: 'patterns',
    title: 'a Teradyne ATP file',
    sign: /^[ \t]*(import\s+tset\s|(vm_)?vector\b[^(;]*\(\s*\$tset\b)/m,
    nextStep: GIVE_STIL,
  },
  avc: {
    role: 'patterns',
    title: 'an Advantest AVC file',
    sign: /^FORMAT\s[^;]*;\s*R\d+\s/m,
    nextStep: GIVE_STIL,
  },
  tdl: {
    role: 'patterns',
    title: 'a TDL pattern file',
    sign: /^[ \t]*CONNECT\s+P\s*,\s*VAR\s*=/m,
    nextStep: GIVE_STIL,
  },
  verilog: {
    role: 'design',
    title: 'a Verilog file',
    sign: /(^|\*\))[ \t]*(`(timescale|define|include|ifn?def|celldefine)\b|((macro)?module|primitive)\s+[\w\\])/m,
  },
  bench: { role: 'design', title: 'a .bench netlist', sign: /^[ \t]*(INPUT|OUTPUT)[ \t]*\(/im },
  ckt: { role: 'design', title: 'a .ckt netlist', sign: /^[ \t]*i[ \t]+\S+[ \t\r]*$/im },
  ptn: { role: 'patterns', title: 'a .ptn pattern file', sign: /^[ \t]*T'[01xX2]+'?/m },
  vhdl: {
    role: 'design',
    title: 'a VHDL file',
    sign: /^[ \t]*(entity\s+\w+\s+is\b|use\s+ieee\.)/im,
    nextStep: GIVE_VERILOG,
  },
  edif: { role: 'design', title: 'an EDIF netlist', sign: /^\s*\(\s*edif\s/i, nextStep: GIVE_VERILOG },
  lef: {
    role: 'other',
    title: 'a LEF file',
    sign: /^[ \t]*(MACRO|LAYER)[ \t]+\S+\s+(CLASS|TYPE|FOREIGN|ORIGIN|SIZE)\b/m,
  },
  spice: { role: 'other', title: 'a SPICE netlist', sign: /^[ \t]*\.subckt\s/im },
  vcd: { role: 'other', title: 'a VCD trace', sign: /^\s*\$(date|version|timescale|comment|scope)\b/ },
  json: { role: 'other', title: 'a JSON file', sign: /^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/ },
} as const satisfies Record<string, Form & { readonly sign: RegExp }>;

export type FileKind = keyof typeof FORMS;

export const formOf = (kind: FileKind): Form => FORMS[kind];

/** A vendor's licence may be longer than the head by which files are recognised. */
export function afterOpeningComments(source: SourceFile): SourceFile {
  const scanner = new Scanner(source);
  new ProblemList().attempt(() => scanner.peek());
  return { ...source, bytes: source.bytes.subarray(scanner.at) };
}

export function recognise(source: SourceFile): FileKind | undefined {
  const head = headOf(afterOpeningComments(source)).replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, '');
  return (Object.keys(FORMS) as FileKind[]).find((kind) => FORMS[kind].sign.test(head));
}
