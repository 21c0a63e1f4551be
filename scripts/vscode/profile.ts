/** A throwaway VS Code profile, so that nothing touches the user's own settings and extensions. */
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export interface Profile {
  readonly folder: string;
  readonly userData: string;
  readonly extensions: string;
}

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  // Without a graphics card, every frame of an animation is drawn by the processor.
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'window.commandCenter': true,
  'files.autoSave': 'off',
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
};

export function writeSettings({ userData }: Profile, settings: object): void {
  mkdirSync(join(userData, 'User'), { recursive: true });
  writeFileSync(join(userData, 'User', 'settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
}

export function createProfile(settings: object = {}): Profile {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-vscode-'));
  const profile = { folder, userData: join(folder, 'user'), extensions: join(folder, 'extensions') };
  writeSettings(profile, settings);
  return profile;
}

export function profileArguments({ userData, extensions }: Profile): string[] {
  return ['--user-data-dir', userData, '--extensions-dir', extensions];
}

/** The shell comes first: it is the same engine without the browser's own windows, which are slow to open. */
export const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

/** The first of these programs that is on the path. */
export function programOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findProgram(...names: string[]): string {
  const found = programOnPath(...names);
  if (found) return found;
  throw new Error(
    `"${names[0]}" is not on the path. On Debian: apt-get install chromium-headless-shell ripgrep libkrb5-dev g++ make`,
  );
}
