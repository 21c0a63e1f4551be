/** Adds arrival times, and the waveforms along the late or racing path, to a cone. */
import { NONE } from '../../design/circuit.ts';
import { findNet, netLocation, netName } from '../../design/lookup.ts';
import type { Cone, NetTraces } from '../../protocol/cone.ts';
import type { ConeRequest } from '../../protocol/pages.ts';
import { chosenDefects, type DieCase } from '../dieCase.ts';

/** `nets` holds the circuit's id of each net of the cone. */
export function withTiming(
  cone: Cone,
  dieCase: DieCase,
  request: ConeRequest,
  nets: readonly number[],
): Cone {
  const { subject, diagnosis } = dieCase;
  const { circuit } = subject;
  const { paths = [] } = diagnosis.report.defects[request.defect].candidates[request.candidate];
  const routes = paths.map((path) =>
    path.map((name) => findNet(circuit, name)).filter((net) => net !== NONE),
  );
  const wanted = [...new Set([...nets, ...routes.flat()])];
  const simulated = subject.waveforms?.(
    chosenDefects(dieCase, request),
    request.test,
    request.pattern,
    wanted,
  );
  if (!simulated) return cone;
  const tracesOf = new Map<number, NetTraces>(wanted.map((net, index) => [net, simulated.traces[index]]));
  const critical = routes[0] ?? [];
  return {
    ...cone,
    nets: cone.nets.map((net, index) => {
      const { good, faulty } = simulated.traces[index];
      return {
        ...net,
        arrivalNs: { good: good.edgesNs.at(-1), faulty: faulty.edgesNs.at(-1) },
        isCritical: critical.includes(nets[index]),
      };
    }),
    timing: {
      captureNs: simulated.captureNs,
      waveforms: critical.map((net) => ({
        net: netName(circuit, net),
        ...netLocation(circuit, net),
        ...(tracesOf.get(net) as NetTraces),
      })),
    },
  };
}
