import type { JSX } from 'preact';
import type { Cone } from '../../protocol/cone.ts';
import { OutcomeMark, SuspectMark, ValueTag, Wire } from './marks.tsx';

export interface LegendEntry {
  readonly label: string;
  /** The width of the sign, which is drawn from x = 0 around y = 0. */
  readonly width: number;
  readonly sign: JSX.Element;
}

/** Explains only the signs that this cone uses. */
export function legendOf({ nodes, nets }: Cone): LegendEntry[] {
  const suspects = nodes
    .flatMap((node) => [node, ...node.inputs, ...node.outputs])
    .map(({ suspect }) => suspect?.role);
  const outcomes = nodes.map(({ observation }) => observation?.outcome);
  const wire = (label: string, good: '0' | '1', critical?: boolean): LegendEntry => ({
    label,
    width: 38,
    sign: (
      <>
        <Wire d={`M0 ${good === '1' && !critical ? 3 : 0}H38`} wrong={good === '0'} critical={critical} />
        {!critical && <ValueTag x={19} y={good === '0' ? 0 : 3} good={good} faulty="1" />}
      </>
    ),
  });
  const suspect = (label: string, role: 'simulated' | 'tied'): LegendEntry[] =>
    suspects.includes(role)
      ? [{ label, width: 18, sign: <SuspectMark x={9} y={0} suspect={{ role, behaviour: label }} /> }]
      : [];
  const outcome = (label: string, seen: 'failed' | 'passed' | 'unknown'): LegendEntry[] =>
    outcomes.includes(seen) ? [{ label, width: 16, sign: <OutcomeMark x={8} y={0} outcome={seen} /> }] : [];
  return [
    ...suspect('suspect', 'simulated'),
    ...suspect('equivalent site', 'tied'),
    wire('good/faulty', '0'),
    wire('no error', '1'),
    ...(nets.some(({ isCritical }) => isCritical) ? [wire('timing path, @ns', '1', true)] : []),
    ...outcome('fails', 'failed'),
    ...outcome('passes', 'passed'),
    ...outcome('not observed', 'unknown'),
  ];
}
