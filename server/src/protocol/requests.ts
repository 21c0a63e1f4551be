/** What the extension and the language server say to each other, beyond the standard protocol. */
import type { LabFinding } from './lab.ts';
import type { LotReport } from './lot.ts';
import type {
  Annotations,
  DieAddress,
  DiePage,
  ExportRequest,
  PageAnswer,
  PageRequest,
  Selection,
} from './pages.ts';
import type { Location, Remedy } from './problem.ts';

/** Read-only documents: gzipped, binary and oversized files as text. */
export const TEXT_SCHEME = 'faultline';
export const LOG_LANGUAGE = 'faillog';
export const PROJECT_FILE = 'faultline.json';

/** Labels draw `$(name)` as an icon, and notifications follow `[text](link)`. A user's text does neither. */
export const plainText = (text: string): string => text.replace(/([$\]])\(/g, '$1\u200b(');

/** A place that the editor can open. The line counts from 0, within the document. */
export interface Place {
  readonly uri: string;
  readonly line: number;
}

/** A die, and perhaps something within it. What is left out stays as it is. */
export interface Target extends DieAddress, Partial<Selection> {
  /** An index into the candidate's sites. */
  readonly site?: number;
}

export type TreeRef =
  | { readonly kind: 'project' | 'blocks'; readonly project: string }
  | { readonly kind: 'log'; readonly log: string }
  | { readonly kind: 'die' | 'defect' | 'candidate' | 'site'; readonly target: Target }
  | { readonly kind: 'block' | 'note' };

/** A row of the Faultline view. All its text is plain. */
export interface TreeNode {
  readonly id: string;
  readonly ref: TreeRef;
  readonly label: string;
  readonly description?: string;
  readonly tooltip?: string;
  /** A codicon's name. */
  readonly icon: string;
  readonly children?: 'collapsed' | 'expanded';
  /** A defect whose suspects a further pattern can separate. */
  readonly isSeparable?: boolean;
  /** The net, pin or instance that it stands for, to copy. */
  readonly path?: string;
  /** What a click opens. */
  readonly location?: Location;
}

/** Where a selection was made. That view is left as it is, and the others follow. */
export type Origin = 'log' | 'netlist' | 'tree' | 'page' | 'command';

export interface Focus extends DieAddress {
  readonly project: string;
  readonly name: string;
  /** The result in a few words, or why there is none. */
  readonly summary: string;
  /** Names one diagnosis. Absent while an input has changed, or the diagnosis is still to come. */
  readonly revision?: number;
  /** The diagnosis is on its way. */
  readonly isWorking: boolean;
  readonly hasWires: boolean;
  readonly annotations?: Annotations;
  /** Of the selected suspect, to copy. */
  readonly path?: string;
  /** Where the die begins in its log, from 1. */
  readonly line: number;
  readonly selection?: Selection;
  /** The selected pattern's failures, and the selected candidate's sites. */
  readonly logLines: readonly Place[];
  readonly sites: readonly Place[];
  /** The rows of the view from its root to the selection. */
  readonly trail: readonly TreeNode[];
}

export interface Status {
  readonly projects: readonly string[];
  /** What is running in the background. */
  readonly work?: string;
  readonly focus?: Focus;
}

export interface PickItem {
  readonly label: string;
  readonly description?: string;
  readonly detail?: string;
  readonly target: Target;
  readonly location?: Location;
}

export interface RefinementPreview {
  /** What was found, in a sentence. */
  readonly message: string;
  /** Each thing that would be written, in words. */
  readonly changes: readonly string[];
  readonly hasPatterns: boolean;
}

export interface TextChange {
  readonly offset: number;
  readonly length: number;
  readonly content: string;
}

/** The commands that lenses and quick fixes run, with their arguments. */
export interface EditorCommands {
  'faultline.showCone': [target: Target];
  'faultline.pickSuspect': [target: Target];
  'faultline.refine': [target: Target];
  'faultline.diagnoseDie': [die: DieAddress];
  'faultline.open': [location: Location];
  'faultline.createProject': [logUri: string];
  'faultline.applyRemedy': [project: string, remedy: Remedy];
  'faultline.cancel': [];
  'workbench.actions.view.problems': [];
  'workbench.action.files.saveAll': [];
}

/** Client to server. A request that cannot be met fails with a message for the user. */
export interface Requests {
  /** Undefined when no project names the file. `project` alone is the nearest one above it. */
  'faultline/roleOf': {
    params: { uri: string };
    result: { role?: 'log' | 'netlist'; project?: string; looksLikeLog: boolean };
  };
  'faultline/readText': { params: { uri: string }; result: string };
  'faultline/locate': { params: Location; result: Place };
  'faultline/children': { params: { parent?: TreeRef }; result: TreeNode[] };
  'faultline/dies': { params: null; result: PickItem[] };
  /** The die's suspect sites, or with a pattern those that explain its failures. */
  'faultline/suspects': { params: Target; result: PickItem[] };
  /** Puts the die in focus, and answers once it is diagnosed. */
  'faultline/select': { params: { target: Target; origin: Origin }; result: null };
  /** The same, but it answers as soon as the new status is sent. */
  'faultline/focus': { params: { target: Target; origin: Origin }; result: null };
  /** Selects the next or previous one of the die in focus, wrapping round. */
  'faultline/step': { params: { through: 'patterns' | 'suspects'; by: 1 | -1 }; result: null };
  /** The path of the net, pin or instance under the cursor; in a log, of what captured the bit. */
  'faultline/pathAt': { params: Place & { character: number }; result: string | undefined };
  /** Replaces what is recorded for the target's candidate. */
  'faultline/recordLab': { params: { target: Target; finding: LabFinding }; result: null };
  /** A log has come to the front. It answers as soon as the new status is sent. */
  'faultline/focusLog': { params: { uri: string }; result: null };
  /** The cursor has moved, in a log or a netlist. */
  'faultline/selectAt': { params: Place; result: null };
  'faultline/diePage': { params: DieAddress; result: DiePage };
  'faultline/ask': { params: DieAddress & { request: PageRequest }; result: PageAnswer };
  /** `file` is a project, whose dies are then all diagnosed, or the lot.json that `faultline volume` wrote. */
  'faultline/lot': { params: { file: string }; result: LotReport };
  'faultline/exportLot': { params: { file: string; path: string }; result: null };
  /** The paths of the documents that have unsaved changes. */
  'faultline/unsaved': { params: { files: readonly string[] }; result: null };
  'faultline/diagnoseAll': { params: null; result: null };
  'faultline/cancel': { params: null; result: null };
  /** Looks for projects and logs again. With `reload`, also reads every input again. */
  'faultline/refresh': { params: { created: readonly string[]; reload?: boolean }; result: null };
  'faultline/export': { params: DieAddress & { request: ExportRequest; path: string }; result: null };
  /** Seeks the patterns that tell a defect's suspects apart, and writes nothing. */
  'faultline/planRefinement': { params: Target; result: RefinementPreview };
  /** Writes those patterns, and unless told not to, makes the plan's changes to the project file. */
  'faultline/refine': {
    params: Target & { joinsProject?: boolean };
    result: { message: string; file?: string };
  };
  /** Writes a project file in `folder`, or for a log in the nearest folder above it that holds a design. */
  'faultline/createProject': {
    params: { folder?: string; logUri?: string };
    result: { file: string; missing: readonly string[] };
  };
  /** How a remedy changes the text of a project file. `files` are those that the user picked. */
  'faultline/remedy': {
    params: { project: string; text: string; remedy: Remedy; files: readonly string[] };
    result: TextChange[];
  };
}

/** Server to client. */
export interface Notifications {
  /** `origin` is present when the selection has moved. */
  'faultline/status': Status & { readonly origin?: Origin };
  /** Results have changed, or have gone out of date. */
  'faultline/results': { readonly invalidated: boolean };
  /** A project's lab results have changed. */
  'faultline/lab': null;
  /** The projects, or the files that they name, have changed. */
  'faultline/files': null;
  /** The file behind these read-only documents has changed. */
  'faultline/textChanged': { readonly uris: readonly string[] };
}

export type SendRequest = <Method extends keyof Requests>(
  method: Method,
  params: Requests[Method]['params'],
) => Promise<Requests[Method]['result']>;
