/** Writes monitors as one combinational Verilog module. */
import { type Monitor, monitorName } from './monitor.ts';

/** Escaped, so that no name of the design can be a keyword or break the syntax. */
const identifier = (name: string): string => `\\${name.replace(/[^!-~]|`/g, '_')} `;

export function monitorsVerilog(
  top: string,
  outputs: readonly string[],
  monitors: readonly Monitor[],
  vectors: number,
): string {
  const watched = [
    ...new Set(monitors.flatMap(({ literals }) => literals.map((literal) => literal >> 1))),
  ].sort((a, b) => a - b);
  const counterBits = Math.max(1, Math.ceil(Math.log2(vectors)));
  const assigns = monitors.map(({ sets, set, literals }, index) => {
    const bits = Math.log2(sets);
    const terms = [
      'selftest_valid',
      ...(bits > 0 ? [`(selftest_vector[${bits - 1}:0] == ${bits}'d${set})`] : []),
      ...literals.map((literal) => `${literal & 1 ? '' : '~'}${identifier(outputs[literal >> 1])}`),
    ];
    return `  assign selftest_violations[${index}] = ${terms.map((term) => term.trimEnd()).join(' & ')} ; // ${monitorName(index)}`;
  });
  return [
    '// Self-test monitors, written by Faultline. They hold only for the vectors that they were mined from.',
    '// Raise selftest_valid while the response to vector number selftest_vector, counted from 0, is on the ports.',
    '// A port that is named after a flip-flop takes the value that it has captured.',
    `module ${identifier(`${top}_monitors`)}(`,
    '  input selftest_valid,',
    `  input [${counterBits - 1}:0] selftest_vector,`,
    ...watched.map((output) => `  input ${identifier(outputs[output])},`),
    `  output [${monitors.length - 1}:0] selftest_violations`,
    ');',
    ...assigns,
    'endmodule',
    '',
  ].join('\n');
}
