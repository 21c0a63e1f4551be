/** What a small delay or a race does in one pattern. Its error shows in when nets change, not in how they settle. */
import { netName } from '../../design/lookup.ts';
import type { Cone, NetTraces } from '../../protocol/cone.ts';
import type { ConeRequest } from '../../protocol/pages.ts';
import { isTimingDefect } from '../../simulation/timing/faultyTiming.ts';
import { patternWaveforms } from '../../simulation/timing/view.ts';
import { chosenDefects, type DieCase } from '../dieCase.ts';
import type { Part, Parts } from './parts.ts';

export interface TimedReplay {
  /** The late or racing path, as nets from launch to capture. */
  readonly path: readonly number[];
  /** Those nets, and all whose edges the defect moves. */
  readonly involved: ReadonlySet<number>;
  /** Adds arrival times and waveforms. `nets` holds the circuit's id of each net of the cone. */
  annotate(cone: Cone, nets: readonly number[]): Cone;
}

const isMoved = ({ good, faulty }: NetTraces): boolean => good.edgesNs.join() !== faulty.edgesNs.join();

function netsBeyond(parts: Parts, origins: Iterable<Part>): number[] {
  const reached = new Set(origins);
  for (const part of reached) {
    for (const reader of parts.fanOut(part)) reached.add(reader);
  }
  return [...reached].flatMap((part) => parts.outputs(part).map(({ net }) => net));
}

/** Undefined unless the chosen candidate is a timing defect and the project has delays. */
export function replayTiming(
  dieCase: DieCase,
  request: ConeRequest,
  parts: Parts,
  suspects: Iterable<Part>,
): TimedReplay | undefined {
  const { timing, circuit } = dieCase.subject;
  const all = chosenDefects(dieCase, request);
  const chosen = all.at(request.defect);
  if (!timing || !chosen || !isTimingDefect(chosen)) return undefined;
  const chosenFirst = [chosen, ...all.toSpliced(request.defect, 1)];
  const simulate = (nets: readonly number[]) =>
    patternWaveforms(timing, chosenFirst, request.test, request.pattern, nets);
  const beyond = netsBeyond(parts, suspects);
  const simulated = simulate(beyond);
  if (!simulated) return undefined;

  const { path, check, captureNs } = simulated;
  const annotate = (cone: Cone, nets: readonly number[]): Cone => {
    const traces = simulate([...nets, ...path])?.traces ?? [];
    // It is the last edge that can come too late, and the first that can come too early.
    const telling = check === 'setup' ? -1 : 0;
    const timedNets = cone.nets.map((net, index) => ({
      ...net,
      arrivalNs: {
        good: traces[index].good.edgesNs.at(telling),
        faulty: traces[index].faulty.edgesNs.at(telling),
      },
      isCritical: path.includes(nets[index]),
    }));
    const waveforms = path.map((net, index) => ({
      net: netName(circuit, net),
      ...traces[nets.length + index],
    }));
    return {
      ...cone,
      nets: timedNets,
      timing: path.length > 0 ? { check, captureNs, waveforms } : undefined,
    };
  };
  const moved = beyond.filter((_, index) => isMoved(simulated.traces[index]));
  return { path, involved: new Set([...path, ...moved]), annotate };
}
