/** The part of the kernel that runs in the memory that workers share. It holds only the good circuit. */
import { values } from './layout';

export { setGraph } from './layout';
export { simulateNodes } from './propagate';

/** A module has one memory, so a worker's kernel reads this one by calling here. */
export function sharedRail(offset: usize): v128 {
  return v128.load(values + offset);
}
