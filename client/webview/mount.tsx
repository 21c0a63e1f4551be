import '@vscode/codicons/dist/codicon.css';
import './theme.css';
import { Fragment, type JSX, render } from 'preact';
import type { ToPage } from '../../server/src/protocol/pages.ts';
import { listen, send } from './host.ts';

type Notice = Pick<Extract<ToPage, { kind: 'stale' }>, 'message' | 'isWorking'>;

/** Tells the editor which path its context menu can copy. It reads that from the element, once the event has bubbled. */
function offerPath({ target }: Event): void {
  const named = (target as Element).closest<HTMLElement>('[data-path], [data-net], [data-name]:not(.fold)');
  if (!named) return;
  const { path, net, name } = named.dataset;
  named.dataset.vscodeContext = JSON.stringify({
    faultlinePath: path ?? net ?? name,
    preventDefaultContextMenuItems: true,
  });
}

/** Shows each message of one kind afresh, and dims it while the host says that it is out of date. */
export function mountPage<Kind extends ToPage['kind']>(
  kind: Kind,
  view: (message: Extract<ToPage, { kind: Kind }>) => JSX.Element,
): void {
  const root = document.getElementById('root') as HTMLElement;
  let content: JSX.Element | undefined;
  let version = 0;
  const show = (notice?: Notice): void =>
    render(
      <>
        <p class="notice" role="status" hidden={!notice} aria-busy={notice?.isWorking}>
          {notice?.message}
        </p>
        <div class="page" inert={notice !== undefined}>
          <Fragment key={version}>{content}</Fragment>
        </div>
      </>,
      root,
    );
  listen((message) => {
    if (message.kind === 'stale') {
      if (message.isOther) content = undefined;
      show(message);
    }
    if (message.kind !== kind) return;
    content = view(message as Extract<ToPage, { kind: Kind }>);
    version++;
    show();
  });
  root.addEventListener('contextmenu', offerPath);
  show({ message: 'Loading', isWorking: true });
  send({ kind: 'ready' });
}
