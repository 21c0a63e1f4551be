/** The Faultline view. The server says what the rows are; this draws them. */
import * as vscode from 'vscode';
import { plainText, type TreeNode } from '../../server/src/protocol/requests.ts';
import { registerCommand } from './messages.ts';
import { openLocation } from './navigation.ts';
import type { Server } from './server.ts';

export interface Row {
  node: TreeNode;
  readonly parent?: Row;
  /** Its children, once the view has asked for them. */
  drawn?: readonly Row[];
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

function itemOf({ node }: Row): vscode.TreeItem {
  const item = new vscode.TreeItem(plainText(node.label), STATES[node.children ?? 'none']);
  const colour = ICON_COLOURS[node.icon];
  item.id = node.id;
  item.description = node.description && plainText(node.description);
  item.tooltip = node.tooltip ?? [node.label, node.description].filter(Boolean).join('\n');
  item.iconPath = new vscode.ThemeIcon(node.icon, colour ? new vscode.ThemeColor(colour) : undefined);
  item.contextValue = node.isTied ? 'defect-tied' : node.ref.kind;
  if (node.location) item.command = { command: 'faultline.openRow', title: 'Open', arguments: [node] };
  return item;
}

/** Redraws only the rows that have changed, because a redraw loses a click that is under way. */
class Rows implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<Row | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly getTreeItem = itemOf;
  /** Settles once the view has heard of every change so far. */
  updated = Promise.resolve();
  private readonly root: Pick<Row, 'drawn'> = {};

  constructor(private readonly server: Server) {}

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    const rows = (await this.fetch(parent)).map((node) => ({ node, parent }));
    (parent ?? this.root).drawn = rows;
    return rows;
  }

  update(): void {
    this.updated = this.updated.then(() => this.compare()).catch(() => this.changed.fire(undefined));
  }

  private fetch(parent?: Row): Promise<TreeNode[]> {
    return this.server.request('faultline/children', { parent: parent?.node.ref });
  }

  private async compare(parent?: Row): Promise<void> {
    const { drawn } = parent ?? this.root;
    const nodes = drawn && (await this.fetch(parent));
    if (
      !nodes ||
      nodes.length !== drawn.length ||
      nodes.some(({ id }, index) => id !== drawn[index].node.id)
    ) {
      // The first rows may still be on their way, and out of date when they come.
      if (drawn || !parent) this.changed.fire(parent);
      return;
    }
    for (const [index, row] of drawn.entries()) {
      if (JSON.stringify(row.node) === JSON.stringify(nodes[index])) await this.compare(row);
      else {
        row.node = nodes[index];
        this.changed.fire(row);
      }
    }
  }
}

export function createSuspectsView(server: Server): vscode.Disposable {
  const rows = new Rows(server);
  const view = vscode.window.createTreeView('faultline.suspects', {
    showCollapseAll: true,
    treeDataProvider: rows,
  });

  async function revealSelection(): Promise<void> {
    await rows.updated;
    const trail = server.status.focus?.trail ?? [];
    const row = trail.reduce<Row | undefined>((parent, node) => ({ node, parent }), undefined);
    // A refresh may overtake this and take the row away; the next status then reveals its successor.
    if (row && view.visible) view.reveal(row, { focus: false }).then(undefined, () => {});
  }

  return vscode.Disposable.from(
    view,
    server.onResults(() => rows.update()),
    server.onStatus(({ origin }) => origin && origin !== 'tree' && revealSelection()),
    view.onDidChangeVisibility(revealSelection),
    registerCommand('openRow', async ({ ref, location }: TreeNode) => {
      const selected =
        'target' in ref && server.request('faultline/select', { target: ref.target, origin: 'tree' });
      await Promise.all([selected, location && openLocation(server, location, true)]);
    }),
  );
}
