/** Far above real use. Past them, a reader refuses at once instead of exhausting time or memory. */
export const LIMITS = {
  /** Also the most that gzip may expand to. */
  fileBytes: 4_000_000_000,
  /** Applies once a file has expanded to `gzipFreeBytes`. Gzip cannot much exceed 1000. */
  gzipRatio: 400,
  gzipFreeBytes: 100_000_000,
  nesting: 200,
  includes: 1000,
  /** Beyond one for each byte of the file. */
  macroExpansions: 100_000,
  busWidth: 1 << 20,
  /** Inputs of one gate primitive, and instances in one array. */
  gateWidth: 4096,
  flatInstances: 50_000_000,
  flatNets: 100_000_000,
  memoryBits: 1 << 16,
  loopCount: 100_000_000,
  /** Vectors, counting a Shift block or a one-vector Loop once. */
  steps: 5_000_000,
  dataCharacters: 100_000_000,
  burstMembers: 100_000,
} as const;
