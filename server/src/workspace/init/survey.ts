/** Lists the files under a folder, and sorts them by what the start of each says it is. */
import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Identity, identify } from '../../formats/identify.ts';
import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import { afterOpeningComments, type Role } from '../../formats/recognise.ts';
import type { Location } from '../../protocol/problem.ts';
import { PROJECT_FILE } from '../../protocol/requests.ts';
import { causeOf, openSource } from '../io/files.ts';

/** A file that the project does not use. */
export interface LeftOut extends Location {
  /** What it is, and the next step if there is one. */
  readonly reason: string;
}

export interface Survey {
  /** Absolute paths, sorted. */
  readonly files: Readonly<Record<Role, readonly string[]>>;
  /** Of a form that is not read, by the role that they might have had. */
  readonly unread: readonly (LeftOut & { readonly role?: Role })[];
}

const HEAD_BYTES = [65_536, 4 * 2 ** 20];
const DEPTH = 8;

/** Notes and scripts quote the formats that they describe or write. */
const NEVER_INPUT = /\.(md|rst|html|m?js|ts|py|tcl|do|sh)$/i;
const UNLIKE_ITS_NAME = 'It does not begin as such a file does. It may be empty or damaged: copy it again.';
/** For files that have no sign to go by. */
const BY_EXTENSION: readonly (readonly [RegExp, Role | undefined, string])[] = [
  [/\.(lib|atpg|mdt)(\.gz)?$/i, 'library', UNLIKE_ITS_NAME],
  [/\.(v|vg|bench)(\.gz)?$/i, 'design', UNLIKE_ITS_NAME],
  [/\.(stil|wgl)(\.gz)?$/i, 'patterns', UNLIKE_ITS_NAME],
  [/\.db$/i, 'library', 'It may be a compiled Synopsys library, which is not read. Give its .lib file.'],
  [/\.(ddc|ndm)$/i, 'design', 'It is a Synopsys database, which is not read. Write the netlist as Verilog.'],
  [/\.(bin|patdb|binary)(\.gz)?$/i, 'patterns', 'Binary patterns are not read. Write them as STIL or WGL.'],
  [/\.json$/i, 'patterns', 'Patterns in JSON are not read. Write them as STIL or WGL.'],
  [/\.(zip|tar|tgz|tar\.\w+|7z|rar)$/i, undefined, 'It is an archive. Unpack it, if it holds any input.'],
];

/** Each file once, by its own path where it has one under the folder, and otherwise through a link. */
function listFiles(folder: string): string[] {
  const seen = new Set<string>();
  const files: string[] = [];
  const links: [path: string, depth: number][] = [];
  const visit = (path: string, depth: number): void => {
    let entries: Dirent[] = [];
    try {
      const real = realpathSync(path);
      if (seen.has(real)) return;
      seen.add(real);
      const stats = statSync(real);
      if (stats.isFile()) files.push(path);
      else if (stats.isDirectory() && depth <= DEPTH) entries = readdirSync(path, { withFileTypes: true });
    } catch {
      // A link that leads nowhere, or a folder that may not be read, holds no input.
    }
    for (const entry of entries.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')) {
      if (entry.isSymbolicLink()) links.push([join(path, entry.name), depth + 1]);
      else visit(join(path, entry.name), depth + 1);
    }
  };
  visit(folder, 0);
  for (const [path, depth] of links) visit(path, depth);
  return files.sort(inNaturalOrder);
}

/** Reads on only when a licence fills the start of the file. Throws when it cannot be opened. */
function identifyFile(path: string): Identity | undefined {
  for (const bytes of HEAD_BYTES) {
    const head = openSource(path, bytes);
    if ('failure' in head) throw new Error(head.failure);
    const identity = identify(head);
    if (identity || 2 * afterOpeningComments(head).bytes.length >= head.bytes.length) return identity;
  }
  return undefined;
}

export function roleOfFile(path: string): Role | undefined {
  try {
    return identifyFile(path)?.role;
  } catch {
    return undefined;
  }
}

export function surveyFolder(folder: string): Survey {
  const files: Record<Role, string[]> = {
    design: [],
    library: [],
    patterns: [],
    sdf: [],
    def: [],
    spef: [],
    log: [],
    other: [],
  };
  const unread: Survey['unread'][number][] = [];
  for (const file of listFiles(folder)) {
    if (NEVER_INPUT.test(file) || file.endsWith(PROJECT_FILE)) continue;
    const note = (reason: string, role?: Role): void => void unread.push({ file, line: 1, reason, role });
    const known = BY_EXTENSION.find(([extension]) => extension.test(file));
    try {
      const form = /\.json$/i.test(file) ? undefined : identifyFile(file);
      if (form?.nextStep) note(`It is ${form.title}, which is not read. ${form.nextStep}`, form.role);
      else if (form) files[form.role].push(file);
      else if (known) note(known[2], known[1]);
    } catch (error) {
      note(`It cannot be read: ${causeOf(error)}.`);
    }
  }
  return { files, unread };
}
