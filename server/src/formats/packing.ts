/** Compressed files that are not unpacked here, by their first bytes in hexadecimal. Gzip is unpacked. */
const PACKINGS = [
  { name: 'bzip2', tool: 'bunzip2', magic: /^425a683[1-9](314159265359|177245385090)/ },
  { name: 'xz', tool: 'unxz', magic: /^fd377a585a00/ },
  { name: 'Zstandard', tool: 'unzstd', magic: /^28b52ffd/ },
  { name: '7-Zip', tool: '7z x', magic: /^377abcaf271c/ },
  { name: 'Unix compress', tool: 'uncompress', magic: /^1f9d/ },
];

export const PACKING_BYTES = 10;

/** Completes "Cannot read this file: ...", for a file that is packed in one of those ways. */
export function whyPacked(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, PACKING_BYTES)).toString('hex');
  const packing = PACKINGS.find(({ magic }) => magic.test(head));
  return (
    packing &&
    `it is compressed with ${packing.name}. Unpack it with ${packing.tool}, and gzip it if you wish`
  );
}
