/** The grammars, run by the same engine that VS Code uses. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'));
const { grammars } = read('package.json').contributes;

let registry: textmate.Registry;
beforeAll(async () => {
  await oniguruma.loadWASM(
    readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
  );
  registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => read(grammars.find(({ scopeName }) => scopeName === scope).path),
  });
});

test.each([
  [
    'faillog',
    '7 c2 14 L H // note',
    { 7: 'pattern', c2: 'pin', 14: 'numeric', L: 'expected', H: 'actual', '// note': 'comment' },
  ],
  ['faillog', 'last_pattern_applied 99', { last_pattern_applied: 'keyword', 99: 'numeric' }],
  ['faillog', '12 so3 40 (exp=1, got=0)', { so3: 'pin', 1: 'expected', 0: 'actual' }],
  [
    'faillog',
    'Chip die7 pad so1 pattern 1.2.3 position 17 value 0',
    { so1: 'pin', '1.2.3': 'numeric', 0: 'actual' },
  ],
  [
    'stil',
    '"pattern 5": Call lu { so=\\r3 H; } Ann {* V *}',
    { '"pattern 5"': 'label', Call: 'keyword', '\\r3': 'escape', ' V ': 'comment' },
  ],
  [
    'sdf',
    '(INSTANCE a/r\\[0\\]) (IOPATH A Y (0.5::-1))',
    { 'a/r\\[0\\]': 'instance', IOPATH: 'keyword', 0.5: 'numeric', '-1': 'numeric' },
  ],
  ['bench', 'G10 = NAND(G1, G3) # gate', { G10: 'net', NAND: 'gate', '# gate': 'comment' }],
  [
    'netlist',
    "NAND2 \\u[1] (.A(wire7), .B(1'b0));",
    { NAND2: 'cell', '\\u[1]': 'instance', '.A': 'pin', "1'b0": 'numeric' },
  ],
])('%s: %s', async (language, line, expected) => {
  const { tokens } = (await registry.loadGrammar(`source.${language}`)).tokenizeLine(line, textmate.INITIAL);
  const scopes = Object.fromEntries(
    tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]),
  );
  for (const [text, scope] of Object.entries(expected)) expect(scopes[text], text).toContain(scope);
});
