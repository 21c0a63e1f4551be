/** The examples of Prabhu's thesis (2014), chapters 3 and 6, and of Fang's (2011), chapter 2. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { Random } from '../../server/src/formats/random.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { lfsrBits, lfsrRows, misrSignature, StartStateEquations } from '../../server/src/selftest/lfsr.ts';
import { invariantsOf } from '../../server/src/selftest/monitors/mine.ts';
import { bestCover } from '../../server/src/selftest/monitors/select.ts';
import { monitorsVerilog } from '../../server/src/selftest/monitors/verilog.ts';
import {
  formatPolynomial,
  isPrimitive,
  parsePolynomial,
  primitivePolynomial,
} from '../../server/src/selftest/polynomial.ts';
import { mersenneFactors } from '../../server/src/selftest/primes.ts';
import { OutputDeviation } from '../../server/src/selftest/reseed/deviation.ts';
import { derivedStates } from '../../server/src/selftest/sequence.ts';
import { SelfTestView } from '../../server/src/selftest/view.ts';
import { protocolOf } from '../../server/src/testgen/protocol/protocol.ts';
import { openInclude } from '../../server/src/workspace/io/files.ts';

const bitsOf = (text) => Uint8Array.from(text, Number);

test('the start state 1100 gives 11XXX and then X0XX1', () => {
  const polynomial = parsePolynomial('1 + x^3 + x^4');
  const rows = lfsrRows(polynomial, 10);
  expect([rows[0], rows[1], rows[6], rows[9]]).toEqual([0b0001n, 0b0010n, 0b1111n, 0b0101n]);
  const equations = new StartStateEquations(4);
  expect(
    equations.add(
      [...'11XXXX0XX1'].flatMap((value, bit) =>
        value === 'X' ? [] : [{ row: rows[bit], value: Number(value) }],
      ),
    ),
  ).toBe(true);
  expect(equations.add([{ row: rows[3], value: 1 }])).toBe(false);
  expect(equations.solve(new Random(1))).toBe('1100');
  expect(lfsrBits(polynomial, '1100', 10).join('')).toBe('1100100011');
});

test('a solved start state gives the bits that were asked for', () => {
  const polynomial = primitivePolynomial(24);
  const rows = lfsrRows(polynomial, 200);
  const wishes = fc.array(fc.record({ bit: fc.nat(199), value: fc.nat(1) }), { maxLength: 40, size: 'max' });
  const isMet = (asked) => {
    const equations = new StartStateEquations(24);
    const granted = asked.filter(({ bit, value }) => equations.add([{ row: rows[bit], value }]));
    const bits = lfsrBits(polynomial, equations.solve(new Random(1)), 200);
    return (
      granted.length >= 24 - equations.freeBits && granted.every(({ bit, value }) => bits[bit] === value)
    );
  };
  fc.assert(fc.property(wishes, isMet), { seed: 1 });
});

test('the polynomials that are found run through every state but zero', () => {
  for (let degree = 2; degree <= 14; degree++) {
    const bits = lfsrBits(primitivePolynomial(degree), '1'.repeat(degree), 2 ** degree + degree).join('');
    expect(bits.indexOf('1'.repeat(degree), 1)).toBe(2 ** degree - 1);
  }
  // Irreducible, but with a period of 5.
  expect(isPrimitive([4, 3, 2, 1, 0], mersenneFactors(4))).toBe(false);
  expect(mersenneFactors(41).sort()).toEqual([13367n, 164511353n]);
});

test('polynomials are read in either form, and nonsense is not', () => {
  expect(['x4+x+1', '0,4,1'].map((text) => formatPolynomial(parsePolynomial(text)))).toEqual([
    'x^4+x+1',
    'x^4+x+1',
  ]);
  for (const text of ['', 'x^4+x', 'x^4+y+1', '4,4,0', '1,0', '99999,0'])
    expect(parsePolynomial(text)).toBeUndefined();
});

test('the signature register', () => {
  const responses = ['1011', '0110', '0000', '1101', '0001'].map(bitsOf);
  const states = responses.map((_, last) => misrSignature([4, 1, 0], responses.slice(0, last + 1)));
  expect(states).toEqual(['1011', '1111', '1011', '0100', '0011']);
});

test('the five derived states', () => {
  expect(derivedStates('101100')).toEqual(['010011', '011001', '110100', '001010', '011100']);
});

test('the output deviation of one NAND and of two', () => {
  const text = 'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\ny = NAND(a, b)\nz = NAND(y, c)\n';
  const circuit = buildCircuit({
    netlists: [sourceFromText('nands.bench', text)],
    libraries: [],
    openInclude,
  }).value;
  const deviation = new OutputDeviation(new SelfTestView(protocolOf({ circuit, tests: [] })));
  expect(deviation.of(bitsOf('111'))).toEqual([expect.closeTo(0.15, 6), expect.closeTo(0.17, 6)]);
  for (const vector of ['001', '011', '101']) expect(deviation.of(bitsOf(vector))[0]).toBeCloseTo(0.05, 6);
});

test('outputs that never show bc = 00 or de = 11 get those two monitors', () => {
  const all = Array.from({ length: 32 }, (_, value) => value.toString(2).padStart(5, '0'));
  const invariants = invariantsOf(all.filter((text) => !/^.00|11$/.test(text)).map(bitsOf), [0, 1, 2, 3, 4]);
  const verilog = monitorsVerilog(
    'chip',
    [...'abcde'],
    invariants.map((literals) => ({ sets: 1, set: 0, literals })),
    18,
  );
  expect(verilog.match(/(?<== selftest_valid & ).*(?= ;)/g)).toEqual(['~\\b & ~\\c', '\\d & \\e']);
});

test('a parity is an invariant of three outputs', () => {
  expect(invariantsOf(['000', '011', '101', '110'].map(bitsOf), [0, 1, 2])).toEqual([
    [0, 2, 5],
    [0, 3, 4],
    [1, 2, 4],
    [1, 3, 5],
  ]);
});

test('the integer program passes over the monitor that a greedy choice would take first', async () => {
  const [greedy, left, right] = [0b011110, 0b000111, 0b111000].map((faults) => ({
    sets: 1,
    set: 0,
    literals: [0, 2],
    caught: Int32Array.of(faults),
  }));
  for (const budget of [4, 100])
    expect(await bestCover([greedy, left, right], budget, Int32Array.of(0))).toEqual([left, right]);
});
