/** Remembers each log's scan for as long as the file's size and times stay the same. */
import { statSync } from 'node:fs';
import { type LogScan, scanLog } from './scanLog.ts';

export interface StampedScan {
  readonly stamp: string;
  readonly scan: LogScan;
}

function stampOf(path: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

export class LogScans {
  hasNews = false;
  private readonly known: Map<string, StampedScan>;

  constructor(saved: readonly StampedScan[] = []) {
    this.known = new Map(saved.map((one) => [one.scan.file.path, one]));
  }

  get all(): Iterable<StampedScan> {
    return this.known.values();
  }

  of(path: string): LogScan {
    // Stamped before reading, so that a change in between is noticed.
    const stamp = stampOf(path);
    const known = this.known.get(path);
    if (known && known.stamp === stamp) return known.scan;
    const scan = scanLog(path);
    // What could not be read may be readable next time.
    if (stamp !== undefined && scan.parts.length > 0) {
      this.known.set(path, { stamp, scan });
      this.hasNews = true;
    }
    return scan;
  }
}
