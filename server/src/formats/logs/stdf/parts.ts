/** Walks an STDF file, and gathers each part's scan records with the pins, chains and pattern sets that they refer to. */
import type { DieIdentity } from '../../../protocol/report.ts';
import { InputError } from '../../problems.ts';
import type { SourceFile } from '../../source.ts';
import { type Fields, forEachRecord } from './fields.ts';
import { appendContinuation, readScanRecord, type ScanRecord, siteOf } from './scanRecord.ts';

export interface PatternSet {
  readonly name: string;
  readonly firstCycle: number;
  readonly files: { readonly name: string; readonly begin: number; readonly end: number }[];
  isContinued: boolean;
}

export interface Part {
  identity: DieIdentity;
  readonly records: ScanRecord[];
}

const RETESTS_ID = 1;
const RETESTS_POSITION = 2;
const CYCLES_FROM_ONE = 0x10;

export class StdfFile {
  /** In the order in which they finished, less those that a retest replaced. */
  readonly parts = new Set<Part>();
  readonly patternSets = new Map<number, PatternSet>();
  readonly chains = new Map<number, { readonly name: string; readonly scanOut: number }>();
  readonly isCutOff: boolean;
  private readonly testerNames = new Map<number, string>();
  private readonly atpgNames = new Map<number, string>();
  private lot: string | undefined;
  /** By head. */
  private readonly wafers = new Map<string, string>();
  /** By head and site. */
  private readonly open = new Map<string, Part>();
  /** By wafer and id, and by wafer and position. */
  private readonly latest = new Map<string, Part>();

  /** Throws InputError. */
  constructor(private readonly source: SourceFile) {
    const isWhole = forEachRecord(source.bytes, (kind, fields, offset) => this.read(kind, fields, offset));
    this.isCutOff = !isWhole || this.open.size > 0;
  }

  pinName(index: number): string | undefined {
    return this.atpgNames.get(index) || this.testerNames.get(index);
  }

  private read(kind: string, fields: Fields, offset: number): void {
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
        this.testerNames.set(index, logical || physical || channel);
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
        this.open.set(siteOf(fields), { identity: {}, records: [] });
        break;
      case '5,20':
        this.finishPart(fields);
        break;
      case '15,30':
        this.addScanRecord(fields, offset);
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
    const earlier = this.patternSets.get(index);
    const set = earlier?.isContinued ? earlier : { name, firstCycle, files: [], isContinued };
    for (const [at, end] of ends.entries()) set.files.push({ name: fields.text(), begin: begins[at], end });
    set.isContinued = isContinued;
    this.patternSets.set(index, set);
  }

  private readChain(fields: Fields): void {
    fields.skip(1);
    const index = fields.unsigned(2);
    const name = fields.text();
    fields.skip(6);
    if (!this.chains.has(index)) this.chains.set(index, { name, scanOut: fields.unsigned(2) });
  }

  private addScanRecord(fields: Fields, offset: number): void {
    const record = readScanRecord(fields);
    if (!record) {
      const message = `The scan record (STR) at byte ${offset} does not fit its length. The file is corrupt, or in a draft layout of STDF V4-2007, which is not read.`;
      throw new InputError({ file: this.source.path, line: 1 }, message);
    }
    const part = this.open.get(record.site) ?? { identity: {}, records: [] };
    this.open.set(record.site, part);
    const last = part.records.at(-1);
    if (last?.isContinued) appendContinuation(last, record);
    else part.records.push(record);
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
      [RETESTS_ID, id && `${wafer} id ${id}`],
      [RETESTS_POSITION, x !== undefined && `${wafer} at ${x} ${y}`],
    ] as const;
    for (const [retest, key] of keys) {
      if (!key) continue;
      if (flags & retest) this.parts.delete(this.latest.get(key) ?? part);
      this.latest.set(key, part);
    }
    this.parts.add(part);
  }
}
