/** Inputs that change, are missing, are broken or are huge. */
import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { applyEdits } from 'jsonc-parser';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { smallProject } from '../layout/small.ts';
import { stdfBuilder } from '../logs/stdfFile.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { EditorClient, eventually } from '../support/editorClient.ts';
import { AB_HIGH, logWith, TINY, uriOf, Z_HIGH } from './support.ts';

let client: EditorClient;
beforeAll(async () => {
  client = await EditorClient.start();
});
afterAll(() => client.stop());

const changeFolders = (added, removed = []) => {
  const listed = (paths) => paths.map((path) => ({ uri: uriOf(path), name: path }));
  return client.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
    event: { added: listed(added), removed: listed(removed) },
  });
};

async function openFolder(files) {
  const folder = folderWith(files);
  await changeFolders([folder]);
  return folder;
}

async function diagnoseTiny(files = {}) {
  const folder = await openFolder({ ...TINY, 'logs/a.log': AB_HIGH, ...files });
  const path = join(folder, 'logs', 'a.log');
  return { folder, path, log: await client.openLog(path), netlist: uriOf(folder, 'tiny.v') };
}

const lensesSay = (uri, pattern) =>
  eventually(async () => pattern.test((await client.lensTitles(uri)).join('\n')));

/** Does what the extension does with the first quick fix in a document. */
async function applyQuickFix(uri, files = []) {
  const diagnostics = await eventually(
    () => client.diagnostics.get(uri)?.some(({ data }) => data) && client.diagnostics.get(uri),
  );
  const [fix] = await client.connection.sendRequest('textDocument/codeAction', {
    textDocument: { uri },
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  const [project, remedy] = fix.command.arguments;
  const text = readFileSync(project, 'utf8');
  writeFileSync(
    project,
    applyEdits(text, await client.request('faultline/remedy', { project, text, remedy, files })),
  );
  return fix.title;
}

describe('a result is never stale', () => {
  test('a replaced log is diagnosed again', async () => {
    const { log, path } = await diagnoseTiny();
    await lensesSay(log, /Pattern 0: /);
    writeFileSync(path, Z_HIGH);
    await lensesSay(log, /Pattern 4: .*\b[za]\b.* stuck-at/);
  });

  test('typing in a log drops its result at once, and the unsaved text is diagnosed', async () => {
    const { log } = await diagnoseTiny();
    await client.edit(log, () => Z_HIGH);
    expect((await client.lensTitles(log)).join()).not.toContain('Pattern 0');
    await lensesSay(log, /Pattern 7: /);
  });

  test('typing in the netlist withdraws the suspects until it is saved, and they then move with their lines', async () => {
    const { folder, log, path, netlist } = await diagnoseTiny();
    const lines = () => client.diagnostics.get(netlist)?.map(({ range }) => range.start.line);
    const before = lines();
    await client.edit(await client.open(join(folder, 'tiny.v')), (text) => `\n\n${text}`);
    expect(await client.lensTitles(log)).toEqual(['$(history)\u00a0Out of date until tiny.v is saved']);
    expect(await client.lenses(netlist)).toEqual([]);
    await expect(client.request('faultline/diePage', { log: path, die: 0 })).rejects.toThrow('out of date');
    await eventually(() => !lines() && !client.status.focus.revision);

    writeFileSync(join(folder, 'tiny.v'), `\n\n${TINY['tiny.v']}`);
    await client.request('faultline/unsaved', { files: [] });
    expect(await eventually(lines)).toEqual(before.map((line) => line + 2));
  });

  test('a netlist that no longer fits the patterns takes the diagnosis away', async () => {
    const { folder, log } = await diagnoseTiny();
    writeFileSync(join(folder, 'tiny.v'), TINY['tiny.v'].replace('or g2', 'nor g2'));
    await lensesSay(log, /^\S+\sNot diagnosed: the project has \d+ errors?$/);
  });

  test('a deleted log leaves the view and the focus, though its editor is still open', async () => {
    const { folder, path, netlist } = await diagnoseTiny({ 'logs/b.log': Z_HIGH });
    rmSync(path);
    await eventually(() => !client.status.focus && !client.diagnostics.has(netlist));
    const parent = { kind: 'project', project: join(folder, 'faultline.json') };
    expect(await client.request('faultline/children', { parent })).toMatchObject([{ label: 'b.log' }]);
  });

  test('a new log is listed, and a deleted project or a removed folder is forgotten', async () => {
    const { folder, netlist } = await diagnoseTiny();
    writeFileSync(join(folder, 'logs', 'b.log'), Z_HIGH);
    await client.request('faultline/refresh', { created: [] });
    expect((await client.request('faultline/dies', null)).map(({ target }) => target.log)).toContain(
      join(folder, 'logs', 'b.log'),
    );
    rmSync(join(folder, 'faultline.json'));
    await client.request('faultline/refresh', { created: [] });
    await eventually(() => !client.diagnostics.has(netlist));

    const other = await openFolder(TINY);
    await eventually(() => client.status.projects.includes(join(other, 'faultline.json')));
    await changeFolders([], [other]);
    await eventually(() => !client.status.projects.includes(join(other, 'faultline.json')));
  });
});

describe('getting started', () => {
  test('a log with no project gets one, and the missing piece has a quick fix', async () => {
    const folder = await openFolder({
      'design/tiny.v': TINY['tiny.v'],
      'logs/a.txt': AB_HIGH,
      'build.log': 'All done.\n',
    });
    const logUri = uriOf(folder, 'logs', 'a.txt');
    expect(await client.request('faultline/roleOf', { uri: logUri })).toEqual({ looksLikeLog: true });
    const { file, missing } = await client.request('faultline/createProject', { logUri });
    expect([file, missing]).toEqual([join(folder, 'faultline.json'), ['pattern file']]);

    const patterns = join(folderWith({ 'tiny.stil': TINY['tiny.stil'] }), 'tiny.stil');
    expect(await applyQuickFix(uriOf(file), [patterns])).toBe('Pick the pattern file…');
    await eventually(async () => (await client.request('faultline/roleOf', { uri: logUri })).role === 'log');
    await lensesSay(await client.openLog(join(folder, 'logs', 'a.txt')), /Explained/);
    expect(
      (await client.request('faultline/roleOf', { uri: uriOf(folder, 'build.log') })).role,
    ).toBeUndefined();
  });

  test("a log in another test's folder is offered the test that it fits", async () => {
    const folder = await openFolder({
      ...TINY,
      'short.stil': TINY['tiny.stil'].replace(/^.*"pattern [2-7]".*\n/gm, ''),
      'faultline.json': {
        netlist: 'tiny.v',
        tests: [
          { patterns: 'short.stil', logs: 'short/*' },
          { name: 'long', patterns: 'tiny.stil', logs: 'long/*' },
        ],
      },
      'short/a[1].log': AB_HIGH,
    });
    const log = await client.openLog(join(folder, 'short', 'a[1].log'));
    await lensesSay(log, /Not diagnosed\nUse the test "long" for this log/);
    await applyQuickFix(log);
    await lensesSay(log, /Explained/);
  });

  test('a log whose patterns are numbered from 1 has a quick fix', async () => {
    const { log } = await diagnoseTiny({
      'logs/a.log': logWith('1 y L H', '3 y L H', '5 y L H').replace('applied 7', 'applied 8'),
    });
    await lensesSay(log, /Not diagnosed/);
    expect(await applyQuickFix(log)).toBe('Set "patternOffset" to -1 in faultline.json');
    await lensesSay(log, /Explained/);
  });
});

describe('on to the tester and the lab', () => {
  test('patterns that tell suspects apart join the project, and their log shortens the list', async () => {
    const { folder, path, log } = await diagnoseTiny({
      'logs/b.log': logWith('1 y H L').replace('applied 7', 'applied 1'),
      'tiny.stil': TINY['tiny.stil'].replace(/^.*"pattern [2-7]".*\n/gm, ''),
      'logs/a.log': logWith('0 z H L', '1 z H L').replace('applied 7', 'applied 1'),
    });
    const target = { log: path, die: 0, defect: 0 };
    const sites = async () =>
      (await client.request('faultline/diePage', target)).report.defects[0].candidates[0].sites.map(
        ({ net, pin }) => pin ?? net,
      );
    expect(await sites()).toEqual(expect.arrayContaining(['a', 'z']));
    await lensesSay(log, /Tell apart/);
    const other = { log: join(folder, 'logs', 'b.log'), die: 0 };
    await client.request('faultline/select', { target: other, origin: 'command' });
    const { revision } = client.status.focus;

    const project = () => readFileSync(join(folder, 'faultline.json'), 'utf8');
    const before = project();
    const { changes } = await client.request('faultline/planRefinement', target);
    expect(changes[0]).toMatch(/^Write \d+ patterns? to refine.a-1\.stil$/);
    expect([project(), existsSync(join(folder, 'refine'))]).toEqual([before, false]);
    const { message, file } = await client.request('faultline/refine', target);
    expect(changes.at(-1)).toBe(
      `In faultline.json, add to "tests": ${JSON.stringify(JSON.parse(project()).tests[1])}`,
    );
    expect(readFileSync(file, 'utf8')).toMatch(/^STIL/);

    const nextLog = join(folder, /save the log as (\S+)\./.exec(message)[1]);
    expect(faultline(['inject', folder, 'stuck-at-1:a', '--test', '2', '-o', nextLog]).status).toBe(0);
    await client.request('faultline/refresh', { created: [nextLog] });
    await eventually(async () => (await sites().catch(() => [])).join() === 'a');
    expect(client.status.focus).toMatchObject({ ...other, revision });
  });

  test('a plan is not written once an input has changed', async () => {
    const { folder, path } = await diagnoseTiny();
    const target = { log: path, die: 0, defect: 0 };
    await client.request('faultline/planRefinement', target);
    appendFileSync(join(folder, 'tiny.v'), '\n');
    await expect(client.request('faultline/refine', target)).rejects.toThrow('nothing was written');
    expect(JSON.parse(readFileSync(join(folder, 'faultline.json'), 'utf8'))).toEqual(TINY['faultline.json']);
  });

  test('with a layout, the coordinates of the suspect wires are exported', async () => {
    const folder = smallProject();
    const log = join(folder, 'logs', 'a.log');
    faultline(['inject', folder, 'open:third/A', '-o', log]);
    await client.openLog(log);
    expect(client.status.focus.hasWires).toBe(true);
    const path = join(folder, 'wires.csv');
    await client.request('faultline/export', { log, die: 0, request: { format: 'coordinates' }, path });
    expect(readFileSync(path, 'utf8')).toMatch(/hub.*M3/);
  });
});

describe('awkward files', () => {
  test('each die of a log has its own summary and its own row, and the lot has them all', async () => {
    const named = (id, text) =>
      text.replace('scan_test', `tracking_info_begin\npart ${id}\ntracking_info_end\nscan_test`);
    const { folder, log, path } = await diagnoseTiny({
      'logs/a.log': named('A', AB_HIGH) + named('B', Z_HIGH),
    });
    await lensesSay(log, /Part A: Explained.*Pattern 0.*Part B: Explained.*Pattern 7/s);
    const rows = await client.request('faultline/children', { parent: { kind: 'log', log: path } });
    expect(rows.map(({ label }) => label)).toEqual(['part A', 'part B']);
    await client.request('faultline/selectAt', { uri: log, line: client.at(log, '7 z').position.line });
    await eventually(() => client.status.focus.name === 'part B');

    const project = join(folder, 'faultline.json');
    const lot = await client.request('faultline/lot', { file: project });
    expect(lot.dies).toMatchObject([
      { id: 'A', log: path, die: 0 },
      { id: 'B', log: path, die: 1 },
    ]);
    await client.request('faultline/exportLot', { file: project, path: join(folder, 'lot.html') });
    expect(readFileSync(join(folder, 'lot.html'), 'utf8')).toContain('"B"');

    faultline(['volume', project, '--out', join(folder, 'out')]);
    expect((await client.request('faultline/lot', { file: join(folder, 'out', 'lot.json') })).dies).toEqual(
      lot.dies,
    );
    await expect(client.request('faultline/lot', { file: path })).rejects.toThrow('not the output of');
  });

  test('the lot has each die once, as volume has it, also after a log is rewritten', async () => {
    const at = (x, text) => `tracking_info_begin\nlot L\nwafer 1\nx ${x}\ny 0\ntracking_info_end\n${text}`;
    const folder = await openFolder({
      ...TINY,
      'faultline.json': {
        netlist: 'tiny.v',
        tests: ['cold', 'hot'].map((logs) => ({ patterns: 'tiny.stil', logs })),
      },
      'cold/w.log': at(1, AB_HIGH) + at(2, logWith()) + at(2, Z_HIGH),
      'hot/w.log': at(3, Z_HIGH) + at(1, AB_HIGH),
    });
    const lot = async () =>
      (await client.request('faultline/lot', { file: join(folder, 'faultline.json') })).dies;
    const bits = (dies) => dies.map(({ x, failingBits }) => `${x}: ${failingBits}`);
    expect(bits(await lot())).toEqual(['1: 6', '2: 4', '3: 4']);
    writeFileSync(join(folder, 'hot/w.log'), at(2, Z_HIGH));
    const dies = await lot();
    expect(bits(dies)).toEqual(['1: 3', '2: 8']);
    expect(JSON.parse(faultline(['volume', folder, '--out', folderWith(), '--json']).stdout).dies).toEqual(
      dies,
    );
  });

  test('STDF opens as a text log, with lenses', async () => {
    const { file, pir, str, prr } = stdfBuilder();
    const stdf = file(
      pir(),
      str({ cycles: [0, 2, 4], pins: [3, 3, 3], expected: 'LLL', captured: 'HHH' }),
      prr({ x: 1, y: 2 }),
    );
    const folder = await openFolder({ ...TINY, 'logs/lot.stdf': stdf });
    const log = await client.openLog(join(folder, 'logs', 'lot.stdf'));
    expect(log).toMatch(/^faultline:.*lot\.stdf\/lot\.flog$/);
    const lenses = (await client.lenses(log)).filter(({ command }) => command.title.startsWith('Pattern'));
    expect(lenses.map(({ range }) => client.lineOf(log, range.start.line))).toEqual([
      '0 y L H',
      '2 y L H',
      '4 y L H',
    ]);
  });

  test('names stay text in hovers and lenses', async () => {
    const name = '`x`[a](command:evil)<b>$(bug)';
    const { folder, log } = await diagnoseTiny({
      'tiny.v': TINY['tiny.v'].replace(/\bab\b/g, () => `\\${name} `),
    });
    const netlist = await client.open(join(folder, 'tiny.v'));
    expect(await client.hover(client.at(netlist, 'g1 (\\^'))).toContain(`\`\` ${name} \`\``);
    expect(await client.hover(client.at(netlist, 'and ^g1'))).toContain(
      '\\`x\\`\\[a\\]\\(command\\:evil\\)\\<b\\>\\$\\(bug\\)',
    );
    const titles = [...(await client.lensTitles(netlist)), ...(await client.lensTitles(log))].filter(
      (title) => title.includes('<b>'),
    );
    expect(titles).not.toEqual([]);
    for (const title of titles) expect(title).not.toContain('>$(bug)');
  });

  test('a flood of identical errors is one diagnostic, with a count', async () => {
    const gates = Array.from({ length: 5000 }, (_, index) => `  NOSUCH u${index} (.A(a));\n`).join('');
    const { netlist } = await diagnoseTiny({
      'tiny.v': TINY['tiny.v'].replace('endmodule', `${gates}endmodule`),
    });
    const errors = client.diagnostics.get(netlist);
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/NOSUCH.*(4,999 more|5,000)/),
    ]);
  });

  test('a very long gzipped netlist opens in parts, at the right line, and is shown again when it changes', async () => {
    const folder = await openFolder({
      ...TINY,
      'big.v.gz': gzipSync('//\n'.repeat(250_000) + TINY['tiny.v']),
      'logs/a.log': AB_HIGH,
      'faultline.json': { ...TINY['faultline.json'], netlist: 'big.v.gz' },
    });
    await client.openLog(join(folder, 'logs', 'a.log'));
    const part = await client.open(join(folder, 'big.v.gz'), 'netlist', 250_001);
    expect(client.diagnostics.get(part).map(({ range }) => client.lineOf(part, range.start.line))).toContain(
      '  and g1 (ab, a, b);',
    );
    expect((await client.lensTitles(part))[0]).toContain('Line 1 here is line 200,001');
    expect(await client.hover(client.at(part, 'g1 (^ab'))).toContain('Net **`ab`**');

    appendFileSync(join(folder, 'big.v.gz'), gzipSync('\n'));
    await eventually(() =>
      client.notifications.some(
        ({ method, params }) => method === 'faultline/textChanged' && params.uris.includes(part),
      ),
    );
  });

  test('cancelled work stays cancelled until it is asked for again', async () => {
    const folder = await openFolder({ ...TINY, 'logs/a.log': AB_HIGH });
    const target = { log: join(folder, 'logs', 'a.log'), die: 0 };
    const log = await client.open(target.log, 'faillog');
    const selected = client.request('faultline/select', { target, origin: 'command' });
    await Promise.all([
      expect(selected).rejects.toMatchObject({ code: -32800 }),
      client.request('faultline/cancel', null),
    ]);
    expect(await client.lensTitles(log)).toEqual([expect.stringContaining('Not diagnosed yet')]);
    await client.request('faultline/select', { target, origin: 'command' });
    await lensesSay(log, /Explained/);
  });
});
