import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cache = join(root, '.cache');

const PAGE = 'dist/extension-page.md';

/** VS Code shows no image from inside an extension on its page, so they go into the text. */
function writePage(): void {
  const text = readFileSync(join(root, 'client', 'extension-page.md'), 'utf8').replace(
    /\]\((\S+\.png)\)/g,
    (_, image: string) => `](data:image/png;base64,${readFileSync(join(root, 'client', image), 'base64')})`,
  );
  writeFileSync(join(root, PAGE), text);
}

/** Packs the extension from what the build left in dist/. */
export async function packageExtension(packagePath = join(cache, 'faultline.vsix')): Promise<string> {
  mkdirSync(dirname(packagePath), { recursive: true });
  writePage();
  await createVSIX({
    cwd: root,
    packagePath,
    readmePath: PAGE,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
    rewriteRelativeLinks: false,
  });
  return packagePath;
}
