/** The Faultline view. The server says what the rows are; this draws them. */
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { plainText, type Target, type TreeNode } from '../../server/src/protocol/requests.ts';
import type { LogFollower } from './logFollower.ts';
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
  'verified-filled': 'testing.iconPassed',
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
  item.contextValue = [node.ref.kind, node.isSeparable && 'separable', node.path && 'named']
    .filter(Boolean)
    .join(' ');
  if (node.location || 'target' in node.ref)
    item.command = { command: 'faultline.openRow', title: 'Open', arguments: [node] };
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

  /** A row that was revealed may be known to the view as another object, which `update` does not reach. */
  redraw(): void {
    this.changed.fire(undefined);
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

const VIEW = 'faultline.suspects';
const REVEAL_TRIES = 4;
const REVEAL_PAUSE_MS = 200;

/** A log that has not been read yet stands for its first die. */
function targetOf({ ref }: TreeNode): Target | undefined {
  if ('target' in ref) return ref.target;
  return ref.kind === 'log' ? { log: ref.log, die: 0 } : undefined;
}

export function createSuspectsView(server: Server, follower: LogFollower): vscode.Disposable {
  const rows = new Rows(server);
  const view = vscode.window.createTreeView(VIEW, { showCollapseAll: true, treeDataProvider: rows });

  /** One at a time, and each to the selection as it is by then, so that the last word is the newest. */
  let revealed = Promise.resolve();
  function revealSelection(): void {
    revealed = revealed.then(async () => {
      // A refresh, or the view's first drawing, may overtake this and take the row away.
      for (let tries = 0; tries < REVEAL_TRIES; tries++) {
        await rows.updated;
        const trail = server.status.focus?.trail ?? [];
        const row = trail.reduce<Row | undefined>((parent, node) => ({ node, parent }), undefined);
        if (!row || !view.visible) return;
        await view.reveal(row, { focus: false }).then(undefined, () => {});
        if (!isOnFocus()) await sleep(REVEAL_PAUSE_MS);
        if (isOnFocus()) return;
      }
    });
  }

  function isOnFocus(): boolean {
    const { focus } = server.status;
    const marked = view.selection.at(0) && targetOf(view.selection[0].node);
    return marked?.log === focus?.log && marked?.die === focus?.die;
  }

  let endProgress: (() => void) | undefined;
  function showProgress(work: string | undefined): void {
    if (work && !endProgress) {
      const ended = new Promise<void>((end) => {
        endProgress = end;
      });
      void vscode.window.withProgress({ location: { viewId: VIEW } }, () => ended);
    } else if (!work) {
      endProgress?.();
      endProgress = undefined;
    }
  }

  function open(node: TreeNode): Promise<void> {
    const { location } = node;
    const target = targetOf(node);
    const keepKeyboard = (): unknown => vscode.commands.executeCommand(`${VIEW}.focus`);
    const show = (): unknown => location && openLocation(server, location, keepKeyboard);
    if (!target) return follower.inTurn(show);
    // A die's row is not where its selection lies, so the view follows too, and unfolds it.
    return follower.goTo(target, target.defect === undefined ? 'command' : 'tree', show);
  }

  return vscode.Disposable.from(
    view,
    server.onResults(() => rows.update()),
    server.onLabChanged(() => rows.redraw()),
    server.onStatus(({ origin, work }) => {
      showProgress(work);
      if (origin && (origin !== 'tree' || !isOnFocus())) revealSelection();
    }),
    view.onDidChangeVisibility(revealSelection),
    registerCommand('openRow', open),
  );
}
