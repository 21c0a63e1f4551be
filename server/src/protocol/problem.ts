export interface Location {
  /** An absolute path. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

/** What a user can change to remove a problem; the editor offers it as a quick fix. */
export type Remedy =
  | { readonly kind: 'pick-file'; readonly role: 'netlist' | 'libraries' | 'patterns' | 'sdf' }
  | {
      readonly kind: 'set-test-option';
      readonly test: number;
      readonly key: string;
      readonly value: unknown;
    };

export interface Problem extends Location {
  readonly severity: 'error' | 'warning' | 'info';
  /** The cause, and what to do about it. */
  readonly message: string;
  readonly remedy?: Remedy;
}

/** Broken input is normal, so readers return what they could make together with what went wrong. */
export interface Outcome<T> {
  readonly value: T;
  readonly problems: readonly Problem[];
}
