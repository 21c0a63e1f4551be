import fc from 'fast-check';

const SYNTAX = [...Buffer.from('{}();:="\'#%\\/*.,-+ \n0199HLX')];

/** The sample with a few bytes changed or stretches dropped or repeated, and perhaps cut short. */
export function damaged(sample) {
  const original = [...Buffer.from(sample)];
  const edit = fc.record({
    at: fc.noBias(fc.nat(original.length)),
    drop: fc.constantFrom(0, 1, 1, 7),
    repeat: fc.constantFrom(0, 0, 0, 20),
    insert: fc.array(fc.oneof(fc.constantFrom(...SYNTAX), fc.nat(255)), { maxLength: 2 }),
  });
  const length = fc.option(fc.noBias(fc.nat(original.length)), { nil: undefined, freq: 2 });
  return fc.tuple(fc.array(edit, { maxLength: 3 }), length).map(([edits, end]) => {
    const bytes = [...original];
    for (const { at, drop, repeat, insert } of edits)
      bytes.splice(at, drop, ...insert, ...bytes.slice(at, at + repeat));
    return Uint8Array.from(bytes.slice(0, end));
  });
}
