/** The functional test of rtl/controller.v: a task for each unit, and some that need several. */
import { Random } from '../../server/src/formats/random.ts';
import type { BoardStage, Cycle } from './board.ts';

const [SCRATCH, ADDER, MULTIPLIER, FIFO, CRC, TIMER, UART, GUARD] = [0, 1, 2, 3, 4, 5, 6, 7];

const write = (unit: number, index: number, data: number): Cycle => ({
  reset_n: 1,
  write: 1,
  address: 4 * unit + index,
  write_data: data,
});
const read = (unit: number, index = 0): Cycle => ({ reset_n: 1, read: 1, address: 4 * unit + index });
const idle = (cycles: number): Cycle[] => new Array(cycles).fill({ reset_n: 1 });
const times = (count: number, task: (round: number) => Cycle[]): Cycle[] =>
  Array.from({ length: count }, (_, round) => task(round)).flat();

/** Each stage starts from reset. */
export function controllerStages(seed: number): BoardStage[] {
  const random = new Random(seed);
  const byte = (): number => random.below(256);
  const multiply = (): Cycle[] => [
    write(MULTIPLIER, 0, byte()),
    write(MULTIPLIER, 1, byte()),
    ...idle(9),
    read(MULTIPLIER, 0),
    read(MULTIPLIER, 1),
  ];
  const fill = (): Cycle[] => times(4, () => [write(FIFO, 0, byte())]);
  const tasks: [name: string, cycles: Cycle[], pin?: string][] = [
    [
      'scratch',
      times(8, () => [
        ...times(4, (index) => [write(SCRATCH, index, byte())]),
        ...times(4, (index) => [read(SCRATCH, index)]),
      ]),
    ],
    ['add', times(32, (round) => [write(ADDER, round % 4, byte()), read(ADDER)])],
    ['multiply', times(8, multiply)],
    ['queue', times(8, () => [...fill(), ...times(4, () => [read(FIFO)])])],
    ['checksum', times(16, () => [write(CRC, 0, byte()), write(CRC, 0, byte()), read(CRC)])],
    [
      'pulses',
      times(3, () => [
        write(TIMER, 0, 20 + random.below(44)),
        write(TIMER, 1, random.below(32)),
        ...times(18, () => [read(TIMER), ...idle(1)]),
      ]),
      'pulse',
    ],
    ['send', times(6, () => [write(UART, 0, byte()), ...idle(5), read(UART), ...idle(5)]), 'line'],
    [
      'watchdog',
      times(6, (round) => [write(GUARD, 0, round % 2 ? byte() : 250), ...idle(4), read(GUARD), ...idle(4)]),
      'alarm',
    ],
    [
      'queue-checksum',
      times(5, () => [...fill(), ...times(4, () => [write(CRC, 1, 0), read(FIFO)]), read(CRC)]),
    ],
    ['send-checksum', times(5, () => [write(CRC, 0, byte()), write(UART, 1, 0), ...idle(11)]), 'line'],
    [
      'arithmetic',
      times(4, () => [
        ...multiply(),
        write(ADDER, 1, byte()),
        read(ADDER),
        write(SCRATCH, 2, byte()),
        read(SCRATCH, 2),
      ]),
    ],
  ];
  return tasks.map(([name, cycles, pin]) => ({
    name,
    setUp: [{}],
    cycles: [...cycles, ...idle(2)],
    checks: pin ? ['read_data', pin] : ['read_data'],
  }));
}
