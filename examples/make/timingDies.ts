/** Dies whose defects depend on the SDF. Icarus runs without delays here, so Faultline's own simulator logs these. */
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import { parseDefect } from '../../server/src/simulation/defectText.ts';
import { Random } from '../../server/src/simulation/random.ts';
import { predictFailures } from '../../server/src/simulation/replay.ts';
import { loadProject } from '../../server/src/workspace/loadProject.ts';
import { WAFER } from './dies.ts';

/** Defects are written as for `faultline inject`. */
const TIMING_DIES = [
  {
    log: 'logs/at-speed/small-delay.log',
    test: 1,
    x: 9,
    y: 10,
    defect: 'slow-to-rise:mac/multiplier/product[7],0.9',
  },
  { log: 'logs/hold.log', test: 0, x: 4, y: 1, defect: 'late-sink:operands/a3_reg,0.4' },
];

/** By path within the project's folder. */
export function timingLogs(project: string): Map<string, string> {
  const { value: loaded, problems } = loadProject(project);
  if (!loaded) throw new Error(`The example does not load: ${JSON.stringify(problems)}`);
  return new Map(
    TIMING_DIES.map(({ log, test, x, y, defect }) => {
      const failures = predictFailures(loaded, [parseDefect(loaded, test, defect, new Random(1))], test);
      return [log, writeLog(loaded.tests[test].program, { failures, identity: { ...WAFER, x, y } })];
    }),
  );
}
