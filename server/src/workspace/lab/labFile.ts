/** Reads and writes the lab results beside a project. Nothing else holds them, so a damaged file is never replaced. */
import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findNodeAtLocation, getNodeValue, type JSONPath, type ParseError, parseTree } from 'jsonc-parser';
import * as z from 'zod';
import { quoted } from '../../formats/problems.ts';
import { textOf } from '../../formats/source.ts';
import { LAB_FILE, LAB_OUTCOMES } from '../../protocol/lab.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { readRaw, readSource, UserError, writeOutput } from '../io/files.ts';

const FORMAT = 'faultline-lab';
const VERSION = 1;

const text = z.string().optional();
const number = z.number().optional();

/** Loose, so that keys which a user or a later release has added are kept. */
const resultSchema = z.looseObject({
  /** From the project's folder. */
  log: z.string(),
  /** Among the dies of that log, from 0. */
  place: z.int().min(0),
  die: z.looseObject({ lot: text, wafer: text, x: number, y: number, id: text, site: text }).optional(),
  kind: z.string(),
  sites: z.array(z.string()),
  /** As it was stated when the result was first recorded. */
  probability: z.number().min(0).max(1),
  outcome: z.enum(LAB_OUTCOMES).optional(),
  note: text,
  date: text,
  madeBy: text,
});

const fileSchema = z.looseObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSION, 'This release reads only version 1'),
  results: z.array(resultSchema),
});

export type LabResult = z.infer<typeof resultSchema>;
type LabFile = z.infer<typeof fileSchema>;

const EMPTY: LabFile = { format: FORMAT, version: VERSION, results: [] };

export const labFileOf = (projectFile: string): string => join(dirname(projectFile), LAB_FILE);

/** A code page would have to be guessed, and the next write would make a wrong guess last. UTF-16 has zero bytes. */
const isUnicode = (bytes: Buffer): boolean => isUtf8(bytes) || bytes.includes(0);

/** With a problem, it has no results. */
export function readLabFile(projectFile: string): Outcome<LabFile> {
  const file = labFileOf(projectFile);
  if (!existsSync(file)) return { value: EMPTY, problems: [] };
  const source = readSource(file);
  if (!source.value) return { value: EMPTY, problems: source.problems };
  const contents = textOf(source.value.bytes);
  const refuse = (offset: number, cause: string): Outcome<LabFile> => {
    const line = contents.slice(0, offset).split('\n').length;
    const message = `${cause}. Until that is mended, no lab result is shown or recorded.`;
    return { value: EMPTY, problems: [{ file, line, severity: 'error', message }] };
  };
  if (!isUnicode(readRaw(file)))
    return refuse(contents.search(/[^\p{ASCII}]/u), 'This file is not saved as UTF-8');
  const errors: ParseError[] = [];
  // A comment would be lost at the next write.
  const tree = parseTree(contents, errors, { allowTrailingComma: true, disallowComments: true });
  if (!tree || errors.length > 0) return refuse(errors[0]?.offset ?? 0, 'This is not valid JSON');
  const parsed = fileSchema.safeParse(getNodeValue(tree));
  if (parsed.success) return { value: parsed.data, problems: [] };
  const [{ path, message }] = parsed.error.issues;
  const keys = path as JSONPath;
  const node = findNodeAtLocation(tree, keys) ?? findNodeAtLocation(tree, keys.slice(0, -1));
  return refuse(node?.offset ?? 0, `${quoted(keys.join('.') || 'The file')} is missing or wrong. ${message}`);
}

/** Reads the file afresh, as a colleague may have added to it. Throws UserError. */
export function changeLabResults(projectFile: string, change: (results: LabResult[]) => LabResult[]): void {
  const { value, problems } = readLabFile(projectFile);
  const [problem] = problems;
  if (problem) throw new UserError(`${problem.file}:${problem.line}: ${problem.message}`);
  const changed = { ...value, results: change(value.results) };
  writeOutput(labFileOf(projectFile), `${JSON.stringify(changed, null, 2)}\n`);
}
