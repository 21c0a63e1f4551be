/** Finds where a netlist differs from the one that the patterns were made for, by diagnosing the patterns as a die. */
import { diagnoseDie } from '../../diagnosis/diagnose.ts';
import { listed } from '../../formats/problems.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import { type Die, inTesterOrder, type TesterBit, type Unrecorded } from '../../patterns/die.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport, ReportedSite } from '../../protocol/report.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../simulation/goodCircuit/expectedValues.ts';
import { contradictedBits } from '../../simulation/goodCircuit/verify.ts';
import { chainName } from '../../views/drawing/wording.ts';
import type { LoadedProject } from './loadProject.ts';

/** Past this many mismatches, the rest of the test is left out, as in a truncated log. */
const MAX_MISMATCHES = 2000;
const PLACES_SHOWN = 3;

/** Undefined when no few places explain most of the mismatches. */
export function traceMismatch({ circuit, tests, project }: LoadedProject, test: number): Problem | undefined {
  const die = dieOf(tests[test]);
  if (!die) return undefined;
  const program = withExpectedValues(tests[test]);
  const { value: model } = buildTestModel(circuit, program, { compactor: project.settings.compactor });
  const subject = { circuit, tests: [new SimulatedTest(program, model, 0)] };
  return describe(diagnoseDie(subject, die).report);
}

/** A die that gives just what the patterns expect. */
function dieOf(test: SimulatedTest): Die | undefined {
  const { wrong, fillers } = contradictedBits(test);
  if (wrong.length === 0) return undefined;
  const endCycle = wrong.sort(inTesterOrder)[MAX_MISMATCHES]?.cycle ?? test.program.cycles;
  const isKept = ({ cycle }: TesterBit): boolean => cycle <= endCycle;
  const unrecorded: Unrecorded[] = fillers
    .filter(isKept)
    .map(({ cycle, signal }) => ({ firstCycle: cycle, endCycle: cycle + 1, signal }));
  if (endCycle < test.program.cycles)
    unrecorded.push({ firstCycle: endCycle + 1, endCycle: test.program.cycles });
  const log = test.program.file;
  const failures = wrong.filter(isKept).map((bit) => ({ ...bit, line: 1 }));
  return { log, results: [{ test: 0, log, failures, unrecorded }], currents: [], problems: [] };
}

function placeOf({ net, pin, instance, cellType, chain, cell }: ReportedSite): string {
  if (chain !== undefined && instance === undefined) return `cell ${cell} of ${chainName(chain)}`;
  const place = pin ? `pin ${pin}` : instance ? `instance ${instance}` : `net ${net}`;
  return cellType ? `${place} (${cellType})` : place;
}

function describe({ log, defects, failingBits, unexplainedBits }: DieReport): Problem | undefined {
  const best = defects.map(({ candidates }) => candidates[0]).filter(({ sites }) => sites.length > 0);
  if (best.length === 0 || best.length > PLACES_SHOWN || 2 * unexplainedBits > failingBits) return undefined;
  const places = best.map(({ kind, sites }) =>
    kind === 'bridge'
      ? `between ${sites.map(placeOf).join(' and ')}`
      : `at ${sites.length > 1 ? 'one of ' : ''}${listed(sites.map(placeOf))}`,
  );
  const { file = log, line = 1 } = best[0].sites[0];
  const message = `The mismatches are best explained by a difference ${places.join('; and ')}. That accounts for ${failingBits - unexplainedBits} of the ${failingBits} examined. Compare the logic there with the netlist that the patterns were made for.`;
  return { file, line, severity: 'info', message };
}
