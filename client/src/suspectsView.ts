/** The Faultline view. The server says what the rows are; this draws them. */
import * as vscode from 'vscode';
import { plainText, type TreeNode } from '../../server/src/protocol/requests.ts';
import { registerCommand } from './messages.ts';
import { openLocation } from './navigation.ts';
import type { Server } from './server.ts';

export interface Row extends TreeNode {
  readonly parent?: Row;
}

const ICON_COLOURS: Record<string, string> = {
  error: 'problemsErrorIcon.foreground',
  warning: 'problemsWarningIcon.foreground',
  bug: 'problemsWarningIcon.foreground',
  pass: 'testing.iconPassed',
};

const STATES = {
  none: vscode.TreeItemCollapsibleState.None,
  collapsed: vscode.TreeItemCollapsibleState.Collapsed,
  expanded: vscode.TreeItemCollapsibleState.Expanded,
};

function itemOf(row: Row): vscode.TreeItem {
  const item = new vscode.TreeItem(plainText(row.label), STATES[row.children ?? 'none']);
  const colour = ICON_COLOURS[row.icon];
  item.id = row.id;
  item.description = row.description && plainText(row.description);
  item.tooltip = row.tooltip ?? [row.label, row.description].filter(Boolean).join('\n');
  item.iconPath = new vscode.ThemeIcon(row.icon, colour ? new vscode.ThemeColor(colour) : undefined);
  item.contextValue = row.isTied ? 'defect-tied' : row.ref.kind;
  // A command's arguments are lost when the view is refreshed, which the click itself may cause by unfolding a die.
  if (row.location) item.command = { command: 'faultline.openRow', title: 'Open' };
  return item;
}

export function createSuspectsView(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<undefined>();
  const view = vscode.window.createTreeView<Row>('faultline.suspects', {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: itemOf,
      getParent: (row) => row.parent,
      async getChildren(parent) {
        const nodes = await server.request('faultline/children', { parent: parent?.ref });
        return nodes.map((node) => ({ ...node, parent }));
      },
    },
  });

  let clicked: Row | undefined;

  function revealSelection(): void {
    const trail = server.status.focus?.trail ?? [];
    const row = trail.reduce<Row | undefined>((parent, node) => ({ ...node, parent }), undefined);
    // A refresh may overtake this and take the row away; the next status then reveals its successor.
    if (row && view.visible) view.reveal(row, { focus: false }).then(undefined, () => {});
  }

  return vscode.Disposable.from(
    view,
    server.onResults(() => changed.fire(undefined)),
    server.onStatus(({ origin }) => origin && origin !== 'tree' && revealSelection()),
    view.onDidChangeVisibility(revealSelection),
    view.onDidChangeSelection(({ selection }) => {
      clicked = selection[0] ?? clicked;
    }),
    registerCommand('openRow', async () => {
      if (!clicked) return;
      const { ref, location } = clicked;
      const selected =
        'target' in ref && server.request('faultline/select', { target: ref.target, origin: 'tree' });
      await Promise.all([selected, location && openLocation(server, location, true)]);
    }),
  );
}
