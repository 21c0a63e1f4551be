/** The page's one link to the outside: the editor, or the recording inside an HTML report. */
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import {
  type FromPage,
  type PageAnswer,
  type PageRequest,
  type Recording,
  requestKey,
  type ToPage,
} from '../../server/src/protocol/pages.ts';
import type { Location } from '../../server/src/protocol/problem.ts';

type State = Record<string, unknown>;

interface Channel {
  postMessage(message: FromPage): void;
  getState(): State | undefined;
  setState(state: State): void;
}

declare function acquireVsCodeApi(): Channel;

const SAVE_DELAY_MS = 200;
const PREFERENCE = 'preference: ';
const NOT_RECORDED = 'This report does not hold that view. Open the fail log in Faultline to see it.';

const embedded = document.getElementById('recording')?.textContent;
const recording: Recording | undefined = embedded ? JSON.parse(embedded) : undefined;
const listeners = new Set<(message: ToPage) => void>();

function deliver(message: ToPage): void {
  for (const listener of [...listeners]) listener(message);
}

function replay({ first, answers }: Recording): Channel {
  let saving = 0;
  return {
    postMessage(message) {
      if (message.kind === 'ready') deliver(first);
      if (message.kind !== 'ask') return;
      const answer = answers[requestKey(message.request)];
      deliver(
        answer
          ? { kind: 'answer', id: message.id, answer }
          : { kind: 'refusal', id: message.id, message: NOT_RECORDED },
      );
    },
    getState: () => history.state ?? undefined,
    setState(next) {
      // Browsers refuse a flood of these, such as a drag would cause.
      clearTimeout(saving);
      saving = window.setTimeout(() => history.replaceState(next, ''), SAVE_DELAY_MS);
    },
  };
}

const channel = recording ? replay(recording) : acquireVsCodeApi();
if (!recording) window.addEventListener('message', (event) => deliver(event.data));

/** False in a report, which can neither open files nor simulate. */
export const isInEditor = recording === undefined;

/** When a report was written. */
export const reportDate = recording?.date;

export const send = (message: FromPage): void => channel.postMessage(message);

export const canAnswer = (request: PageRequest): boolean =>
  !recording || requestKey(request) in recording.answers;

export function reveal({ file, line = 1 }: Partial<Location>): void {
  if (file !== undefined) send({ kind: 'reveal', file, line });
}

/** Returns the function that stops listening. */
export function listen(listener: (message: ToPage) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function copy(path: string): void {
  if (isInEditor) send({ kind: 'copy', path });
  else void navigator.clipboard?.writeText(path);
}

type Standing = Extract<ToPage, { kind: 'annotations' | 'focus' }>;

const latest = new Map<ToPage['kind'], ToPage>();
listen((message) => {
  if (message.kind === 'annotations' || message.kind === 'focus') latest.set(message.kind, message);
});

/** The host's last message of a kind that holds until the next, even if it came before the page was drawn. */
export function useLatest<Kind extends Standing['kind']>(
  kind: Kind,
): Extract<Standing, { kind: Kind }> | undefined {
  const [, redraw] = useState<ToPage>();
  useLayoutEffect(() => listen((message) => message.kind === kind && redraw(message)), []);
  return latest.get(kind) as Extract<Standing, { kind: Kind }> | undefined;
}

let state: State = channel.getState() ?? {};

const saved = <T>(key: string): T | undefined => state[key] as T | undefined;

export function save(values: State): void {
  state = { ...state, ...values };
  channel.setState(state);
}

/** Forgets what was saved, but for preferences, unless it was saved for this same subject. */
export function keepStateFor(subject: State): void {
  if (Object.entries(subject).some(([key, value]) => state[key] !== value))
    state = Object.fromEntries(Object.entries(state).filter(([key]) => key.startsWith(PREFERENCE)));
  save(subject);
}

/** Like `useState`, but the value survives a reload. */
export function useSaved<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState(saved<T>(key) ?? initial);
  const update = (next: T): void => {
    save({ [key]: next });
    setValue(() => next);
  };
  return [value, update];
}

/** Like `useSaved`, but the value also lasts from one die or lot to the next. */
export const usePreference = <T>(key: string, initial: T): [T, (value: T) => void] =>
  useSaved(PREFERENCE + key, initial);

export interface Asked<Request extends PageRequest> {
  /** The last answer stays until the next one comes, so that the page does not flicker. */
  readonly answered?: { readonly request: Request; readonly answer: PageAnswer<Request> };
  readonly refusal?: string;
  readonly isPending: boolean;
}

let lastId = 0;

export function useAnswer<Request extends PageRequest>(request: Request | undefined): Asked<Request> {
  const key = request && requestKey(request);
  const [settled, setSettled] = useState<Omit<Asked<Request>, 'isPending'> & { key?: string }>({});
  useEffect(() => {
    if (!request) return setSettled({});
    const id = ++lastId;
    const stop = listen((message) => {
      if (!('id' in message) || message.id !== id) return;
      if (message.kind === 'refusal') setSettled({ key, refusal: message.message });
      else setSettled({ key, answered: { request, answer: message.answer as PageAnswer<Request> } });
    });
    send({ kind: 'ask', id, request });
    return stop;
  }, [key]);
  return { ...settled, isPending: settled.key !== key };
}
