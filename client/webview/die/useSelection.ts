import { useLayoutEffect } from 'preact/hooks';
import type { Selection } from '../../../server/src/protocol/pages.ts';
import type { DieReport } from '../../../server/src/protocol/report.ts';
import { listen, send, useSaved } from '../host.ts';

const FIRST: Selection = { defect: 0, candidate: 0 };

/** The selection that the page shares with the editor. A saved one may name a candidate that is gone. */
export function useSelection({ defects }: DieReport): [Selection, (selection: Selection) => void] {
  const [selection, setSelection] = useSaved('selection', FIRST);
  useLayoutEffect(
    () => listen((message) => message.kind === 'selection' && setSelection(message.selection)),
    [],
  );
  const select = (next: Selection): void => {
    setSelection(next);
    send({ kind: 'select', selection: next });
  };
  const exists = defects[selection.defect]?.candidates[selection.candidate] !== undefined;
  return [exists ? selection : { ...selection, ...FIRST }, select];
}
