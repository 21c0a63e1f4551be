import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { textOf } from '../../server/src/formats/source.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const corpus = (file) => sharedPath('corpus', file);

/** Netlist, library and pattern files. */
const DESIGNS = [
  ['kyupi/s27.v', 'saed90', 'kyupi/s27.stil'],
  ['kyupi/b13.v', 'saed90', 'kyupi/b13_trans.stil'],
  ['kyupy/b14.v.gz', 'saed32', 'kyupy/b14.stuck.stil.gz', 'kyupy/b14.transition.stil.gz'],
  ['kyupy/b15_2ig.v.gz', 'saed32', 'kyupy/b15_2ig.sa_nf.stil.gz', 'kyupy/b15_2ig.tf_nf.stil.gz'],
  ['kyupy/b15_4ig.v.gz', 'saed32', 'kyupy/b15_4ig.sa_rf.stil.gz'],
  ['polito/b06_scan.v', 'pdt2002', 'polito/b06_scan_patterns.stil', 'polito/b06_los_transition_delay.stil'],
  [
    'polito/b10_scan.v',
    'pdt2002',
    ...['saf', 'tdf_loc', 'tdf_los'].map((kind) => `polito/b10_${kind}_scan_patterns.stil`),
  ],
  ...[27, 953, 5378, 9234, 15850, 35932, 38417, 38584].map((size) => [
    `fan/s${size}.v.gz`,
    'nangate45',
    `fan/s${size}.stil.gz`,
  ]),
];

function check(netlist, library, files) {
  const tests = files.map((file) => ({ patterns: corpus(file) }));
  const project = { netlist: corpus(netlist), libraries: corpus(`libraries/${library}.lib`), tests };
  return loadProject(folderWith({ 'faultline.json': project }));
}

describeShared('the public pattern files', () => {
  test('are all listed here', () => {
    const found = readdirSync(corpus(''), { recursive: true }).filter((file) => /\.stil(\.gz)?$/.test(file));
    expect(DESIGNS.flatMap(([, , ...files]) => files).sort()).toEqual(found.sort());
  });

  test.each(DESIGNS)('%s passes the check', (netlist, library, ...files) => {
    const { value, problems } = check(netlist, library, files);
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    // FAN's filler value on test_so is the only one that may be contradicted.
    const disputed = problems.filter(
      ({ message }) => /contradicts/.test(message) && !/one fixed value/.test(message),
    );
    expect(disputed).toEqual([]);
    files.forEach((file, index) => {
      const text = textOf(readSource(corpus(file)).value.bytes);
      const { program } = value.tests[index];
      expect(value.checks[index]).toMatchObject({
        patterns: text.match(/"pattern \d+":/g).length,
        unknowns: 0,
      });
      if (netlist.startsWith('fan/')) return;
      expect(value.checks[index].mismatches).toBe(0);
      expect(program.cycles).toBe(Number(/generating (\d+) test cycles/.exec(text)[1]));
    });
  });

  test('a protocol file is refused as having no patterns', () => {
    const { problems } = check('polito/b06_scan.v', 'pdt2002', ['polito/b06_scan.spf']);
    expect(problems.at(-1).message).toContain('only a test protocol');
  });
});
