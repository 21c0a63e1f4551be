/** Follows the expected values that simulate to X back to where the X enters. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, HIGH, isSource, LOW, literalOf, nodeOf, SELECT, X } from '../../design/logic.ts';
import { cellOf, driverOf, instanceName, netLocation, netName } from '../../design/lookup.ts';
import { groupBy } from '../../formats/grouping.ts';
import { quoted } from '../../formats/problems.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { BlockSimulator } from '../blocks/blockSimulator.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';

const BITS_TRACED = 200;

/** Undefined when the X does not come through a capture, as when a chain does not shift. */
export function findUnknownSource(circuit: Circuit, test: SimulatedTest): Problem | undefined {
  const sources: number[] = [];
  for (const evidence of test.evidence) {
    const stride = Math.ceil(evidence.unknowns / BITS_TRACED);
    let seen = 0;
    evidence.forEachUnreproduced('unsure', (compare, lane) => {
      if (seen++ % stride === 0) sources.push(traceBack(circuit, evidence.simulator, compare, lane));
    });
  }
  const [commonest] = [...groupBy(sources, (net) => net).values()].sort((a, b) => b.length - a.length);
  const net = commonest?.[0] ?? NONE;
  if (net === NONE) return undefined;
  const share =
    commonest.length === sources.length ? 'The X comes' : 'More of the X than from anywhere else comes';
  const message = `${share} from net ${quoted(netName(circuit, net))}, ${whyUnknown(circuit, net)}.`;
  return { ...netLocation(circuit, net), severity: 'info', message };
}

/** The last net on a path of X from the compare towards the inputs. */
function traceBack(circuit: Circuit, simulator: BlockSimulator, compare: number, lane: number): number {
  const { logic, origin, firstCompare } = simulator.block;
  let net = NONE;
  for (let node = firstCompare + compare; ; ) {
    const own = origin[node] - FIRST_FREE_NODE;
    if (own >= 0 && own < circuit.nets.count) net = own;
    if (isSource(logic, node) || simulator.level(literalOf(node), lane) !== X) return net;
    const select = simulator.level(logic[3 * node + SELECT], lane);
    node = nodeOf(logic[3 * node + (select === X ? SELECT : select === 1 ? HIGH : LOW)]);
  }
}

function whyUnknown(circuit: Circuit, net: number): string {
  if (circuit.ports.some((port) => port.net === net && port.direction !== 'output'))
    return 'a port that the patterns leave undriven';
  const driver = driverOf(circuit, net);
  if (driver === NONE) return 'which nothing drives';
  const { name, kind } = cellOf(circuit, driver);
  const instance = `${quoted(instanceName(circuit, driver))} (${name})`;
  if (kind === 'black-box') return `an output of the black box ${instance}`;
  if (kind === 'tri-state') return 'a bus that floats, or whose drivers disagree';
  if (kind === 'combinational') return `which ${instance} drives`;
  return `an output of ${instance}, which holds no known value at capture`;
}
