/** A laid-out cone as SVG content. It has no handlers: the page finds what was clicked by `data-node` and `data-net`. */
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { describeNet } from './describe.ts';
import type { ConeLayout, PlacedWire } from './layout.ts';
import { isWrong, Wire } from './marks.tsx';
import { NodeFigure } from './NodeFigure.tsx';
import { PaletteContext } from './palette.ts';

export const SCHEMATIC_FONT = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

const pathOf = ({ points }: PlacedWire): string =>
  points.map(({ x, y }, index) => `${index === 0 ? 'M' : 'L'}${x} ${y}`).join('');

export function Schematic({ layout: { cone, nodes, wires } }: { readonly layout: ConeLayout }): JSX.Element {
  const palette = useContext(PaletteContext);
  const byNet = new Map<number, PlacedWire[]>();
  for (const wire of wires) byNet.set(wire.net, [...(byNet.get(wire.net) ?? []), wire]);
  const wrongOnTop = [...byNet].sort(
    ([a], [b]) => Number(isWrong(cone.nets[a])) - Number(isWrong(cone.nets[b])),
  );
  const driven = new Set(byNet.keys());
  return (
    <g font-family={SCHEMATIC_FONT}>
      {wrongOnTop.map(([index, branches]) => {
        const net = cone.nets[index];
        const wrong = isWrong(net);
        return (
          <g key={net.name} data-net={net.name}>
            <title>{describeNet(net)}</title>
            <Wire d={branches.map(pathOf).join('')} wrong={wrong} critical={net.isCritical} />
            {branches
              .flatMap(({ junctions }) => junctions)
              .map(({ x, y }, junction) => (
                <circle
                  key={junction}
                  cx={x}
                  cy={y}
                  r={wrong ? 3.4 : 2.4}
                  fill={wrong ? palette.error : palette.muted}
                />
              ))}
          </g>
        );
      })}
      {nodes.map((placed) => (
        <NodeFigure key={placed.node.id} placed={placed} cone={cone} driven={driven} />
      ))}
    </g>
  );
}
