/**
 * Between files and the editor's documents. A gzipped, binary or oversized file is shown in read-only parts,
 * `faultline:/path/core.v.gz/core.v?1`, whose name gives the language and whose query numbers the part from 0.
 */
import { basename, posix } from 'node:path';
import type { Connection, Location as EditorLocation, Range } from 'vscode-languageserver';
import { TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { Location } from '../protocol/problem.ts';
import { type Place, TEXT_SCHEME } from '../protocol/requests.ts';
import type { fileJobs } from '../workspace/session/files.worker.ts';
import { JobQueue } from '../workspace/session/jobQueue.ts';
import { hasChanged, type Stamps, stampsOf } from '../workspace/session/stamps.ts';
import { LINES_PER_PART, needsTextView } from '../workspace/session/textParts.ts';

/** Document line n, from 0, is file line n + firstLine. */
export interface Excerpt {
  readonly file: string;
  readonly firstLine: number;
  readonly endLine: number;
}

/** Editors clip a range to its line. */
const LINE_END = 10_000;

export function excerptOf(uri: string): Excerpt {
  const parsed = URI.parse(uri);
  if (parsed.scheme !== TEXT_SCHEME) return { file: parsed.fsPath, firstLine: 1, endLine: Infinity };
  const file = parsed.with({ scheme: 'file', path: posix.dirname(parsed.path) }).fsPath;
  const firstLine = Number(parsed.query) * LINES_PER_PART + 1;
  return { file, firstLine, endLine: firstLine + LINES_PER_PART };
}

export const isWithin = ({ file, firstLine, endLine }: Excerpt, location: Partial<Location>): boolean =>
  location.file === file &&
  location.line !== undefined &&
  location.line >= firstLine &&
  location.line < endLine;

export function locationAt({ uri, line }: Place): Location {
  const { file, firstLine } = excerptOf(uri);
  return { file, line: firstLine + line };
}

function partUri(file: string, part: number): string {
  const inner = basename(file)
    .replace(/\.gz$/i, '')
    .replace(/\.stdf?$/i, '.flog');
  const name = part === 0 ? inner : inner.replace(/(\.[^.]*)?$/, `.part${part + 1}$1`);
  const { authority, path } = URI.file(file);
  return URI.from({
    scheme: TEXT_SCHEME,
    authority,
    path: `${path}/${name}`,
    query: part === 0 ? '' : `${part}`,
  }).toString();
}

export class Documents {
  readonly open = new TextDocuments(TextDocument);
  /** Files whose text in the editor differs from that on disk. */
  unsaved: ReadonlySet<string> = new Set();
  readonly fileJobs = new JobQueue<typeof fileJobs>(
    new URL('../workspace/session/files.worker.ts', import.meta.url),
  );
  private readonly served = new Map<string, { stamps: Stamps; isLast: boolean }>();
  private readonly needsView = new Map<string, boolean>();

  constructor(connection: Connection) {
    this.open.listen(connection);
    this.open.onDidClose(({ document }) => this.served.delete(document.uri));
  }

  ofFile(file: string): TextDocument | undefined {
    return this.open.get(URI.file(file).toString());
  }

  placeOf({ file, line }: Location): Place {
    const index = Math.max(0, line - 1);
    if (!this.needsView.has(file)) this.needsView.set(file, needsTextView(file));
    if (!this.needsView.get(file) || this.ofFile(file))
      return { uri: URI.file(file).toString(), line: index };
    return { uri: partUri(file, Math.floor(index / LINES_PER_PART)), line: index % LINES_PER_PART };
  }

  /** Empty when the document is not open. */
  lineText({ uri, line }: Place): string {
    const range = { start: { line, character: 0 }, end: { line, character: LINE_END } };
    return this.open.get(uri)?.getText(range).trimEnd() ?? '';
  }

  lineRange(place: Place): Range {
    const { line } = place;
    const text = this.lineText(place);
    return {
      start: { line, character: Math.max(0, text.search(/\S/)) },
      end: { line, character: text.length || LINE_END },
    };
  }

  editorLocation(location: Location): EditorLocation {
    const place = this.placeOf(location);
    return { uri: place.uri, range: this.lineRange(place) };
  }

  async readText(uri: string): Promise<string> {
    const { file, firstLine } = excerptOf(uri);
    const stamps = stampsOf([file]);
    const { text, isLast } = await this.fileJobs.run('readTextPart', {
      file,
      part: (firstLine - 1) / LINES_PER_PART,
    });
    this.served.set(uri, { stamps, isLast });
    return text;
  }

  hasNextPart(uri: string): boolean {
    return this.served.get(uri)?.isLast === false;
  }

  /** The read-only documents whose file has changed since they were read. */
  async takeOutdated(): Promise<string[]> {
    this.needsView.clear();
    const outdated: string[] = [];
    for (const [uri, { stamps }] of this.served) {
      if (await hasChanged(stamps)) outdated.push(uri);
    }
    for (const uri of outdated) this.served.delete(uri);
    return outdated;
  }
}
