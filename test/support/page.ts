/** Runs the built pages in Chromium, with the real page builders behind a stand-in for the webview's channel. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { BROWSERS, programOnPath } from '../../scripts/vscode/profile.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { answerPage, diePage } from '../../server/src/views/answerPage.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';

const executablePath = programOnPath(...BROWSERS);

export const hasBrowser = executablePath !== undefined;

export const examplePath = (...parts) =>
  join(fileURLToPath(new URL('../../examples', import.meta.url)), ...parts);

export function diagnosed(subject, log) {
  const [die] = readDies(subject, [log]);
  return { subject, die, diagnosis: diagnoseDie(subject, die) };
}

export const launchBrowser = () =>
  chromium.launch({
    executablePath,
    args: ['--disable-quic', '--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'],
  });

/** `faults` collects script errors, breaches of the content security policy, and attempts to fetch anything. */
export async function openFile(
  browser,
  file,
  { viewport = { width: 1100, height: 760 }, prepare, ...options } = {},
) {
  const page = await browser.newPage({ viewport, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => /^https?:/.test(request.url()) && faults.push(request.url()));
  await prepare?.(page);
  await page.goto(pathToFileURL(file).href);
  return { page, faults };
}

/** `host.first` is sent when the page is ready, and `host.answer` answers its questions. `sent` has its other messages. */
export async function openHosted(
  browser,
  folder,
  host,
  { theme = 'vscode-light', themeStyle = '', ...options } = {},
) {
  const [script, style] = ['js', 'css'].map((type) =>
    readFileSync(builtFile(`pages/${host.first.kind}.${type}`), 'utf8'),
  );
  const policy =
    "default-src 'none'; script-src 'nonce-test'; style-src 'nonce-test'; font-src data:; worker-src blob:";
  const file = join(folder, 'hosted.html');
  writeFileSync(
    file,
    `<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
    <style nonce="test">${themeStyle}${style}</style>
    <body class="${theme}"><div id="root"></div><script nonce="test">${script}</script>`,
  );
  const sent = [];
  const reply = (message) => {
    if (message.kind === 'ready') return host.first;
    if (message.kind !== 'ask') return void sent.push(message);
    try {
      return { kind: 'answer', id: message.id, answer: host.answer(message.request) };
    } catch (error) {
      return { kind: 'refusal', id: message.id, message: error.message };
    }
  };
  const prepare = async (page) => {
    await page.exposeFunction('askHost', (text) => JSON.stringify(reply(JSON.parse(text))));
    await page.addInitScript(`window.acquireVsCodeApi = () => ({
      postMessage: (message) => askHost(JSON.stringify(message)).then((text) => text && postMessage(JSON.parse(text), '*')),
      getState: () => JSON.parse(sessionStorage.state ?? 'null') ?? undefined,
      setState: (state) => (sessionStorage.state = JSON.stringify(state)),
    })`);
  };
  const opened = await openFile(browser, file, { ...options, prepare });
  return {
    ...opened,
    sent,
    post: (message) => opened.page.evaluate((data) => postMessage(data, '*'), message),
  };
}

export const dieHost = (dieCase) => ({
  first: { kind: 'die', log: dieCase.die.log, die: 0, page: diePage(dieCase) },
  answer: (request) => answerPage(dieCase, request),
});

/** Waits until the page has drawn its answers. */
export async function settled(page) {
  await page.waitForSelector('main');
  for (let pass = 0; pass < 2; pass++) {
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    await page.waitForSelector('[aria-busy=true]', { state: 'detached' });
  }
}
