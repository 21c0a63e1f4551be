import { useEffect, useRef } from 'preact/hooks';
import type { Selection } from '../../../server/src/protocol/pages.ts';
import type { DieReport } from '../../../server/src/protocol/report.ts';
import { listen, send, useSaved } from '../host.ts';

const FIRST: Selection = { defect: 0, candidate: 0 };

/** The host reports our own selections back. While the user steps quickly, a late one would undo the next. */
const ECHO_MS = 500;

const keyOf = ({ defect, candidate, test, pattern }: Selection): string =>
  [defect, candidate, test, pattern].join();

/** The selection that the page shares with the editor. */
export function useSelection({ defects }: DieReport): [Selection, (selection: Selection) => void] {
  const [selection, setSelection] = useSaved('selection', FIRST);
  const sentAt = useRef(new Map<string, number>());
  useEffect(
    () =>
      listen((message) => {
        if (message.kind !== 'selection') return;
        const key = keyOf(message.selection);
        const isEcho = Date.now() - (sentAt.current.get(key) ?? 0) < ECHO_MS;
        sentAt.current.delete(key);
        if (!isEcho) setSelection(message.selection);
      }),
    [],
  );
  const select = (next: Selection): void => {
    sentAt.current.set(keyOf(next), Date.now());
    setSelection(next);
    send({ kind: 'select', selection: next });
  };
  const exists = defects[selection.defect]?.candidates[selection.candidate] !== undefined;
  return [exists ? selection : { ...selection, ...FIRST }, select];
}
