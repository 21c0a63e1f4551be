/** Generated lots: dies with random defects, and dies that share one planted cause. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomDefect } from '../../server/src/defects/random.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { NONE } from '../../server/src/design/circuit.ts';
import { cellOf, driverOf, netName } from '../../server/src/design/lookup.ts';
import type { Random } from '../../server/src/formats/random.ts';
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import type { CauseCategory } from '../../server/src/protocol/lot.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';

/** Undefined to be asked again. */
export type Draw = () => Defect | undefined;

export interface Planted {
  readonly category: CauseCategory;
  readonly name: string;
  readonly draw: Draw;
}

const WAFER_COLUMNS = 20;
const MIX: readonly string[] = ['stuck-at', 'stuck-at', 'stuck-at', 'intermittent', 'bridge', 'open', 'cell'];

export const randomBackground =
  (subject: Subject, random: Random): Draw =>
  () =>
    randomDefect(subject, 0, random.pick(MIX), random);

/** Stuck outputs on the gates that belong to the cause. */
export function plant(subject: Subject, random: Random, category: CauseCategory, name: string): Planted {
  const { circuit, tests } = subject;
  const nameOf = (net: number, instance: number): string => {
    if (category === 'net') return netName(circuit, net);
    return category === 'module'
      ? circuit.scopes[circuit.instances.scope[instance]].module
      : cellOf(circuit, instance).name;
  };
  const nets = Array.from(circuit.nets.node.keys()).filter((net) => {
    const instance = driverOf(circuit, net);
    return instance !== NONE && !tests[0].model.shiftNets[net] && nameOf(net, instance) === name;
  });
  if (nets.length === 0) throw new Error(`The design has no ${category} ${name} off the shift path.`);
  return {
    category,
    name,
    draw: () => ({ kind: 'stuck-at', site: { net: random.pick(nets) }, value: random.pick([0, 1]) }),
  };
}

/** Writes the logs of failing dies, numbered from `first` over square wafers, and returns their paths. */
export function writeDies(subject: Subject, folder: string, draw: Draw, count: number, first = 0): string[] {
  mkdirSync(folder, { recursive: true });
  const paths: string[] = [];
  while (paths.length < count) {
    const defect = draw();
    const failures = defect ? predictFailures(subject, [defect], 0) : [];
    if (failures.length === 0) continue;
    const die = first + paths.length;
    const row = Math.floor(die / WAFER_COLUMNS);
    const identity = {
      lot: 'L1',
      wafer: `${1 + Math.floor(row / WAFER_COLUMNS)}`,
      x: die % WAFER_COLUMNS,
      y: row % WAFER_COLUMNS,
    };
    paths.push(join(folder, `${die}.log`));
    writeFileSync(join(folder, `${die}.log`), writeLog(subject.tests[0].program, { failures, identity }));
  }
  return paths;
}
