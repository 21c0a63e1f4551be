/** The solver's choice of variable: a heap by activity, which conflicts raise and time lowers. */

const DECAY = 0.92;
const RESCALE_ABOVE = 1e100;
const ABSENT = -1;

/** The same values in an array of at least this length. */
export function widened<T extends Int32Array | Uint8Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const wider = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  wider.set(array);
  return wider;
}

export class VariableOrder {
  private activity = new Float64Array(0);
  private heap = new Int32Array(0);
  private position = new Int32Array(0);
  private size = 0;
  private increment = 1;

  clear(): void {
    this.size = 0;
    this.increment = 1;
  }

  reserve(variables: number): void {
    this.activity = widened(this.activity, variables);
    this.heap = widened(this.heap, variables);
    this.position = widened(this.position, variables);
  }

  add(variable: number): void {
    this.activity[variable] = 0;
    this.position[variable] = ABSENT;
    this.restore(variable);
  }

  restore(variable: number): void {
    if (this.position[variable] === ABSENT) this.raise(variable, this.size++);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.position[variable] !== ABSENT) this.raise(variable, this.position[variable]);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    this.activity = this.activity.map((activity) => activity / RESCALE_ABOVE);
    this.increment /= RESCALE_ABOVE;
  }

  /** Removes the most active variable. There must be one. */
  take(): number {
    const { heap, position, activity } = this;
    const top = heap[0];
    const last = heap[--this.size];
    let index = 0;
    for (let child = 1; child < this.size; child = 2 * index + 1) {
      if (child + 1 < this.size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      heap[index] = heap[child];
      position[heap[index]] = index;
      index = child;
    }
    heap[index] = last;
    position[last] = index;
    position[top] = ABSENT;
    return top;
  }

  private raise(variable: number, from: number): void {
    const { heap, position, activity } = this;
    let index = from;
    while (index > 0 && activity[heap[(index - 1) >> 1]] < activity[variable]) {
      heap[index] = heap[(index - 1) >> 1];
      position[heap[index]] = index;
      index = (index - 1) >> 1;
    }
    heap[index] = variable;
    position[variable] = index;
  }
}
