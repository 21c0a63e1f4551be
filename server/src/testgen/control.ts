/** Progress and cancellation of long runs. */

export interface Control {
  readonly onProgress?: (stage: string, done: number, total: number) => void;
  /** Once it is true, the run stops and returns what it has found. */
  readonly isCancelled?: () => boolean;
}

const BREATH_MS = 50;
let lastBreath = 0;

const isOutOfBreath = (): boolean => performance.now() - lastBreath > BREATH_MS;

async function breathe(): Promise<void> {
  await new Promise((resolve) => setImmediate(resolve));
  lastBreath = performance.now();
}

/** Now and then, reports progress and lets signals and messages through. Returns whether to go on. */
export async function mayContinue(
  control: Control,
  stage: string,
  done: number,
  total: number,
): Promise<boolean> {
  if (isOutOfBreath()) {
    control.onProgress?.(stage, done, total);
    await breathe();
  }
  return !control.isCancelled?.();
}

/** Work that pauses every few milliseconds, where it can be dropped. */
export type Steps<Result> = Generator<void, Result, void>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Undefined when the run is cancelled first. */
export async function unlessCancelled<Result>(
  control: Control,
  steps: Steps<Result>,
): Promise<Result | undefined> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (!isOutOfBreath()) continue;
    await breathe();
    if (control.isCancelled?.()) return steps.return(undefined as Result).value as undefined;
  }
}
