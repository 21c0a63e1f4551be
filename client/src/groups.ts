/** The editor's groups: logs in one, the design below them, and the pages in a wide one of their own. */
import * as vscode from 'vscode';
import { LOG_LANGUAGE } from '../../server/src/protocol/requests.ts';

/** As `vscode.getEditorLayout` gives it, with sizes in pixels. Each level runs across the one above it. */
interface Layout {
  /** 0 for side by side, 1 for one above another. */
  readonly orientation?: number;
  readonly size?: number;
  readonly groups?: readonly Layout[];
}

const PAGE_SHARE = 0.62;
/** With fewer pixels than this for editors, there is room for just one column of text beside a page. */
const ROOM_FOR_THREE = 1700;

const run = <T>(command: string, ...args: unknown[]): Thenable<T> =>
  vscode.commands.executeCommand<T>(command, ...args);

export const isLog = ({ document }: vscode.TextEditor): boolean => document.languageId === LOG_LANGUAGE;

const holdsPage = ({ tabs }: vscode.TabGroup): boolean =>
  tabs.some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.includes('faultline.'));

export const groupOf = ({ viewColumn }: vscode.TextEditor): vscode.TabGroup | undefined =>
  vscode.window.tabGroups.all.find((group) => group.viewColumn === viewColumn);

export const isTabOf = ({ input }: vscode.Tab, { uri }: vscode.TextDocument): boolean =>
  input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();

export function coversPage(editor: vscode.TextEditor): boolean {
  const group = groupOf(editor);
  return group !== undefined && holdsPage(group);
}

export function coversDesign(editor: vscode.TextEditor): boolean {
  const others = vscode.workspace.textDocuments.filter(({ languageId }) => languageId !== LOG_LANGUAGE);
  return groupOf(editor)?.tabs.some((tab) => others.some((document) => isTabOf(tab, document))) ?? false;
}

/** `isNew` says that a group was made for it, which has taken the keyboard. */
export async function columnForText(
  document: vscode.TextDocument,
  notIn?: vscode.ViewColumn,
): Promise<{ column: vscode.ViewColumn; isNew?: boolean }> {
  const isForLog = document.languageId === LOG_LANGUAGE;
  const groups = vscode.window.tabGroups.all.filter(
    (group) => !holdsPage(group) && group.viewColumn !== notIn,
  );
  const editors = vscode.window.visibleTextEditors.filter((editor) =>
    groups.some(({ viewColumn }) => viewColumn === editor.viewColumn),
  );
  const fitting =
    editors.find((editor) => editor.document === document) ??
    editors.find((editor) => isLog(editor) === isForLog) ??
    groups.find(({ viewColumn }) => !editors.some((editor) => editor.viewColumn === viewColumn)) ??
    (isForLog ? groups.at(0) : undefined);
  if (fitting?.viewColumn) return { column: fitting.viewColumn };
  if (editors.length > 0) {
    await vscode.window.showTextDocument(editors[0].document, editors[0].viewColumn);
    await run('workbench.action.newGroupBelow');
  } else {
    await run('workbench.action.focusFirstEditorGroup');
    await run('workbench.action.newGroupLeft');
    await widenColumn(2);
  }
  return { column: vscode.ViewColumn.Active, isNew: true };
}

const countIn = ({ groups }: Layout): number => groups?.reduce((sum, inner) => sum + countIn(inner), 0) ?? 1;

const sizeOf = (columns: readonly Layout[]): number => columns.reduce((sum, { size = 1 }) => sum + size, 0);

const scaled = (columns: readonly Layout[], share: number): Layout[] =>
  columns.map((column) => ({ ...column, size: (share * (column.size ?? 1)) / sizeOf(columns) }));

/** Gives the column that holds this group a page's share of the width, unless it has that, or room enough. */
async function widenColumn(group: vscode.ViewColumn): Promise<void> {
  const { orientation, groups: columns = [] } = await run<Layout>('vscode.getEditorLayout');
  const index = columns.findIndex((_, at) => countIn({ groups: columns.slice(0, at + 1) }) >= group);
  const wanted = PAGE_SHARE * Math.min(sizeOf(columns), ROOM_FOR_THREE);
  if (orientation !== 0 || index < 0 || (columns[index].size ?? wanted) >= wanted) return;
  const share = wanted / sizeOf(columns);
  const others = scaled(columns.toSpliced(index, 1), 1 - share);
  const groups = others.toSpliced(index, 0, { ...columns[index], size: share });
  await run('vscode.setEditorLayout', { orientation, groups });
}

async function addPageColumn(count: number): Promise<void> {
  const { orientation, groups = [] } = await run<Layout>('vscode.getEditorLayout');
  const stacked = orientation === 1 ? groups : Array.from({ length: count }, () => ({}));
  const text =
    count === 1 || (orientation === 0 && sizeOf(groups) >= ROOM_FOR_THREE)
      ? scaled(groups, 1 - PAGE_SHARE)
      : [{ size: 1 - PAGE_SHARE, groups: stacked }];
  await run('vscode.setEditorLayout', { orientation: 0, groups: [...text, { size: PAGE_SHARE }] });
}

/** The pages share a group. It is locked, so that no file which the user opens lands on top of them. */
export async function columnForPage(): Promise<vscode.ViewColumn> {
  const groups = vscode.window.tabGroups.all;
  const known = groups.find(holdsPage);
  if (known) {
    await widenColumn(known.viewColumn);
    return known.viewColumn;
  }
  // The log will need a group too, so the only one is not taken even if it is empty.
  const isLastFree =
    groups.length > 1 &&
    groups.some(({ viewColumn, tabs }) => viewColumn === groups.length && tabs.length === 0);
  if (isLastFree) await widenColumn(groups.length);
  else await addPageColumn(groups.length);
  await run('workbench.action.focusLastEditorGroup');
  await run('workbench.action.lockEditorGroup');
  return isLastFree ? groups.length : groups.length + 1;
}
