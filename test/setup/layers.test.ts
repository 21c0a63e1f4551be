import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A folder of server/src imports only from itself and from earlier rows. */
const LAYERS = [
  ['protocol'],
  ['formats'],
  ['views/drawing'],
  ['design'],
  ['patterns'],
  ['simulation'],
  ['diagnosis/evidence'],
  ['defects'],
  ['diagnosis'],
  ['testgen'],
  ['functional'],
  ['selftest'],
  ['volume'],
  ['views'],
  ['workspace'],
  ['library'],
  ['api.ts'],
  ['lsp', 'cli'],
];
/** The client may import these, so they must run in a browser. */
const SHARED_WITH_CLIENT = ['protocol', 'views/drawing'];
const OUTSIDE_WORLD = /^node:(fs|child_process|worker_threads|net|http)/;

/** The probability model stands beside the evidence, below the kinds of defect. */
const MODEL = /^server\/src\/diagnosis\/(posterior|parameters|subject|fitted)\./;

const layerOf = (path) =>
  MODEL.test(path)
    ? 'diagnosis/evidence'
    : /^server\/src\/(views\/drawing|diagnosis\/evidence|[^/]+)(\/|$)/.exec(path)?.[1];
const rankOf = (layer) => LAYERS.findIndex((row) => row.includes(layer));

/** Why `file` may not import `specifier`, if it may not. */
function objection(file, specifier) {
  const layer = layerOf(file);
  if (layer && rankOf(layer) < 0) return 'is in no known layer';
  if (!specifier.startsWith('.')) {
    if (specifier === 'vscode' && !file.startsWith('client/src/')) return 'uses VS Code outside client/src';
    if (specifier.startsWith('vscode-languageserver') && layer && layer !== 'lsp')
      return 'uses LSP outside lsp';
    if (
      specifier.startsWith('node:') &&
      (SHARED_WITH_CLIENT.includes(layer) || file.startsWith('client/webview/'))
    )
      return 'must also run in a browser';
    const isBelowWorkspace = layer && rankOf(layer) < rankOf('workspace');
    return isBelowWorkspace && OUTSIDE_WORLD.test(specifier) ? 'does I/O below workspace' : undefined;
  }
  const target = posix.join(posix.dirname(file), specifier);
  const targetLayer = layerOf(target);
  if (!layer) {
    const isOwnFolder = target.startsWith(file.split('/', 2).join('/'));
    return isOwnFolder || SHARED_WITH_CLIENT.includes(targetLayer) ? undefined : 'reaches into the server';
  }
  const isAllowed = targetLayer === layer || (targetLayer && rankOf(targetLayer) < rankOf(layer));
  return isAllowed ? undefined : 'imports a later layer';
}

test.each([
  ['server/src/design/a.ts', '../patterns/b.ts'],
  ['server/src/cli/a.ts', '../lsp/b.ts'],
  ['server/src/diagnosis/a.ts', 'node:fs'],
  ['server/src/workspace/a.ts', '../../../client/src/b.ts'],
  ['client/src/a.ts', '../../server/src/diagnosis/b.ts'],
  ['client/webview/a.tsx', 'vscode'],
])('%s may not import %s', (file, specifier) => expect(objection(file, specifier)).toBeDefined());

const imports = globSync(['server/src/**/*.{ts,tsx}', 'client/**/*.{ts,tsx}'], { cwd: root }).flatMap(
  (file) => {
    const statements = /^(?:import|export)\b[^;'=]*?(?:\bfrom )?'([^']+)'[^;]*;|\bimport\('([^']+)'\)/gm;
    const text = readFileSync(root + file, 'utf8');
    return [...text.matchAll(statements)].map((match) => [file, match[1] ?? match[2]]);
  },
);
const targetsOf = (file) =>
  imports.flatMap(([from, specifier]) => (from === file ? posix.join(posix.dirname(file), specifier) : []));

test('every import keeps to the layers', () => {
  expect(imports.length).toBeGreaterThan(300);
  const broken = imports.flatMap(([file, specifier]) => {
    const why = objection(file, specifier);
    return why ? `${file} ${why}: ${specifier}` : [];
  });
  expect(broken).toEqual([]);
});

test('the search imports no kind of defect', () => {
  const search = imports.map(([file]) => file).filter((file) => file.includes('/diagnosis/search/'));
  expect(search.length).toBeGreaterThan(0);
  expect(search.flatMap(targetsOf).filter((target) => layerOf(target) === 'defects')).toEqual([]);
});

test('no file of simulation, diagnosis or the workspace imports itself by way of others', () => {
  const done = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    if (done.has(file) || !/\/(simulation|defects|diagnosis|workspace)\//.test(file)) return;
    done.add(file);
    for (const target of targetsOf(file)) visit(target, [...path, file]);
  };
  for (const [file] of imports) visit(file, []);
  expect(circles).toEqual([]);
});
