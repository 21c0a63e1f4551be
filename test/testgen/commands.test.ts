import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { buildDictionary, DICTIONARY_KINDS, lookUp } from '../../server/src/testgen/dictionary/dictionary.ts';
import { decodeDictionary, encodeDictionary } from '../../server/src/testgen/dictionary/dictionaryFile.ts';
import { generate } from '../../server/src/testgen/generate.ts';
import { faultsOf, gradeBySimulation } from '../../server/src/testgen/grade.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { benchText, C17, designOf, netlistOf, S27, withTest } from './support.ts';

/** Under the one pattern 111, a, b, c, n and z stuck at 0 all fail alike, and so do the inputs of each gate. */
function tiedProject() {
  const cwd = folderWith({
    'gates.bench': benchText(netlistOf('a b c | z | n=AND(a,b) z=XOR(n,c)')),
    'first.ptn': "T'110'\n",
    'faultline.json':
      '{\n  // kept\n  "netlist": "gates.bench",\n  "tests": [{ "patterns": "first.ptn" }]\n}\n',
  });
  const run = (...args) => faultline(args, { cwd });
  const json = (...args) => JSON.parse(run(...args, '--json').stdout);
  return { cwd, run, json };
}

test('refine adds a test whose log shrinks the list to sites that are proved equivalent', () => {
  const { cwd, run, json } = tiedProject();
  run('inject', '.', 'stuck-at-0:n', '-o', 'die.log');
  const sites = ({ defects }) => defects[0].candidates[0].sites.map(({ net }) => net).sort();
  expect(sites(json('diagnose', '.', 'die.log'))).toEqual(['a', 'b', 'c', 'n', 'z']);

  const refined = json('refine', '.', 'die.log');
  expect(refined.defects[0].equivalent.map((names) => names.sort())).toContainEqual([
    'stuck-at-0:a',
    'stuck-at-0:b',
    'stuck-at-0:n',
  ]);
  expect(readFileSync(join(cwd, 'faultline.json'), 'utf8')).toContain('// kept');
  run('inject', '.', 'stuck-at-0:n', '--test', '2', '-o', refined.nextLog);
  const report = json('diagnose', '.', 'die.log');
  expect(sites(report)).toEqual(['a', 'b', 'n']);
  expect(report.defects[0].candidates[0].provedEquivalent).toBe(true);

  appendFileSync(join(cwd, 'gates.bench'), '\nspare = NOT(a)\n');
  const afterEdit = run('diagnose', '.', 'die.log', '--json');
  expect(afterEdit.stderr).toContain('changed since "equivalentSuspects" were proved');
  expect(JSON.parse(afterEdit.stdout).defects[0].candidates[0].provedEquivalent).toBeUndefined();
});

test('generate tops up the patterns, grade agrees, and a dictionary of the old ones is refused', () => {
  const { cwd, run, json } = tiedProject();
  expect(json('dictionary', 'build', '.', '-o', 'old.dict')).toMatchObject({ patterns: 1, faults: 8 });
  const generated = json('generate', '.', '--out', 'more.stil');
  expect(generated).toMatchObject({
    faults: 8,
    redundant: 0,
    classes: 8,
    abortedPairs: 0,
    patterns: generated.added + 1,
  });
  writeFileSync(
    join(cwd, 'faultline.json'),
    JSON.stringify({ netlist: 'gates.bench', tests: [{ patterns: 'first.ptn' }, { patterns: 'more.stil' }] }),
  );
  expect(json('grade', '.')).toMatchObject({
    patterns: generated.patterns,
    classes: 8,
    diagnosticCoverage: 1,
  });
  expect(run('dictionary', 'lookup', '.', 'old.dict', 'die.log')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('another pattern set'),
  });
  expect(run('generate', '.', '--out', 'first.ptn')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('one of the inputs'),
  });
  expect(run('generate', '.', '--out', 'x.stil', '--launch', 'shift').status).toBe(2);
  expect(existsSync(join(cwd, 'x.stil'))).toBe(false);
});

test.each(DICTIONARY_KINDS)(
  'a %s dictionary finds an injected fault, and skips what a log cut off',
  async (kind) => {
    const blank = designOf(benchText(S27));
    const design = withTest(blank, (await generate(blank, 'x', { detections: 5, seconds: 0 })).program);
    const dictionary = decodeDictionary(encodeDictionary(await buildDictionary(design, kind, 'stuck-at')));
    const failures = predictFailures(
      design,
      [{ kind: 'stuck-at', site: { net: findNet(design.circuit, 'G12') }, value: 1 }],
      0,
    );
    const find = (result) =>
      lookUp(design, faultsOf(design), dictionary, { results: [{ test: 0, ...result }] }, 5);
    const whole = find({ failures, unrecorded: [] });
    const cut = find({
      failures: failures.slice(0, -2),
      unrecorded: [{ firstCycle: failures.at(-2).cycle, endCycle: 1e9 }],
    });
    for (const { matches } of [whole, cut]) {
      expect(matches.map(({ mismatches }) => mismatches)).toEqual([0]);
      expect(matches[0].faults.flat()).toContainEqual(
        expect.objectContaining({ net: 'G12', behaviour: 'stuck at 1' }),
      );
    }
    expect(whole.matches[0].faults).toHaveLength(1);
    expect(cut.comparedPatterns).toBeLessThan(whole.comparedPatterns);
  },
);

test('a dictionary that is damaged, of another version or no dictionary is refused', async () => {
  const blank = designOf(benchText(C17));
  const design = withTest(blank, (await generate(blank, 'x', { seconds: 0 })).program);
  const bytes = encodeDictionary(await buildDictionary(design, 'full', 'stuck-at'));
  expect(decodeDictionary(bytes.subarray(0, -1)).failure).toContain('damaged');
  expect(decodeDictionary(Buffer.from('faultline-dictionary 2\n')).failure).toContain('version 2');
  expect(decodeDictionary(Buffer.from('STIL 1.0;')).failure).toContain('not a Faultline dictionary');
});

test('a run that is cancelled at any point keeps its patterns, and claims just what they do', async () => {
  const design = designOf(benchText(C17));
  const detected = new Set();
  for (let allowed = 0, isCancelled = true; isCancelled; allowed += 1 + (allowed >> 2)) {
    let polls = 0;
    const { program, grade } = await generate(design, 'x', {
      seconds: 0,
      isCancelled: () => ++polls > allowed,
    });
    isCancelled = grade.cancelled;
    detected.add(grade.detected);
    expect(grade).toMatchObject({ patterns: program.patterns.length, redundant: 0, abortedFaults: 0 });
    const regraded = gradeBySimulation(grade.patterns > 0 ? withTest(design, program) : design);
    expect(regraded).toMatchObject({ detected: grade.detected, classes: grade.classes });
  }
  expect([...detected].some((count) => count > 0 && count < 22)).toBe(true);
  expect(detected).toContain(22);
});
