/** What the pages show, and the messages between a page and its host: the editor, or an HTML report. */
import type { Cone } from './cone.ts';
import type { FedTree } from './fedTree.ts';
import type { LabFinding } from './lab.ts';
import type { LotReport } from './lot.ts';
import type { Surroundings, SuspectCell } from './physical.ts';
import type { Location } from './problem.ts';
import type { DieReport } from './report.ts';

/** An index into the project's tests, and one into that test's patterns. */
export interface PatternRef {
  readonly test: number;
  readonly pattern: number;
}

/** Indexes into a report's defects and that defect's candidates. The other defects take their likeliest. */
export interface Choice {
  readonly defect: number;
  readonly candidate: number;
}

/** Shared by the log, the tree, the cone and the netlist. With no pattern, the page picks a telling one. */
export interface Selection extends Choice, Partial<PatternRef> {}

export interface ChainCell extends Location {
  readonly instance: string;
}

export interface DiePage {
  readonly report: DieReport;
  /** The flip-flops, from cell 0, of each chain that has a likelihood in the report. */
  readonly chains: readonly { readonly name: string; readonly cells: readonly ChainCell[] }[];
  /** By defect, then candidate: the trees below its sites, for one that `affects` scan cells. */
  readonly trees?: readonly (readonly (readonly FedTree[])[])[];
  /** The corners of the die, in micrometres, when the project has a layout. */
  readonly outline?: readonly (readonly [number, number])[];
}

/** What the editor knows of a die beyond its diagnosis. It may change while the diagnosis stays. */
export interface Annotations {
  /** By defect: the candidates that are likely enough to list. */
  readonly listed: readonly (readonly number[])[];
  /** The defects whose suspects a further pattern is known to separate. */
  readonly separable: readonly number[];
  /** By defect, then candidate. */
  readonly lab: readonly (readonly LabFinding[])[];
}

export interface EvidencePattern extends PatternRef {
  /** As the log numbers it. */
  readonly label: string;
}

/** Where the tester looks: a scan cell, an output, or one position of a compacted channel. */
export interface EvidencePoint extends Partial<Location> {
  /** Unique, such as `chain1 cell 165`. */
  readonly label: string;
  /** The flip-flop, when there is just one. */
  readonly instance?: string;
}

/** A bit's verdict is the index of the defect that explains it, or one of these. */
export const UNEXPLAINED = -1;
export const MISPREDICTED = -2;

/** Every bit that failed or that one choice of candidates would fail, by column. */
export interface Evidence {
  /** In tester order. */
  readonly patterns: readonly EvidencePattern[];
  readonly points: readonly EvidencePoint[];
  /** By bit: an index into `patterns`, one into `points`, and its verdict. */
  readonly pattern: readonly number[];
  readonly point: readonly number[];
  readonly verdict: readonly number[];
}

/** How far the user has opened a cone up. */
export interface Unfolding {
  /** From 0; each step shows about three times as much of a folded error path. */
  readonly detail: number;
  /** Ids of nodes whose drivers or readers are drawn too. */
  readonly fanIn: readonly string[];
  readonly fanOut: readonly string[];
}

/** Beyond this, laying the schematic out would take many seconds. */
export const MOST_DETAIL = 3;

export const FOLDED: Unfolding = { detail: 0, fanIn: [], fanOut: [] };

export interface ConeRequest extends Choice, PatternRef {
  readonly kind: 'cone';
  readonly unfolding: Unfolding;
}

export interface EvidenceRequest extends Choice {
  readonly kind: 'evidence';
}

export interface SurroundingsRequest extends Choice {
  readonly kind: 'surroundings';
}

export interface CellsRequest extends Choice, PatternRef {
  readonly kind: 'cells';
}

interface Answers {
  cone: Cone;
  evidence: Evidence;
  surroundings: Surroundings;
  /** Likeliest first. */
  cells: readonly SuspectCell[];
}

export type PageRequest = ConeRequest | EvidenceRequest | SurroundingsRequest | CellsRequest;
export type PageAnswer<Request extends PageRequest = PageRequest> = Answers[Request['kind']];

/** Each is also the file's extension, except `coordinates`: a CSV file of the suspect wires, for the lab. */
export const EXPORT_FORMATS = ['html', 'csv', 'json', 'svg', 'coordinates', 'lyrdb'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportRequest {
  readonly format: ExportFormat;
  /** Which cone an SVG shows, and where an HTML report opens. */
  readonly selection?: Selection;
  readonly unfolding?: Unfolding;
}

/** The page saves `log` and `die`, so that the host can restore it after a reload. */
export interface DieAddress {
  readonly log: string;
  /** The die's place in a log that holds several. */
  readonly die: number;
}

export type ToPage =
  | ({ readonly kind: 'die'; readonly page: DiePage; readonly selection?: Selection } & DieAddress)
  | { readonly kind: 'lot'; readonly lot: LotReport; readonly file?: string }
  | { readonly kind: 'selection'; readonly selection: Selection }
  | { readonly kind: 'annotations'; readonly annotations?: Annotations }
  /** For the lot page: the die in focus. */
  | { readonly kind: 'focus'; readonly address?: DieAddress }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: PageAnswer }
  | { readonly kind: 'refusal'; readonly id: number; readonly message: string }
  /** What is shown is out of date, and is dimmed under this message until the next `die` or `lot`. */
  | {
      readonly kind: 'stale';
      readonly message: string;
      /** Its successor is on its way. */
      readonly isWorking?: boolean;
      /** It is of another die or lot, and must not be seen at all. */
      readonly isOther?: boolean;
    };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'ask'; readonly id: number; readonly request: PageRequest }
  | { readonly kind: 'select'; readonly selection: Selection }
  | ({ readonly kind: 'reveal' } & Location)
  | ({ readonly kind: 'export' } & ExportRequest)
  | { readonly kind: 'refine'; readonly defect: number }
  | ({ readonly kind: 'recordLab'; readonly finding: LabFinding } & Choice)
  | { readonly kind: 'copy'; readonly path: string }
  | ({ readonly kind: 'openDie' | 'showCone' } & DieAddress);

/** What an HTML report holds in place of a host: its first message, and answers by `requestKey`. */
export interface Recording {
  readonly first: ToPage;
  readonly answers: Record<string, PageAnswer>;
  /** The day on which it was written, as YYYY-MM-DD. */
  readonly date: string;
}

export function requestKey(request: PageRequest): string {
  const pattern = 'pattern' in request ? [request.test, request.pattern] : [];
  const { detail, fanIn, fanOut } = request.kind === 'cone' ? request.unfolding : FOLDED;
  return JSON.stringify([request.kind, request.defect, request.candidate, ...pattern, detail, fanIn, fanOut]);
}
