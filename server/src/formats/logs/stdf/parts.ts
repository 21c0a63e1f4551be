/** Walks an STDF file, and finds each part's scan records and the pins, chains and pattern sets that they refer to. */
import type { DieIdentity } from '../../../protocol/report.ts';
import { InputError } from '../../problems.ts';
import type { SourceFile } from '../../source.ts';
import { addSpan, type Slice, type Span } from '../logParts.ts';
import { type Fields, forEachRecord, isLittleEndianFile } from './fields.ts';
import { appendContinuation, readScanRecord, type ScanRecord } from './scanRecord.ts';

export interface PatternSet {
  readonly name: string;
  readonly firstCycle: number;
  readonly files: { readonly name: string; readonly begin: number; readonly end: number }[];
  isContinued: boolean;
}

/** What scan records refer to, by index. */
export interface Definitions {
  readonly isLittleEndian: boolean;
  readonly patternSets: Record<number, PatternSet | undefined>;
  readonly chains: Record<number, { readonly name: string; readonly scanOut: number } | undefined>;
  readonly pinNames: Record<number, string | undefined>;
}

export interface Part {
  identity: DieIdentity;
  /** Its scan records. */
  readonly spans: Span[];
}

const RETESTS_ID = 1;
const RETESTS_POSITION = 2;
const CYCLES_FROM_ONE = 0x10;

const siteOf = (fields: Fields): string => `${fields.unsigned(1)} ${fields.unsigned(1)}`;

/** Those of one part, with continuations joined. Throws InputError. */
export function scanRecordsIn(slices: readonly Slice[], { isLittleEndian }: Definitions): ScanRecord[] {
  const records: ScanRecord[] = [];
  for (const { path, bytes, start } of slices) {
    forEachRecord(bytes, isLittleEndian, (_, fields, offset) => {
      const record = readScanRecord(fields);
      if (!record) {
        const message = `The scan record (STR) at byte ${start + offset} does not fit its length. The file is corrupt, or in a draft layout of STDF V4-2007, which is not read.`;
        throw new InputError({ file: path, line: 1 }, message);
      }
      const last = records.at(-1);
      if (last?.isContinued) appendContinuation(last, record);
      else records.push(record);
    });
  }
  return records;
}

export class StdfFile {
  /** In the order in which they finished, less those that a retest replaced. */
  readonly parts = new Set<Part>();
  readonly definitions: Definitions;
  readonly isCutOff: boolean;
  private readonly atpgNames = new Map<number, string>();
  private lot: string | undefined;
  /** By head. */
  private readonly wafers = new Map<string, string>();
  /** By head and site. */
  private readonly open = new Map<string, Part>();
  /** By lot and wafer, with the id and with the position. */
  private readonly latest = new Map<string, Part>();

  constructor({ bytes }: SourceFile) {
    const isLittleEndian = isLittleEndianFile(bytes);
    this.definitions = { isLittleEndian, patternSets: {}, chains: {}, pinNames: {} };
    const isWhole = forEachRecord(bytes, isLittleEndian, (kind, fields, start, end) =>
      this.read(kind, fields, { start, end, line: 1 }),
    );
    this.isCutOff = !isWhole || this.open.size > 0;
    for (const [index, name] of this.atpgNames) if (name) this.definitions.pinNames[index] = name;
  }

  private read(kind: string, fields: Fields, span: Span): void {
    switch (kind) {
      case '1,10': // MIR
        fields.skip(15);
        this.lot = fields.text();
        break;
      case '1,60': {
        // PMR
        const index = fields.unsigned(2);
        fields.skip(2);
        const [channel, physical, logical] = fields.texts(3);
        this.definitions.pinNames[index] = logical || physical || channel;
        break;
      }
      case '1,90':
        this.readPatternSet(fields);
        break;
      case '1,91': {
        // NMR
        fields.skip(3);
        for (const index of fields.numbers(fields.unsigned(2), 2)) this.atpgNames.set(index, fields.text());
        break;
      }
      case '1,94':
        this.readChain(fields);
        break;
      case '2,10': {
        // WIR
        const head = fields.unsigned(1);
        fields.skip(5);
        this.wafers.set(`${head}`, fields.text());
        break;
      }
      case '5,10': // PIR
        this.open.set(siteOf(fields), { identity: {}, spans: [] });
        break;
      case '5,20':
        this.finishPart(fields);
        break;
      case '15,30':
        this.addScanRecord(fields, span);
    }
  }

  private readPatternSet(fields: Fields): void {
    const isContinued = fields.unsigned(1) !== 0;
    const index = fields.unsigned(2);
    const name = fields.text();
    const firstCycle = fields.unsigned(1) & CYCLES_FROM_ONE ? 1 : 0;
    fields.skip(2);
    const count = fields.unsigned(2);
    const [begins, ends] = [fields.numbers(count, 8), fields.numbers(count, 8)];
    const earlier = this.definitions.patternSets[index];
    const set = earlier?.isContinued ? earlier : { name, firstCycle, files: [], isContinued };
    for (const [at, end] of ends.entries()) set.files.push({ name: fields.text(), begin: begins[at], end });
    set.isContinued = isContinued;
    this.definitions.patternSets[index] = set;
  }

  private readChain(fields: Fields): void {
    fields.skip(1);
    const index = fields.unsigned(2);
    const name = fields.text();
    fields.skip(6);
    this.definitions.chains[index] ??= { name, scanOut: fields.unsigned(2) };
  }

  private addScanRecord(fields: Fields, span: Span): void {
    fields.skip(5);
    const site = siteOf(fields);
    const part = this.open.get(site) ?? { identity: {}, spans: [] };
    this.open.set(site, part);
    addSpan(part.spans, span);
  }

  private finishPart(fields: Fields): void {
    const site = siteOf(fields);
    const part = this.open.get(site);
    const flags = fields.unsigned(1);
    fields.skip(6);
    const [x, y] = [fields.coordinate(), fields.coordinate()];
    fields.skip(4);
    const id = fields.text() || undefined;
    const wafer = this.wafers.get(site.split(' ')[0]) || undefined;
    if (!part) return;
    this.open.delete(site);
    part.identity = { lot: this.lot || undefined, wafer, x, y, id };
    const keys = [
      [RETESTS_ID, id && `${this.lot} ${wafer} id ${id}`],
      [RETESTS_POSITION, x !== undefined && `${this.lot} ${wafer} at ${x} ${y}`],
    ] as const;
    for (const [retest, key] of keys) {
      if (!key) continue;
      if (flags & retest) this.parts.delete(this.latest.get(key) ?? part);
      this.latest.set(key, part);
    }
    this.parts.add(part);
  }
}
