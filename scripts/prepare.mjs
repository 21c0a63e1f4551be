/** Run by npm before it packs, or installs from git. Neither a fresh clone nor a global install has the packages yet. */
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, root } from './setup.mjs';

/**
 * For `npm install -g git+URL`, npm runs `npm install` in a temporary clone, and lets it inherit `-g`. That puts a
 * link to the clone in place of the folder that npm is about to unpack into, and the clone is then deleted.
 */
function linkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isInClone, npm_config_global_prefix: prefix } = process.env;
  if (!isInClone || !prefix) return undefined;
  const path = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'faultline');
  const isLink = existsSync(path) && lstatSync(path).isSymbolicLink();
  return isLink && realpathSync(path) === realpathSync(root) ? path : undefined;
}

const link = linkToTemporaryClone();
if (link) {
  // npm runs this script once more, to pack the clone.
  unlinkSync(link);
  mkdirSync(link);
} else installAndBuild();
