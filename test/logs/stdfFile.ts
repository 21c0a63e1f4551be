/** Builds STDF V4-2007 files field by field. */
export function stdfBuilder(isLittleEndian = true) {
  const u = (size, ...values) =>
    values.flatMap((value) => {
      const bytes = Array.from({ length: size }, (_, at) => Number((BigInt(value) >> BigInt(8 * at)) & 255n));
      return isLittleEndian ? bytes : bytes.reverse();
    });
  const text = (...values) => values.flatMap((value) => [value.length, ...Buffer.from(value, 'latin1')]);
  const record = (type, subtype, ...fields) => [
    ...u(2, fields.flat().length),
    type,
    subtype,
    ...fields.flat(),
  ];
  const array = (size, values = []) => [...u(2, values.length), ...u(size, ...values)];
  const map = (bits) => (bits ? [...u(2, 8), bits.reduce((byte, bit) => byte | (1 << bit), 0)] : u(2, 0));
  const letters = (written = '') => array(1, [...Buffer.from(written)]);

  const pmr = (index, name) => record(1, 60, u(2, index, 0), text(`ch${index}`, '', name));
  const cdr = (index, name, pin) => record(1, 94, 0, u(2, index), text(name), u(4, 4), u(2, 0, pin));
  const psr = (index, files, flags = 0x0f) =>
    record(
      1,
      90,
      0,
      u(2, index),
      text('set'),
      flags,
      u(2, files.length, files.length),
      u(8, ...files.map((file) => file[1])),
      u(8, ...files.map((file) => file[2])),
      text(...files.map((file) => file[0])),
    );
  const str = (fields) => {
    const {
      site = 1,
      set = 1,
      more = 0,
      flags = 0x80,
      base = 0,
      run = 0,
      limits = [],
      hasMaps = true,
    } = fields;
    const count = (fields.cycles ?? fields.patterns ?? []).length;
    return record(
      15,
      30,
      more,
      u(4, 7),
      1,
      site,
      u(2, set),
      flags,
      text('', 'scan', '', '', ''),
      0,
      fields.mapFlags ?? 0,
      fields.loneMap
        ? map(fields.loneMap)
        : hasMaps
          ? [...map(fields.masked), ...map(fields.overflowed)]
          : [],
      u(8, run),
      u(4, fields.seen ?? count, fields.logged ?? count),
      u(8, base),
      u(4, 0),
      u(2, 1, limits.length),
      [4, 2, 1, 4, 2, 0, 0, 0, 0],
      u(2, 0),
      u(2, ...limits.map(([pin]) => pin)),
      u(4, ...limits.map(([, limit]) => limit)),
      text('vdd=1.1'),
      array(4, fields.cycles),
      array(2, fields.pins),
      array(1, fields.chains),
      letters(fields.expected),
      letters(fields.captured),
      letters(),
      array(4, fields.patterns),
      array(2, fields.bits),
      u(2, 0, 0, 0, 0),
    );
  };
  const pir = (site = 1) => record(5, 10, 1, site);
  const prr = ({ site = 1, flags = 8, x = -32768, y = -32768, id = '' } = {}) =>
    record(5, 20, 1, site, flags, u(2, 1, 5, 5, x, y), u(4, 0), text(id));

  /** Pins 1 to 4 are so1, so2, y and z; pin 2 has its name from the NMR. */
  const head = [
    record(0, 10, isLittleEndian ? 2 : 1, 4),
    record(0, 30, text('Scan:2007.1')),
    record(1, 10, u(4, 0, 0), 1, 32, 32, 32, u(2, 0), 32, text('L42', 'part')),
    pmr(1, 'so1'),
    pmr(2, 'GPIO7'),
    pmr(3, 'y'),
    pmr(4, 'z'),
    record(1, 91, 0, u(2, 1, 1, 2), text('so2')),
    cdr(1, 'c1', 1),
    cdr(2, '', 2),
    psr(1, [['main.stil', 0, 41]]),
    record(2, 10, 1, 255, u(4, 0), text('W3')),
    record(50, 30, text('an unknown record')),
  ];
  return {
    pmr,
    psr,
    str,
    pir,
    prr,
    record,
    file: (...records) => Uint8Array.from([...head, ...records].flat()),
  };
}

/** The die of SAMPLES. */
export const SAMPLE_RECORD = { base: 10, cycles: [2, 4, 12], pins: [3, 1, 2], expected: 'HHL' };

export function stdfSample() {
  const { file, pir, str, prr } = stdfBuilder();
  return file(pir(), str(SAMPLE_RECORD), prr({ x: 1, y: 2 }));
}
