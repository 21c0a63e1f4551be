/** Times Icarus Verilog on the same good-circuit simulation as ours: cells are loaded directly, with no shifting. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellOf, pinsOf } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { scratchFolder, timed } from '../support.ts';

/** For a design of plain gates whose names begin with their function. NaN when Icarus is not installed. */
export function icarusSeconds({ circuit, checks }: LoadedProject): number {
  if (spawnSync('iverilog', ['-h']).error) return Number.NaN;
  const { nets, pins, instances, ports } = circuit;
  const netsOf = (instance: number, direction: 'input' | 'output'): number[] =>
    pinsOf(circuit, instance, direction)
      .map((pin) => pins.net[pin])
      .filter((net) => net >= 0);
  const sources = ports.filter(({ direction }) => direction === 'input').map(({ net }) => net);
  const gates: string[] = [];
  for (let instance = 0; instance < instances.count; instance++) {
    const type = /^(N?AND|N?OR|XN?OR|BUF|INV)/
      .exec(cellOf(circuit, instance).name)?.[0]
      .toLowerCase()
      .replace('inv', 'not');
    if (type)
      gates.push(
        `${type} (${[...netsOf(instance, 'output'), ...netsOf(instance, 'input')].map((net) => `n${net}`).join(', ')});`,
      );
    else sources.push(...netsOf(instance, 'output'));
  }
  const random = new Random(1);
  const folder = scratchFolder();
  const vectors = Array.from({ length: checks[0].patterns }, () =>
    sources.map(() => random.below(2)).join(''),
  );
  writeFileSync(join(folder, 'vectors.txt'), vectors.join('\n'));
  writeFileSync(
    join(folder, 'bench.v'),
    `module bench;
      wire ${Array.from(nets.node, (_, net) => `n${net}`).join(', ')};
      reg [${sources.length - 1}:0] vectors [0:${vectors.length - 1}], now;
      assign {${sources.map((net) => `n${net}`).join(', ')}} = now;
      ${gates.join('\n')}
      integer i;
      initial begin $readmemb("vectors.txt", vectors); for (i = 0; i < ${vectors.length}; i = i + 1) begin now = vectors[i]; #1; end end
    endmodule`,
  );
  execFileSync('iverilog', ['-o', 'bench.vvp', 'bench.v'], { cwd: folder });
  return timed(() => execFileSync('vvp', ['bench.vvp'], { cwd: folder })).seconds;
}
