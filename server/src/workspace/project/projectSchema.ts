/** The keys of faultline.json. The editor's JSON schema is generated from this. */
import * as z from 'zod';

const path = z.string().min(1);
const paths = z.union([path, z.array(path)]);
const names = z.array(z.string().min(1));

export const testSchema = z.object({
  name: z.string().optional().describe('How reports name this test. Defaults to the pattern file.'),
  patterns: path.describe(
    'STIL, WGL, Tessent ASCII, a Modus vector file, or the .ptn file of the course form.',
  ),
  logs: paths.optional().describe('The fail logs of this test: paths or globs.'),
  maskMismatches: z
    .boolean()
    .optional()
    .describe('Go on without the expected values that the design does not reproduce. Every report says so.'),
  measures: z.enum(['logic', 'iddq']).optional().describe('"iddq" when the logs hold supply currents.'),
  iddqLimit: z
    .union(
      [z.number(), z.string().regex(/^\d*\.?\d+(e-?\d+)? ?[munpµμ]?A$/)],
      'Expected a number, or a current such as "10 uA"',
    )
    .optional()
    .describe('Currents above this fail, where a log gives no limit. Best with its unit: "10 uA".'),
  capturePeriodNs: z
    .number()
    .positive()
    .optional()
    .describe("Launch edge to capture edge. Overrides the pattern file's timing."),
  patternOffset: z.int().optional().describe('Added to every pattern number in the logs.'),
  cycleOffset: z.int().optional().describe('Added to every cycle number in the logs.'),
  reversedChains: names.optional().describe('Chains whose cells the logs count from scan-in.'),
});

const memory = z.object({
  cell: z.string().describe('The module or library cell that is the memory.'),
  clock: z.string().describe('The pin whose rising edge writes.'),
  writeEnable: z.string().describe('The pin that allows a write; a leading ! makes it active low.'),
  writeAddress: z.string().describe('The bus of the word to write.'),
  writeData: z.string(),
  readAddress: z.string().describe('The bus of the word to read; may be the same as writeAddress.'),
  readData: z.string(),
  registeredRead: z.boolean().optional().describe('Read data changes on the clock, not with the address.'),
});

const strength = z.object({
  up: z.number().positive().describe('Strength when driving 1, relative to the other cells.'),
  down: z.number().positive().describe('Strength when driving 0.'),
  rows: z
    .record(z.string().regex(/^[01]+$/), z.number().positive())
    .optional()
    .describe('Strengths for single input combinations, written first pin first.'),
});

export const projectSchema = z.object({
  $schema: z.string().optional(),
  netlist: paths.describe('Structural Verilog, .bench or .ckt files. Any input may be gzipped.'),
  libraries: paths.optional().describe('Liberty files, Verilog cell models or Tessent cell libraries.'),
  spice: paths
    .optional()
    .describe("The cells' transistors, as SPICE or CDL subcircuits, to name places inside a cell."),
  top: z.string().optional().describe('The top module, when the netlist has several.'),
  defines: names.optional().describe('Macros for the Verilog preprocessor, as NAME or NAME=TEXT.'),
  blackBoxes: names.optional().describe('Cells or modules with no model; their outputs are X.'),
  memories: z.array(memory).optional().describe('Small memories to simulate, rather than treat as X.'),
  sdf: path.optional().describe('Delays, for small-delay and hold diagnosis.'),
  sdfCorner: z.enum(['min', 'typ', 'max']).optional().describe('Which SDF value to use. Defaults to max.'),
  sigmaNs: z
    .number()
    .positive()
    .optional()
    .describe('Spread of arrival times. Fitted to each die if absent.'),
  workBudget: z
    .int()
    .positive()
    .optional()
    .describe('The most work for one die, in units of about a millisecond. Defaults to 10000.'),
  def: path.optional().describe('Placement and routing.'),
  lef: paths
    .optional()
    .describe(
      "The technology LEF and the cells' LEF: the order of the layers, and cells' outlines and pins.",
    ),
  spef: path.optional().describe('Coupling between nets.'),
  driveStrengths: z
    .record(z.string(), strength)
    .optional()
    .describe(
      'By cell type. With these, the stronger driver wins a bridge. They replace those solved from "spice".',
    ),
  compactor: z
    .record(z.string(), names)
    .optional()
    .describe(
      "For a netlist without its compactor: each tester channel, and the core's scan-outs XORed into it.",
    ),
  blockRanking: path
    .optional()
    .describe('The output of "faultline functional rank --json", used as a prior.'),
  equivalentSuspects: z
    .array(names)
    .optional()
    .describe('Suspects that "faultline refine" proved equivalent.'),
  equivalentSuspectsNetlist: z
    .string()
    .optional()
    .describe('The fingerprint of the netlist that they were proved on. With another, they are not used.'),
  tests: z.array(testSchema).optional(),
});

export type ProjectSettings = z.infer<typeof projectSchema>;
export type TestSettings = z.infer<typeof testSchema>;
