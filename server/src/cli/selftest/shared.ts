/** What the self-test commands share. */
import { InvalidArgumentError } from 'commander';
import { hasError } from '../../formats/problems.ts';
import { MAX_DEGREE, type Polynomial, parsePolynomial } from '../../selftest/polynomial.ts';
import { SelfTestView } from '../../selftest/view.ts';
import { protocolOf } from '../../testgen/protocol/protocol.ts';
import { loadProject } from '../../workspace/project/loadProject.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { MAX_VECTORS } from '../../workspace/project/selfTestFiles.ts';
import { printProblems, wholeNumber } from '../terminal.ts';

export interface SelfTestDesign {
  readonly view: SelfTestView;
  readonly followsPatterns: boolean;
  /** The files that must not be overwritten. They include the project's plans, on which its logs depend. */
  readonly inputs: readonly string[];
}

export function polynomial(text: string): Polynomial {
  const parsed = parsePolynomial(text);
  if (parsed) return parsed;
  throw new InvalidArgumentError(
    `Expected a polynomial such as x^4+x^3+1 or 4,3,0, with a constant term and a degree from 2 to ${MAX_DEGREE}.`,
  );
}

export function vectorCount(text: string): number {
  const count = wholeNumber(1)(text);
  if (count > MAX_VECTORS) throw new InvalidArgumentError(`The limit is ${MAX_VECTORS}.`);
  return count;
}

/** Undefined, with the exit code set, when the project is not sound. Its own self-tests are left out: they may be stale. */
export function loadSelfTestDesign(path: string): SelfTestDesign | undefined {
  const { value: loaded, problems } = loadProject(path, { skipsSelfTests: true });
  printProblems(problems);
  if (!loaded || hasError(problems)) return undefined;
  const { circuit, tests, project } = loaded;
  const view = new SelfTestView(protocolOf({ circuit, tests, compactor: project.settings.compactor }));
  return { view, followsPatterns: tests.length > 0, inputs: inputsOf(project) };
}
