/** A node or net in words, for tooltips and screen readers. */
import type { Cone, ConeNet, ConeNode, ConePin } from '../../protocol/cone.ts';
import { isEndNode, outcomeText } from './geometry.ts';
import { sourceName } from './wording.ts';

const valueText = ({ good, faulty }: Pick<ConeNet, 'good' | 'faulty'>): string =>
  good === faulty ? good : `${faulty}, should be ${good}`;

export const nanoseconds = (time: number): string => `${time.toFixed(2)} ns`;

export function describeNet(net: ConeNet): string {
  const { good, faulty } = net.arrivalNs ?? {};
  const shift = good !== undefined && good !== faulty ? ` instead of ${nanoseconds(good)}` : '';
  const arrival = faulty === undefined ? '' : `, changes at ${nanoseconds(faulty)}${shift}`;
  return `${net.name} = ${valueText(net)}${arrival}`;
}

export function describeNode(node: ConeNode, { nets }: Cone): string[] {
  if (node.kind === 'fold') return [`${node.name} ${node.caption}`.trim(), 'Folded part of the error path'];
  const describePin = (pin: ConePin): string => {
    const net = nets[pin.net];
    const suspect = pin.suspect ? ` (suspect: ${pin.suspect.behaviour})` : '';
    return `${pin.name && `${pin.name}: `}${describeNet({ ...net, faulty: pin.faulty ?? net.faulty })}${suspect}`;
  };
  return [
    `${node.name} (${node.caption})`,
    node.suspect ? `Suspect: ${node.suspect.behaviour}` : '',
    isEndNode(node) ? `${node.observation?.place ?? ''} ${outcomeText(node)}`.trim() : '',
    ...[...node.inputs, ...node.outputs].map(describePin),
    sourceName(node),
  ].filter(Boolean);
}
