/** The licences of other people's code that the bundles hold. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Its standard library is compiled into the kernels, where the bundler cannot see it. */
const IN_KERNELS = 'node_modules/assemblyscript';
const LICENCE_FILE = /^(licen[cs]e|notice|copying|third-?party-?notices)/i;
const RULE = '='.repeat(80);

function bundledPackages(metafiles) {
  const inputs = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap((output) => Object.entries(output.inputs)),
  );
  const folders = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return new Set([...folders, IN_KERNELS]);
}

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, version, license, repository, homepage } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  // npm reads a bare "owner/name" as on GitHub.
  const source = (repository?.url ?? repository ?? homepage).replace(
    /^[\w-]+\/[\w.-]+$/,
    'https://github.com/$&',
  );
  const heading = `${name} ${version} (${license})\nSource: ${source}`;
  return [`${RULE}\n${heading}\n${RULE}`, ...files.sort().map(read)].join('\n\n');
}

/** From esbuild's metafiles, whose paths start at `root`. */
export function thirdPartyNotices(root, metafiles) {
  const notices = new Set([...bundledPackages(metafiles)].map((folder) => noticeOf(join(root, folder))));
  const opening = 'Faultline includes the following software, each under its own licence.';
  return `${[opening, ...[...notices].sort()].join('\n\n')}\n`;
}
