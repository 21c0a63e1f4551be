/** How fast a large STIL file is executed, and a fail log read and matched with it. */
import { readLog } from '../../server/src/formats/logs/readLog.ts';
import { hasError, ProblemList } from '../../server/src/formats/problems.ts';
import { Random } from '../../server/src/formats/random.ts';
import { type SourceFile, sourceFromText } from '../../server/src/formats/source.ts';
import { inTesterOrder, type TesterBit } from '../../server/src/patterns/die.ts';
import { bindRun } from '../../server/src/patterns/logs/bindRun.ts';
import { WRITTEN_FORMATS, writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { cellCycles } from '../../server/src/patterns/testerBits.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';
import { printTable } from '../support.ts';

const PATTERNS = 1000;
const CELLS = 70_000;
const LOG_LINES = 1000;
const LOG_REPEATS = 200;

function cpuSeconds(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** With `lineLength`, scan data is wrapped as TetraMAX wraps it. */
function largeStil(chainCount: number, lineLength?: number): SourceFile {
  const random = new Random(1);
  const length = CELLS / chainCount;
  const chains = Array.from({ length: chainCount }, (_, chain) => chain);
  const [loads, unloads] = ['01', 'LH'].map((letters) => {
    const pool = Array.from({ length: 2 * CELLS }, () => random.pick(letters)).join('');
    return lineLength ? pool.replace(new RegExp(`.{${lineLength}}`, 'g'), '$&\n') : pool;
  });
  const data = (pool: string): string => {
    const from = lineLength ? (lineLength + 1) * random.below(CELLS / lineLength) : random.below(CELLS);
    return pool.slice(from, from + length + (lineLength ? Math.floor(length / lineLength) : 0));
  };
  const each = (write: (chain: number) => string, separator = '\n'): string =>
    chains.map(write).join(separator);
  const head = `STIL 1.0; Signals { ck In; ${each((chain) => `si${chain} In; so${chain} Out;`)} }
SignalGroups { si = '${each((chain) => `si${chain}`, '+')}'; so = '${each((chain) => `so${chain}`, '+')}'; }
Timing { WaveformTable t { Period '100ns'; Waveforms {
  si { 01 { '0ns' D/U; } } ck { P { '0ns' D; '45ns' U; '55ns' D; } } so { LHX { '40ns' L/H/X; } } } } }
ScanStructures { ${each((chain) => `ScanChain c${chain} { ScanLength ${length}; ScanIn si${chain}; ScanOut so${chain}; }`)} }
Procedures { scan { V { } Shift { V { si=#; so=#; ck=P; } } } }
Pattern p { W t;\n`;
  const calls = Array.from({ length: PATTERNS + 1 }, (_, pattern) => {
    const pins = each(
      (chain) => `"si${chain}"=${data(loads)};${pattern > 0 ? ` "so${chain}"=${data(unloads)};` : ''}`,
    );
    return Buffer.from(
      pattern < PATTERNS
        ? `"pattern ${pattern}": Call scan { ${pins} } V { ck=P; }\n`
        : `Call scan { ${pins} } }\n`,
    );
  });
  return { path: 'large.stil', bytes: Buffer.concat([Buffer.from(head), ...calls]) };
}

function execute(source: SourceFile): TesterProgram {
  const { value, problems } = readProgram(source, { openInclude });
  if (!value) throw new Error(problems[0].message);
  return value;
}

function logRows(program: TesterProgram): (string | number)[][] {
  const random = new Random(2);
  const failures = Array.from({ length: LOG_LINES }, (): TesterBit => {
    const { ownStep, endStep } = random.pick(program.patterns);
    const { scanOut, length } = random.pick(program.chains);
    return {
      cycle: cellCycles(program, [ownStep, endStep], scanOut, random.below(length))[0],
      signal: scanOut,
    };
  }).sort(inTesterOrder);
  const milliseconds = (work: () => void): number =>
    (1000 / LOG_REPEATS) *
    cpuSeconds(() => {
      for (let repeat = 0; repeat < LOG_REPEATS; repeat++) work();
    });
  return WRITTEN_FORMATS.filter((format) => format !== 'course').map((format) => {
    const source = sourceFromText('die.log', writeLog(program, { failures }, format));
    const [run] = readLog(source, new ProblemList())[0].runs;
    const bind = (): void => {
      if (hasError(bindRun({ program, test: 0, log: source.path }, run).problems))
        throw new Error(`The ${format} log was refused.`);
    };
    return [format, milliseconds(() => readLog(source, new ProblemList())), milliseconds(bind)];
  });
}

export async function run(): Promise<void> {
  const shapes = [
    [10, 1000],
    [100, undefined],
    [1000, undefined],
  ] as const;
  const rows = shapes.map(([chains, lineLength]) => {
    const source = largeStil(chains, lineLength);
    return [chains, lineLength ? 'yes' : 'no', source.bytes.length / 1e6, cpuSeconds(() => execute(source))];
  });
  console.log(`STIL: ${PATTERNS} patterns of ${CELLS} scan cells`);
  printTable(['chains', 'wrapped', 'MB', 'CPU s'], rows);
  console.log(`A log of ${LOG_LINES} failures, with 100 chains`);
  printTable(['format', 'read, CPU ms', 'match, CPU ms'], logRows(execute(largeStil(100))));
}
