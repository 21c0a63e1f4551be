/** Reads and edits faultline.json. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import {
  applyEdits,
  findNodeAtLocation,
  getNodeValue,
  type JSONPath,
  modify,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { hasError, quoted } from '../../formats/problems.ts';
import { textOf } from '../../formats/source.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location, Outcome, Problem, Remedy } from '../../protocol/problem.ts';
import { PROJECT_FILE } from '../../protocol/requests.ts';
import { readSource, UserError, writeOutput } from '../io/files.ts';
import { absolute, expand, globNames } from '../io/paths.ts';
import { type ProjectSettings, projectSchema, type TestSettings, testSchema } from './projectSchema.ts';

export interface ProjectTest extends Omit<TestSettings, 'logs'> {
  /** The logs that exist now, sorted. */
  readonly logs: readonly string[];
  /** As written, relative to the project's folder. */
  readonly logGlobs: readonly string[];
}

/** All paths are absolute. */
export interface Project {
  readonly file: string;
  readonly folder: string;
  readonly settings: ProjectSettings;
  readonly netlist: readonly string[];
  readonly libraries: readonly string[];
  readonly spice?: readonly string[];
  readonly sdf?: string;
  readonly def?: string;
  readonly lef?: readonly string[];
  readonly spef?: string;
  readonly blockRanking?: string;
  readonly tests: readonly ProjectTest[];
  /** Of the keys that have problems of their own; the start of the file for one that is absent. */
  readonly keyLocations: Readonly<Record<'libraries' | 'spice' | 'tests', Location>>;
}

/** Holds a test's place, so that `init` can list the logs that it found even without their patterns. */
export const PATTERNS_TO_COME = '<pattern file>';

export const NO_PATTERNS =
  'No pattern file is named, so nothing can be compared or diagnosed. Give STIL, WGL, Tessent ASCII or Modus vectors as "patterns" under "tests".';

/** As the project file spells it. */
export const projectPath = (folder: string, path: string): string =>
  relative(folder, path).replaceAll('\\', '/');

type Role = Extract<Remedy, { kind: 'pick-file' }>['role'];

const ROLES: readonly Role[] = ['netlist', 'libraries', 'patterns', 'sdf'];

const listOf = (value: string | readonly string[] | undefined): string[] =>
  [value ?? []].flat().map((path) => path.replaceAll('\\', '/'));

/** The project's inputs, apart from its logs. */
export function inputsOf({
  file,
  netlist,
  libraries,
  spice = [],
  sdf,
  def,
  lef = [],
  spef,
  blockRanking,
  tests,
}: Project): string[] {
  return [
    file,
    ...netlist,
    ...libraries,
    ...spice,
    sdf,
    def,
    ...lef,
    spef,
    blockRanking,
    ...tests.map((test) => test.patterns),
  ].filter((path) => path !== undefined);
}

/** The tests whose `logs` name this file. */
export function testsOfLog({ folder, tests }: Project, log: string): number[] {
  return tests.flatMap(({ logGlobs }, test) =>
    logGlobs.some((glob) => globNames(folder, glob, log)) ? [test] : [],
  );
}

/** `path` may be the folder that holds the file. */
export function readProject(path: string): Outcome<Project | undefined> {
  const file = absolute(existsSync(path) && statSync(path).isDirectory() ? join(path, PROJECT_FILE) : path);
  if (!existsSync(file)) {
    return {
      value: undefined,
      problems: [
        {
          file,
          line: 1,
          severity: 'error',
          message: 'There is no such project file. Run "faultline init" in the folder to make one.',
        },
      ],
    };
  }
  const source = readSource(file);
  if (!source.value) return { value: undefined, problems: source.problems };
  const text = textOf(source.value.bytes, 0, Math.min(source.value.bytes.length, 2 ** 24));
  const at = (offset: number): Location => ({ file, line: text.slice(0, offset).split('\n').length });
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (!tree || errors.length > 0) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const message = `This is not valid JSON: ${cause}. A project file names the netlist, libraries and tests; "faultline init" writes one.`;
    return { value: undefined, problems: [{ ...at(errors[0].offset), severity: 'error', message }] };
  }

  const locate = (keys: JSONPath): Location => {
    const node = findNodeAtLocation(tree, keys);
    return node || keys.length === 0 ? at(node?.offset ?? 0) : locate(keys.slice(0, -1));
  };
  const problems = unknownKeys(tree, at);
  const parsed = projectSchema.safeParse(getNodeValue(tree));
  if (parsed.success) {
    const project = resolvePaths(file, parsed.data, locate, problems);
    return { value: hasError(problems) ? undefined : project, problems };
  }
  for (const issue of parsed.error.issues) {
    const keys = issue.path as JSONPath;
    const node = findNodeAtLocation(tree, keys);
    const cause = node?.value === '' ? 'is empty' : node ? `is wrong. ${issue.message}` : 'is missing';
    const lacksPatterns = keys.at(-1) === 'patterns' && (!node || node.value === '');
    problems.push({
      ...locate(keys),
      severity: 'error',
      message: lacksPatterns ? NO_PATTERNS : `${quoted(keys.join('.') || 'The project')} ${cause}.`,
      ...remedyFor(keys),
    });
  }
  return { value: undefined, problems };
}

function remedyFor(keys: JSONPath): Pick<Problem, 'remedy'> {
  const role = ROLES.find((candidate) => keys.includes(candidate));
  return role ? { remedy: { kind: 'pick-file', role } } : {};
}

function unknownKeys(tree: Node, at: (offset: number) => Location): Problem[] {
  const check = (object: Node, known: readonly string[]): Problem[] =>
    (object.type === 'object' ? (object.children ?? []) : []).flatMap(({ children, offset }): Problem[] => {
      const key = String(children?.[0].value);
      return known.includes(key)
        ? []
        : [
            {
              ...at(offset),
              severity: 'warning',
              message: `The key ${quoted(key)} is ignored.${didYouMean(key, known)}`,
            },
          ];
    });
  const tests = findNodeAtLocation(tree, ['tests'])?.children ?? [];
  return [
    ...check(tree, Object.keys(projectSchema.shape)),
    ...tests.flatMap((test) => check(test, Object.keys(testSchema.shape))),
  ];
}

function resolvePaths(
  file: string,
  settings: ProjectSettings,
  locate: (keys: JSONPath) => Location,
  problems: Problem[],
): Project {
  const folder = dirname(file);
  const files = (value: string | readonly string[] | undefined, ...keys: JSONPath): string[] =>
    listOf(value).flatMap((written, index) => {
      const found = expand(folder, written);
      if (found.length > 0) return found;
      const message =
        written === PATTERNS_TO_COME
          ? NO_PATTERNS
          : `There is no file ${quoted(written)}. Correct the path, which is relative to the project file.`;
      problems.push({ ...locate([...keys, index]), severity: 'error', message, ...remedyFor(keys) });
      return [];
    });
  if (listOf(settings.netlist).length === 0)
    problems.push({
      ...locate(['netlist']),
      severity: 'error',
      message: '"netlist" names no file.',
      ...remedyFor(['netlist']),
    });
  const [sdf, def, spef, blockRanking] = (['sdf', 'def', 'spef', 'blockRanking'] as const).map((key) =>
    files(settings[key], key).at(0),
  );
  const tests = (settings.tests ?? []).map((test, index): ProjectTest => {
    const logGlobs = listOf(test.logs);
    const logs = [...new Set(logGlobs.flatMap((glob) => expand(folder, glob)))];
    return { ...test, patterns: files(test.patterns, 'tests', index, 'patterns')[0], logGlobs, logs };
  });
  return {
    file,
    folder,
    settings,
    netlist: files(settings.netlist, 'netlist'),
    libraries: files(settings.libraries, 'libraries'),
    spice: files(settings.spice, 'spice'),
    sdf,
    def,
    lef: files(settings.lef, 'lef'),
    spef,
    blockRanking,
    tests,
    keyLocations: { libraries: locate(['libraries']), spice: locate(['spice']), tests: locate(['tests']) },
  };
}

/** Sets one value, keeping the file's comments and layout. An index of -1 appends to a list. */
export function editProject(file: string, keys: JSONPath, value: unknown): void {
  const { value: source, problems } = readSource(file);
  if (!source) throw new UserError(`${file}: ${problems[0].message}`);
  const text = textOf(source.bytes);
  writeOutput(
    file,
    applyEdits(text, modify(text, keys, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } })),
  );
}
