/** What made a report: the product, and the files that it read, each with its SHA-256. */
import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import type { Circuit } from '../../design/circuit.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { FileFingerprint, Provenance } from '../../protocol/report.ts';
import type { TestCheck } from '../../simulation/goodCircuit/verify.ts';
import { digestIfReadable } from '../io/files.ts';
import { withSlashes } from '../io/paths.ts';
import { inputsOf, type Project } from './project.ts';

/** A test holds it equal to that of package.json. */
export const PRODUCT_VERSION = '0.1.0';
/** Raised when a key of the report changes its meaning; not when one is added. */
const REPORT_FORMAT = 1;

/** The files that the project's own files include. */
export interface Includes {
  readonly design: readonly string[];
  readonly patterns: readonly string[];
}

export interface ProjectInputs {
  readonly project: Project;
  readonly circuit: Circuit;
  readonly includes: Includes;
  /** Parallel to the project's tests. */
  readonly checks: readonly TestCheck[];
  /** Where it is already known. */
  readonly provenance?: Provenance;
}

function fingerprintsOf({ folder }: Project, files: readonly string[]): FileFingerprint[] {
  return [...new Set(files)].map((file) => ({
    file: withSlashes(relative(folder, file)),
    sha256: digestIfReadable(file),
  }));
}

/** Of all that decides the circuit's logic, but not of the files' names or places. */
export function netlistFingerprint(project: Project, included: readonly string[]): string {
  const { top, defines, blackBoxes, memories, compactor } = project.settings;
  const digests = [...project.netlist, ...project.libraries, ...included].map(digestIfReadable).sort();
  const text = JSON.stringify([digests, top, defines, blackBoxes, memories, compactor]);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The project's `equivalentSuspects`, unless they were proved on another netlist. 0.1.0 did not record which. */
export function provedOnThisNetlist(
  project: Project,
  included: readonly string[],
): Outcome<string[][] | undefined> {
  const { equivalentSuspects, equivalentSuspectsNetlist: provedOn } = project.settings;
  if (!equivalentSuspects || provedOn === undefined || provedOn === netlistFingerprint(project, included))
    return { value: equivalentSuspects, problems: [] };
  const message =
    'The netlist or libraries have changed since "equivalentSuspects" were proved, so they are not used. Run "faultline refine" again, or remove them.';
  return { value: undefined, problems: [{ file: project.file, line: 1, severity: 'warning', message }] };
}

const known = new WeakMap<Project, Provenance>();

/** By test: the expected values that `maskMismatches` sets aside. */
export const maskedValuesOf = ({ project, checks }: ProjectInputs): number[] =>
  checks.map(({ mismatches, unknowns }, test) =>
    project.tests[test].maskMismatches ? mismatches + unknowns : 0,
  );

export function provenanceOf(inputs: ProjectInputs): Provenance {
  if (inputs.provenance) return inputs.provenance;
  const { project, circuit, includes } = inputs;
  const maskedValues = maskedValuesOf(inputs).reduce((sum, count) => sum + count, 0);
  const patterns = project.tests.map((test) => test.patterns);
  const design = inputsOf(project).filter((file) => file !== project.file && !patterns.includes(file));
  const provenance = known.get(project) ?? {
    product: 'faultline',
    version: PRODUCT_VERSION,
    formatVersion: REPORT_FORMAT,
    design: {
      top: circuit.scopes[0].module,
      fingerprint: netlistFingerprint(project, includes.design),
      files: fingerprintsOf(project, [...design, ...includes.design]),
    },
    patterns: fingerprintsOf(project, [...patterns, ...includes.patterns]),
    ...(maskedValues > 0 && { maskedValues }),
  };
  known.set(project, provenance);
  return provenance;
}
