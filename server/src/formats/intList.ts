/** A growing column of integers, at four bytes each. */
export class IntList {
  data = new Int32Array(16);
  length = 0;

  /** Returns the new entry's index. */
  push(value: number): number {
    if (this.length === this.data.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length] = value;
    return this.length++;
  }

  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }
}
