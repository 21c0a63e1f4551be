/** Progress and cancellation of long runs. */

export interface Control {
  readonly onProgress?: (stage: string, done: number, total: number) => void;
  /** Once it is true, the run stops and returns what it has found. */
  readonly isCancelled?: () => boolean;
}

const BREATH_MS = 50;
let lastBreath = 0;

/** Now and then, reports progress and lets signals and messages through. Returns whether to go on. */
export async function mayContinue(
  control: Control,
  stage: string,
  done: number,
  total: number,
): Promise<boolean> {
  if (performance.now() - lastBreath > BREATH_MS) {
    control.onProgress?.(stage, done, total);
    await new Promise((resolve) => setImmediate(resolve));
    lastBreath = performance.now();
  }
  return !control.isCancelled?.();
}
