/** Real VS Code with the packaged extension, as a page that Playwright can drive. */
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from '@vscode/test-electron';
import { _electron, chromium, type Page } from 'playwright-core';
import { startCodeServer } from './codeServer.ts';
import { BROWSERS, createProfile, findProgram, type Profile, profileArguments } from './profile.ts';
import { cache, packageExtension } from './vsix.ts';

export interface VsCode {
  readonly profile: Profile;
  /** Opens a folder or a .code-workspace file, in place of the window that was open. */
  open(path: string): Promise<Page>;
  close(): Promise<void>;
}

type Windows = Omit<VsCode, 'profile'>;

/** A laptop. */
const VIEWPORT = { width: 1366, height: 768 };

export async function launchVsCode(settings: object = {}): Promise<VsCode> {
  const vsix = await packageExtension();
  const profile = createProfile(settings);
  const desktop = await findDesktop();
  const windows = desktop ? onDesktop(desktop, vsix, profile) : await inBrowser(vsix, profile);
  return {
    profile,
    open: windows.open,
    async close() {
      await windows.close();
      rmSync(profile.folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Desktop VS Code needs a display and a download. FAULTLINE_VSCODE=browser does without it. */
async function findDesktop(): Promise<string | undefined> {
  const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY);
  if (!hasDisplay || process.env.FAULTLINE_VSCODE === 'browser') return undefined;
  try {
    return await downloadAndUnzipVSCode({ version: '1.100.3', cachePath: join(cache, 'vscode') });
  } catch (error) {
    console.error(`Desktop VS Code could not be downloaded (${error}), so code-server is used.`);
    return undefined;
  }
}

function onDesktop(executablePath: string, vsix: string, profile: Profile): Windows {
  const common = [...profileArguments(profile), '--no-sandbox'];
  const cli = resolveCliPathFromVSCodeExecutablePath(executablePath);
  execFileSync(cli, [...common, '--install-extension', vsix], { shell: process.platform === 'win32' });
  let close = async (): Promise<void> => {};
  return {
    async open(path) {
      await close();
      const args = [...common, '--disable-workspace-trust', '--skip-welcome', '--skip-release-notes', path];
      const application = await _electron.launch({ executablePath, args });
      close = () => application.close();
      const page = await application.firstWindow();
      await page.setViewportSize(VIEWPORT);
      return page;
    },
    close: () => close(),
  };
}

async function inBrowser(vsix: string, profile: Profile): Promise<Windows> {
  const executablePath = findProgram(...BROWSERS);
  const server = await startCodeServer(vsix, profile);
  const offline = [
    '--disable-quic',
    '--disable-background-networking',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  const browser = await chromium.launch({ executablePath, args: offline });
  const context = await browser.newContext({
    viewport: VIEWPORT,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  return {
    async open(path) {
      for (const page of context.pages()) await page.close();
      const page = await context.newPage();
      await page.goto(server.addressOf(path), { timeout: 120_000 });
      return page;
    },
    async close() {
      await browser.close();
      await server.stop();
    },
  };
}
