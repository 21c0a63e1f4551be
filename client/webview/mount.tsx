import '@vscode/codicons/dist/codicon.css';
import './theme.css';
import { Fragment, type JSX, render } from 'preact';
import type { ToPage } from '../../server/src/protocol/pages.ts';
import { listen, send } from './host.ts';

/** Shows each message of one kind afresh, and dims it while the host says that it is out of date. */
export function mountPage<Kind extends ToPage['kind']>(
  kind: Kind,
  view: (message: Extract<ToPage, { kind: Kind }>) => JSX.Element,
): void {
  const root = document.getElementById('root') as HTMLElement;
  let content = <p class="empty">Loading…</p>;
  let version = 0;
  const show = (notice?: string): void =>
    render(
      <>
        <p class="notice" role="status" hidden={!notice}>
          {notice}
        </p>
        <div class="page" inert={notice !== undefined}>
          <Fragment key={version}>{content}</Fragment>
        </div>
      </>,
      root,
    );
  listen((message) => {
    if (message.kind === 'stale') show(message.message);
    if (message.kind !== kind) return;
    content = view(message as Extract<ToPage, { kind: Kind }>);
    version++;
    show();
  });
  show();
  send({ kind: 'ready' });
}
