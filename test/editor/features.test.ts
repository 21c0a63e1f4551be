/** The language features, from the real server, on the bundled examples. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith } from '../support/cli.ts';
import { EditorClient, eventually } from '../support/editorClient.ts';
import { copyOfExample, textAt, uriOf } from './support.ts';

const root = folderWith();
const folder = copyOfExample('datapath', join(root, 'datapath'));
const compressed = copyOfExample('compressed', join(root, 'compressed'));
const ranked = folderWith({
  'faultline.json': {
    netlist: join(folder, 'datapath.v'),
    libraries: join(folder, 'cells.lib'),
    blockRanking: 'ranking.json',
  },
  'ranking.json': {
    version: 1,
    depth: 1,
    blocks: [
      { block: 'mac', belief: 0.7 },
      { block: 'alu', belief: 0.2 },
    ],
    uncommitted: 0.1,
  },
});
const stuck = { log: join(folder, 'logs', 'stuck-at.log'), die: 0 };
const GUILTY = 'AOI21 u_sum3_n1 (';

let client: EditorClient;
let log: string;
let netlist: string;
beforeAll(async () => {
  client = await EditorClient.start(root, ranked);
  netlist = await client.open(join(folder, 'datapath.v'), 'verilog');
  log = await client.openLog(stuck.log);
});
afterAll(() => client.stop());

const ask = (method, params) => client.connection.sendRequest(method, params);
const definitions = async (uri, marked) =>
  (await ask('textDocument/definition', client.at(uri, marked))).map(textAt);
const children = (node) => client.request('faultline/children', { parent: node?.ref });
const hints = (uri) =>
  ask('textDocument/inlayHint', {
    textDocument: { uri },
    range: { start: { line: 0, character: 0 }, end: { line: 5000, character: 0 } },
  });

/** The pattern file lists a chain from scan-in, so cell 0 is the last. */
function declaredCell(chain, cell) {
  const stil = readFileSync(join(folder, 'stuck-at.stil'), 'utf8');
  const list = new RegExp(`ScanChain ${chain} [^}]*ScanCells([^;]*)`).exec(stil)[1];
  return list.match(/[^"\s]+/g).at(-1 - cell);
}

describe('a log', () => {
  test('has a summary, and names a suspect above the first line of each failing pattern', async () => {
    const lenses = await client.lenses(log);
    expect(lenses[0].command.title).toMatch(/Explained$/);
    const failing = new Set(readFileSync(stuck.log, 'utf8').match(/^\d+(?= )/gm));
    const patterns = lenses.filter(({ command }) => command.title.startsWith('Pattern'));
    expect(patterns.map(({ command }) => /\d+/.exec(command.title)[0])).toEqual([...failing]);
    expect(patterns[0].command.title).toMatch(/^Pattern 3: sum3_n1 stuck-at-0 · [\d.]+%$/);
    expect(patterns[0].range.start.line).toBe(client.at(log, '3 chain2 40').position.line);
  });

  test('names the flip-flop of a chain and cell, in a hover and a hint', async () => {
    const at = client.at(log, '3 chain^2 40');
    expect(await client.hover(at)).toContain(
      `Chain \`chain2\`, cell 40 is **\`${declaredCell('chain2', 40)}\`**`,
    );
    expect((await hints(log))[0]).toMatchObject({
      label: ` ${declaredCell('chain2', 40)}`,
      position: { line: at.position.line },
    });
  });

  test('leads to the flip-flop and to the pattern', async () => {
    expect((await definitions(log, '3 chain^2 40'))[0]).toContain(
      ` ${declaredCell('chain2', 40).split('/').at(-1)} (`,
    );
    expect((await definitions(log, '^3 chain2 40'))[0]).toMatch(/^"pattern 3":/);
  });

  test('marks the bits that nothing explains', async () => {
    const noise = { log: join(folder, 'noise.log'), die: 0 };
    const lines = Array.from({ length: 40 }, (_, at) => `${at + 2} chain${at % 4} ${(at * at * 7) % 47}`);
    writeFileSync(noise.log, `.pattern_file_name stuck-at.stil\n${lines.join('\n')}\n`);
    const uri = await client.openLog(noise.log);
    const { report } = await client.request('faultline/diePage', noise);
    const marks = client.diagnostics
      .get(uri)
      .filter(({ message }) => message.startsWith('No suspect explains'));
    const marked = marks.reduce((sum, { range }) => sum + range.end.line - range.start.line + 1, 0);
    expect(marked).toBeGreaterThan(20);
    expect(marked).toBe(report.unexplainedBits);
    expect((await hints(uri)).filter(({ label }) => label.includes('unexplained'))).toHaveLength(marked);
  });

  test('shows a stray bit and its pattern as stray, and not as a defect', async () => {
    const noisy = { log: join(folder, 'noisy.log'), die: 0 };
    const text = readFileSync(stuck.log, 'utf8').replace(/^(?=5 chain2)/m, '4 chain0 20 L H\n');
    writeFileSync(noisy.log, text);
    const uri = await client.openLog(noisy.log);
    expect(await client.lensTitles(uri)).toContainEqual(expect.stringMatching(/Pattern 4: stray$/));
    expect(await client.hover(client.at(uri, '4 chain0 20'))).toContain('A stray bit');
    expect(client.diagnostics.get(uri).map(({ message }) => message)).toContain(
      '1 stray bit: likelier noise than a further defect.',
    );
    expect(await children({ ref: { kind: 'die', target: noisy } })).toMatchObject([
      { icon: 'bug' },
      { label: '1 stray bit' },
    ]);
  });

  test('under compression, lists the cells behind a bit and marks the blamed one', async () => {
    const uri = await client.openLog(join(compressed, 'logs', 'stuck-at.log'));
    const { range } = (await client.lenses(uri)).find(({ command }) => command.title.startsWith('Pattern'));
    const at = { textDocument: { uri }, position: { line: range.start.line, character: 6 } };
    const hover = await eventually(async () => (await client.hover(at)).match(/Compacted from.*/s)?.[0]);
    expect(hover.match(/^- /gm).length).toBeGreaterThan(1);
    expect(hover).toMatch(/^- \*\*`core\/filter\/tap1\/\S+` ← blamed\*\*/m);
    const [blamed] = await ask('textDocument/definition', at);
    expect(blamed.uri).toMatch(/^faultline:.*compressed\.v\.gz\/compressed\.v$/);
    expect(textAt(blamed)).toContain('DFF');
    await client.openLog(stuck.log);
  });
});

describe('the netlist', () => {
  test('marks the guilty gate, says which use of its module is meant, and links the failures', async () => {
    const guilty = client.diagnostics
      .get(netlist)
      .find(
        ({ range, message }) =>
          textAt({ uri: netlist, range }).startsWith(GUILTY) && message.includes('sum3_n1 stuck-at-0'),
      );
    expect(guilty.message).toMatch(
      /^alu\/adder\/sum3_n1 stuck-at-0, \+1 equivalent site · [\d.]+%\. .*in alu\/adder, one of 4 uses of adder8/,
    );
    expect(textAt(guilty.relatedInformation[0].location)).toMatch(/^3 chain2 40/);
    const lens = (await client.lenses(netlist)).find(
      ({ range }) => range.start.line === guilty.range.start.line,
    );
    expect(lens.command.title).toMatch(
      /sum3_n1 stuck-at-0, \+1 equivalent site · [\d.]+% · #1 · .*one of 4 uses/,
    );
    const other = client.diagnostics.get(netlist).find(({ message }) => message.includes('sum3_n4'));
    expect(other.message.match(/stuck.at.\d/gi)).toEqual(['stuck-at-1']);
  });

  test("shows a net's value in the selected pattern, in the suspected use", async () => {
    await client.request('faultline/selectAt', {
      uri: log,
      line: client.at(log, '5 chain2 39').position.line,
    });
    const hover = await eventually(
      async () => (await client.hover(client.at(netlist, '.Y(^sum3_n1)'))).match(/.*Pattern.*/s)?.[0],
    );
    expect(hover).toContain('Net **`alu/adder/sum3_n1`**');
    expect(hover).toContain('Pattern 5: good 1, **faulty 0**');
    expect(hover).toContain('the suspected one of 4 uses');
  });

  test("shows an instance's delays, as the SDF file has them, and its slack", async () => {
    const at = client.at(netlist, 'AOI21 ^u_carry_out (');
    const hover = await eventually(async () => (await client.hover(at)).match(/.*slack.*/s)?.[0]);
    expect(hover.replaceAll('&emsp;', '')).toContain('| B → Y | 0.048 ns | 0.046 ns |');
    expect(hover).toMatch(/slack \d\.\d+ ns\*\* at a period of 2.05 ns/);
  });

  test('leads from a net to its driver, a cell to the library, and a module use to the module', async () => {
    expect((await definitions(netlist, 'u_sum3 (.A(^sum3_n1)'))[0]).toContain(GUILTY);
    expect((await definitions(netlist, `^${GUILTY}`))[0]).toMatch(/^cell ?\("?AOI21"?\)/);
    expect((await definitions(netlist, '^adder8 adder ('))[0]).toMatch(/^module adder8/);
  });

  test('lists every gate on a net', async () => {
    const references = await ask('textDocument/references', {
      ...client.at(netlist, '.Y(^sum3_n1)'),
      context: {},
    });
    const [adder] = readFileSync(join(folder, 'datapath.v'), 'utf8').split('endmodule');
    const gates = adder.split('\n').filter((line) => line.includes('(sum3_n1)'));
    expect(
      references
        .map(textAt)
        .filter((text) => text.includes('('))
        .sort(),
    ).toEqual(gates.map((line) => line.trim()).sort());
  });

  test('gives fan-in and fan-out as a call hierarchy', async () => {
    const [item] = await ask('textDocument/prepareCallHierarchy', client.at(netlist, 'AOI21 ^u_sum3_n1'));
    const fanIn = await ask('callHierarchy/incomingCalls', { item });
    expect(fanIn.map(({ from }) => from.name)).toEqual(
      ['u_sum2_n1', 'u_sum3_n3', 'u_sum3_n4'].map((name) => `alu/adder/${name}`),
    );
    const fanOut = await ask('callHierarchy/outgoingCalls', { item });
    expect(fanOut.map(({ to }) => to.name)).toContain('alu/adder/u_sum3');
  });

  test('has an outline, and can be searched by name', async () => {
    const modules = await ask('textDocument/documentSymbol', { textDocument: { uri: netlist } });
    expect(modules.map(({ name }) => name)).toEqual(
      readFileSync(join(folder, 'datapath.v'), 'utf8').match(/(?<=^module )\w+/gm),
    );
    expect(modules[0].children[0]).toMatchObject({ name: 'u_carry_out', detail: 'AOI21' });
    const [found] = await ask('workspace/symbol', { query: 'ALU/ADDER/U_SUM3_N1' });
    expect(textAt(found.location)).toContain(GUILTY);
  });

  test('is reached from a scan cell in STIL and an instance in gzipped SDF', async () => {
    const stil = await client.open(join(folder, 'stuck-at.stil'), 'stil');
    expect((await definitions(stil, '"bank0/r0/^value0_reg"'))[0]).toMatch(/^SDFF value0_reg/);
    const sdf = await client.open(join(folder, 'datapath.sdf.gz'), 'sdf');
    expect((await definitions(sdf, '(INSTANCE alu/adder/^u_sum3_n1)'))[0]).toContain(GUILTY);
  });
});

describe('the selection', () => {
  const three = { log: join(folder, 'logs', 'three-defects.log'), die: 0 };

  test('puts only the die in focus on the netlist', async () => {
    await client.openLog(three.log);
    expect(new Set(client.diagnostics.get(netlist).map(({ code }) => code))).toEqual(
      new Set(['three-defects.log']),
    );
    expect(client.status.focus).toMatchObject({ name: 'three-defects.log', summary: '3 defects' });
  });

  test('follows the cursor in the log to the defect that explains the line', async () => {
    const uri = uriOf(three.log);
    const { line } = (await hints(uri)).find(({ label }) => label.includes('defect 3')).position;
    await client.request('faultline/selectAt', { uri, line });
    const { selection, logLines, trail } = await eventually(
      () => client.status.focus.selection.defect === 2 && client.status.focus,
    );
    expect(logLines).toContainEqual({ uri, line });
    expect(trail.map(({ label }) => label).slice(0, 3)).toEqual([
      'datapath',
      'three-defects.log',
      expect.stringMatching(/^3: \S+ · [\d.]+%$/),
    ]);

    const suspects = await client.request('faultline/suspects', { ...three, ...selection });
    const explaining = (await hints(uri)).filter(({ position }) =>
      logLines.some((place) => place.line === position.line),
    );
    expect(new Set(suspects.map(({ target }) => target.defect + 1))).toEqual(
      new Set(explaining.map(({ label }) => Number(/defect (\d+)/.exec(label)[1]))),
    );
  });

  test('follows the cursor in the netlist to the suspect on that line', async () => {
    const { range } = client.diagnostics.get(netlist).find(({ message }) => message.includes('Defect 2, #1'));
    await client.request('faultline/selectAt', { uri: netlist, line: range.start.line });
    await eventually(() => client.status.focus.selection.defect === 1);
    expect(client.status.focus.sites).toEqual([{ uri: netlist, line: range.start.line }]);
  });
});

describe('the view', () => {
  test('lists the projects of every folder, down to the sites', async () => {
    const projects = await children();
    expect(projects.map(({ label }) => label).sort()).toEqual(['compressed', 'datapath', basename(ranked)]);
    const dies = await children(projects.find(({ label }) => label === 'datapath'));
    expect(dies.find(({ label }) => label === 'open.log').description).toBeUndefined();
    const [defect] = await children(dies.find(({ label }) => label === 'stuck-at.log'));
    expect(defect).toMatchObject({
      label: expect.stringMatching(/^sum3_n1 · [\d.]+%$/),
      description: 'stuck-at-0, +1 equivalent site · alu/adder/sum3_n1',
    });
    expect(await children(defect)).toMatchObject([
      { label: 'sum3_n1', description: 'stuck-at-0 · alu/adder/sum3_n1 · datapath.v:29' },
      { label: 'sum3_n4', path: 'alu/adder/sum3_n4' },
    ]);
  });

  test('leads from ranked blocks to their modules', async () => {
    const [group] = await children((await children()).find(({ label }) => label === basename(ranked)));
    const blocks = await eventually(async () => (await children(group)).length === 2 && children(group));
    expect(blocks.map(({ label, description }) => `${label} ${description}`)).toEqual([
      'mac belief 0.70 · multiply_accumulator',
      'alu belief 0.20 · arithmetic_unit',
    ]);
    const { file, line } = blocks[0].location;
    expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toMatch(/^module multiply_accumulator/);
  });
});

describe('pages and exports', () => {
  test('the cone of a pattern holds the guilty gate', async () => {
    const { report } = await client.request('faultline/diePage', stuck);
    expect(report.verdict).toBe('explained');
    const choice = { defect: 0, candidate: 0 };
    const { patterns } = await client.request('faultline/ask', {
      ...stuck,
      request: { kind: 'evidence', ...choice },
    });
    const request = {
      kind: 'cone',
      ...choice,
      ...patterns[0],
      unfolding: { detail: 0, fanIn: [], fanOut: [] },
    };
    expect(JSON.stringify(await client.request('faultline/ask', { ...stuck, request }))).toContain(
      'alu/adder/u_sum3_n1',
    );
  });

  test.each([
    ['html', '<!doctype html'],
    ['svg', '<svg'],
    ['csv', 'probability'],
    ['json', '"defects"'],
  ])('writes %s', async (format, sign) => {
    const path = join(root, `out.${format}`);
    await client.request('faultline/export', { ...stuck, request: { format }, path });
    expect(readFileSync(path, 'utf8').toLowerCase()).toContain(sign);
    expect(readFileSync(path, 'utf8')).toContain('sum3_n1');
  });

  test('says when tied sites are equivalent', async () => {
    const { message } = await client.request('faultline/planRefinement', { ...stuck, defect: 0 });
    expect(message).toMatch(/^No pattern can narrow this further. Proved equivalent: .*sum3_n1/);
  });

  test('never writes over an input', async () => {
    const request = client.request('faultline/export', {
      ...stuck,
      request: { format: 'json' },
      path: join(folder, 'logs', 'open.log'),
    });
    await expect(request).rejects.toThrow('is one of the inputs');
  });
});
