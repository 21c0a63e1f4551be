/** How each tool's simulation words its mismatches. */
import { type LoggedFailure, type LoggedRun, levelOf, type Section } from './failLog.ts';
import { withoutComment } from './lines.ts';
import { tetramaxFailureOf } from './tetramax.ts';

/** What a dialect reports to, of the line being read. */
export interface Transcript {
  readonly run: LoggedRun;
  begin(patternFile?: string): void;
  fail(failure: Omit<LoggedFailure, 'line'>): void;
  /** The line reports a mismatch, but cannot be read. */
  refuse(text: string): void;
  end(counts: { readonly patterns?: number; readonly mismatches?: number }): void;
}

export interface Dialect {
  /** Plain text to search a file for, and the line that it must then stand in. */
  readonly landmarks: readonly string[];
  readonly sign: RegExp;
  reader(transcript: Transcript): (text: string) => void;
}

const numberIn = (pattern: RegExp, text: string): number | undefined => {
  const digits = pattern.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
};

const tetramaxSimulation: Dialect = {
  landmarks: ['Begin good simulation', '#failing_meas='],
  sign: /^(Begin good simulation\b|Simulation completed:.*#failing_meas=\d)/,
  reader(transcript) {
    return (text) => {
      if (/^Begin (good |fault )?simulation/.test(text)) transcript.begin();
      else if (/^Simulation completed.*#failing_meas/.test(text))
        transcript.end({ mismatches: numberIn(/#failing_meas=(\d+)/, text) });
      // Without its values, a number and a word may be a row of any table.
      else if (/\(\s*exp\s*=/.test(text)) {
        const failure = tetramaxFailureOf(withoutComment(text), 0);
        if (failure) transcript.fail(failure);
        else transcript.refuse(text);
      }
    };
  },
};

const AT_TIME =
  /\bexp\s*=\s*(\w),\s*got\s*=\s*(\w),\s*(?:signal\s+(\S+)|chain\s+(\S+?),\s*(?:pin\s+(\S+?),\s*)?scan cell\s+(\d+)(?:,\s*cell name\s+(.+))?)/;

const stilTestbench: Dialect = {
  landmarks: ['XTB:', 'Error during'],
  sign: /^(XTB:\s+(Starting|Simulation of)\D*\d|>>>\s+Error during .*pattern \d)/,
  reader(transcript) {
    let pattern: number | undefined;
    let isSerial = false;
    return (text) => {
      if (/^XTB:\s+Starting\b.*simulation/.test(text)) {
        transcript.begin();
        isSerial = text.includes('serial');
      } else if (/^XTB:\s+Simulation of\b/.test(text)) {
        const mismatches = numberIn(/with (\d+) (?:mismatch|error)/, text);
        transcript.end({ patterns: numberIn(/of (\d+) pattern/, text), mismatches });
      } else if (/^>>>\s+Error during\b/.test(text))
        pattern = numberIn(/unload of pattern (\d+)/, text) ?? numberIn(/pattern (\d+)/, text);
      else if (/^>>>\s+At T=/.test(text)) {
        const [, expected, actual, signal, chain, pin, cell, cellPath] = AT_TIME.exec(text) ?? [];
        if (expected === undefined || pattern === undefined) return transcript.refuse(text);
        const simulatedCycle = isSerial ? (numberIn(/\bV=(\d+)/, text) ?? 0) - 1 : undefined;
        const place =
          signal === undefined
            ? { name: pin ?? chain, cell: Number(cell), cellPath }
            : { name: signal, simulatedCycle };
        transcript.fail({ ...place, pattern, expected: levelOf(expected), actual: levelOf(actual) });
      }
    };
  },
};

const MISMATCH =
  /Mismatch at (?:chain\s+(\S+)\s+cell\s+(\d+)|pin\s+\d+)\s+name\s+(.*?)\s*,\s*Simulated\s+(\w)\s*,\s*Expected\s+(\w)/;

const tessentTestbench: Dialect = {
  landmarks: ['Mismatch at ', 'between simulated and expected'],
  sign: /^[^"]*Mismatch at (chain\s+\S+\s+cell|pin)\s+\d|^(No error|Error) between simulated and expected/,
  reader(transcript) {
    let pattern: number | undefined;
    let simulatedCycle: number | undefined;
    let section: Section = 'scan';
    return (text) => {
      if (/\b(Begin|End) chain test\b/.test(text)) section = text.includes('Begin') ? 'chain' : 'scan';
      else if (/\bMismatch at (chain|pin)\b/.test(text)) {
        const [, chain, cell, name, actual, expected] = MISMATCH.exec(text) ?? [];
        if (name === undefined || pattern === undefined) return transcript.refuse(text);
        const place =
          chain === undefined
            ? { name, simulatedCycle }
            : { name: chain, cell: Number(cell), cellPath: name };
        transcript.fail({ ...place, pattern, section, expected: levelOf(expected), actual: levelOf(actual) });
      } else if (/\bMismatch on chain:/.test(text)) {
        // A serial testbench says this of the scan-out that it has just named.
        const { failures } = transcript.run;
        const cell = numberIn(/shift cycle:\s*(\d+)/, text);
        if (failures.length > 0) failures.push({ ...(failures.pop() as LoggedFailure), cell });
      } else if (/\b(Simulated|Expected)\b.*\bpattern\s+\d/.test(text)) {
        pattern = numberIn(/\bpattern\s+(\d+)/, text);
        simulatedCycle = numberIn(/\bcycle\s+(\d+)/, text);
      } else if (/miscompare limit|too many (errors|mismatches)/i.test(text)) transcript.run.isCut = true;
      else if (/between simulated and expected|\$(finish|stop)\b|Simulation (finished|complete)/i.test(text))
        transcript.end({});
    };
  },
};

const ODOMETER = /(?:Odometer|at pattern):\s*(\d+(?:\.\d+){5})/;
const MODUS_VALUES = /Expected:\s*(\w)\s+Simulated:\s*(\w)/;
const MODUS_PIN = /(?:On PO:|at SO:|Scan Out\s*[:=])\s*([^\s;]+)/;

const modusTestbench: Dialect = {
  landmarks: ['(TVE-6', '(TVE-20'],
  sign: /^(WARNING \(TVE-6[56]0\).*\d\.\d|INFO \(TVE-20[01]\): .*vector file)/,
  reader(transcript) {
    /** A mismatch takes two lines. */
    let heading: string | undefined;
    return (text) => {
      if (text === '') return;
      if (heading !== undefined) {
        const odometer = ODOMETER.exec(heading)?.[1];
        const [, expected, actual] = MODUS_VALUES.exec(text) ?? [];
        const name = MODUS_PIN.exec(text)?.[1];
        const shift = numberIn(/Scan Cycle(?: #)?:\s*(\d+)/, text);
        const cell = shift === undefined ? undefined : shift - 1;
        if (!odometer || !name || !expected) transcript.refuse(`${heading} ${text}`);
        else transcript.fail({ name, odometer, cell, expected: levelOf(expected), actual: levelOf(actual) });
      }
      const message = numberIn(/^(?:INFO|WARNING) \(TVE-(\d+)\)/, text);
      heading = message === 650 || message === 660 ? text : undefined;
      if (message === 200) transcript.begin(/vector file:\s*(\S+)/.exec(text)?.[1]);
      else if (message === 201) transcript.end({});
      else if (message === 207) transcript.run.isCut = true;
    };
  },
};

export const DIALECTS = [stilTestbench, tessentTestbench, modusTestbench, tetramaxSimulation];
