/** One node of a schematic: its symbol, pins, values and labels. */
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Cone, ConeNode, ConePin } from '../../protocol/cone.ts';
import { describeNet, describeNode } from './describe.ts';
import {
  BUBBLE_RADIUS,
  FONT_SIZE,
  isEndNode,
  LINE_HEIGHT,
  labelsOf,
  MARK_WIDTH,
  outcomeText,
  PILL_WIDTH,
  simulatedSuspicion,
} from './geometry.ts';
import type { PlacedNode } from './layout.ts';
import { isWrong, Label, OUTCOME_COLOURS, OutcomeMark, SuspectMark, ValueTag, Wire } from './marks.tsx';
import { outlineOf } from './outlines.ts';
import { type Palette, PaletteContext } from './palette.ts';

interface Props {
  readonly placed: PlacedNode;
  readonly cone: Cone;
  /** The nets whose drivers are drawn. */
  readonly driven: ReadonlySet<number>;
}

interface PinProps extends Props {
  readonly pin: ConePin;
  readonly y: number;
}

/** How far a lead runs on beneath the body, to meet the curved back of an OR. */
const UNDERLAP = 7;

function colourOf(node: ConeNode): keyof Palette {
  if (node.kind === 'bridge' || simulatedSuspicion(node)) return 'suspect';
  if (node.observation) return OUTCOME_COLOURS[node.observation.outcome];
  return node.onErrorPath ? 'ink' : 'muted';
}

export function NodeFigure(props: Props): JSX.Element {
  const { placed, cone } = props;
  const { node, x, y, inputY, outputY } = placed;
  // A page's style sheet would override the colours given here, so a node has only the classes that it is found by.
  const classes = [node.kind === 'fold' && 'fold', simulatedSuspicion(node) && 'suspect'].filter(Boolean);
  return (
    <g transform={`translate(${x} ${y})`}>
      {inputY.map((pinY, index) => (
        <InputLead key={index} {...props} pin={node.inputs[index]} y={pinY} />
      ))}
      {outputY.map((pinY, index) => (
        <OutputLead key={index} {...props} pin={node.outputs[index]} y={pinY} />
      ))}
      <g class={['node', ...classes].join(' ')} data-node={node.id} data-name={node.name}>
        <title>{describeNode(node, cone).join('\n')}</title>
        {node.kind === 'fold' ? <Fold placed={placed} /> : <Body placed={placed} />}
        {node.kind !== 'fold' && <Labels placed={placed} />}
      </g>
    </g>
  );
}

function InputLead({ placed: { body, node }, cone, driven, pin, y }: PinProps): JSX.Element {
  const net = cone.nets[pin.net];
  const isLoose = !driven.has(pin.net);
  const markX = body.x - MARK_WIDTH / 2 - (pin.faulty ? PILL_WIDTH + 4 : 2) - (pin.inverted ? 4 : 0);
  const end = body.x + (node.kind === 'bridge' ? 0 : UNDERLAP);
  const start = isLoose ? Math.max(0, (pin.suspect ? markX - MARK_WIDTH / 2 : body.x) - 10) : 0;
  return (
    <g data-net={net.name}>
      <title>{describeNet(net)}</title>
      <Wire d={`M${start} ${y}H${end}`} wrong={isWrong(net)} critical={net.isCritical && !isLoose} />
      {isLoose && (
        <Label x={start - 2} y={y} anchor="end" colour={isWrong(net) ? 'error' : 'muted'} bold={isWrong(net)}>
          {isWrong(net) ? `${net.good}/${net.faulty}` : net.good}
        </Label>
      )}
      {pin.faulty && <Wire d={`M${markX} ${y}H${end}`} wrong />}
      {pin.faulty && (
        <ValueTag x={markX + (MARK_WIDTH + PILL_WIDTH) / 2} y={y} good={net.good} faulty={pin.faulty} />
      )}
      {pin.suspect && <SuspectMark x={markX} y={y} suspect={pin.suspect} />}
    </g>
  );
}

function OutputLead({ placed: { body, width, node }, cone, pin, y }: PinProps): JSX.Element {
  const net = cone.nets[pin.net];
  const start = body.x + body.width;
  const clear = start + 2 * BUBBLE_RADIUS + 2;
  const tagX = clear + (node.outputs.some(({ suspect }) => suspect) ? MARK_WIDTH : 0) + PILL_WIDTH / 2;
  const arrival = net.arrivalNs?.faulty;
  return (
    <g data-net={net.name}>
      <title>{describeNet(net)}</title>
      <Wire d={`M${start - 2} ${y}H${width}`} wrong={isWrong(net)} critical={net.isCritical} />
      <ValueTag x={tagX} y={y} good={net.good} faulty={net.faulty} />
      {arrival !== undefined && (
        <Label
          x={tagX + (isWrong(net) ? PILL_WIDTH / 2 : 7)}
          y={y - 8}
          anchor="start"
          size={FONT_SIZE - 1}
          bold={net.isCritical}
        >{`@${arrival.toFixed(2)}`}</Label>
      )}
      {pin.suspect && <SuspectMark x={clear + MARK_WIDTH / 2 - 1} y={y} suspect={pin.suspect} />}
    </g>
  );
}

function Body({ placed }: Pick<Props, 'placed'>): JSX.Element {
  const palette = useContext(PaletteContext);
  const { node, body, inputY, outputY } = placed;
  const { solid, under, over } = outlineOf(node, placed);
  const right = body.x + body.width;
  const colour = palette[colourOf(node)];
  const bubbles = [
    ...inputY
      .filter((_, index) => node.inputs[index].inverted)
      .map((cy) => ({ cx: body.x - (node.symbol?.shape === 'or' ? -1 : BUBBLE_RADIUS), cy })),
    ...outputY
      .filter((_, index) => node.outputs[index].inverted)
      .map((cy) => ({ cx: right + BUBBLE_RADIUS, cy })),
  ];
  const shape = node.symbol?.shape ?? 'box';
  const pinName = (pin: ConePin, index: number): string =>
    shape === 'mux' ? (['0', '1'][index] ?? '') : pin.name;
  const small = { size: FONT_SIZE - 1, colour: 'muted' } as const;
  // A suspect flip-flop is marked at its clock, clear of its pins and outcome.
  const cellMark = node.symbol
    ? { x: body.x + body.width / 2 - 1, y: body.y + body.height / 2 }
    : { x: body.x, y: body.y + body.height - 6 };
  const outcomeY = node.kind === 'capture' ? body.y + body.height - 11 : body.y + body.height / 2;
  return (
    <>
      <rect {...body} fill={palette.paper} fill-opacity={0} />
      <g
        fill={palette.paper}
        stroke={colour}
        stroke-width={colourOf(node) === 'muted' ? 1.1 : 1.7}
        stroke-linejoin="round"
      >
        {under && <path d={under} fill="none" stroke-width={1} />}
        <path d={solid} />
        {simulatedSuspicion(node) && <path d={solid} fill={colour} fill-opacity={0.16} stroke="none" />}
        {over && <path d={over} fill="none" />}
        {bubbles.map((bubble) => (
          <circle key={`${bubble.cx} ${bubble.cy}`} {...bubble} r={BUBBLE_RADIUS} />
        ))}
      </g>
      {(shape === 'box' || shape === 'mux') &&
        inputY.map((y, index) => (
          <Label key={y} x={body.x + 3} y={y} anchor="start" {...small}>
            {pinName(node.inputs[index], index)}
          </Label>
        ))}
      {shape === 'box' &&
        outputY.map((y, index) => (
          <Label key={y} x={right - 3} y={y} anchor="end" {...small}>
            {node.outputs[index].name}
          </Label>
        ))}
      {node.observation && (
        <OutcomeMark
          x={right - (node.kind === 'capture' ? 11 : 14)}
          y={outcomeY}
          outcome={node.observation.outcome}
        />
      )}
      {node.suspect && <SuspectMark {...cellMark} suspect={node.suspect} />}
    </>
  );
}

function Labels({ placed: { node, body } }: Pick<Props, 'placed'>): JSX.Element {
  const { name, caption, behaviour } = labelsOf(node);
  const isEnd = isEndNode(node);
  const at = isEnd
    ? ({ x: body.x + body.width + 8, anchor: 'start' } as const)
    : { x: body.x + body.width / 2 };
  const nameY = LINE_HEIGHT / 2;
  const captionY = isEnd ? nameY + LINE_HEIGHT : body.y + body.height + 8;
  return (
    <>
      <Label
        {...at}
        y={nameY}
        colour={node.onErrorPath || behaviour ? 'ink' : 'muted'}
        bold={Boolean(behaviour)}
      >
        {name}
      </Label>
      <Label {...at} y={captionY} colour="muted" size={FONT_SIZE - 1}>
        {caption}
      </Label>
      {isEnd && (
        <Label
          {...at}
          y={captionY + LINE_HEIGHT}
          colour={OUTCOME_COLOURS[node.observation?.outcome ?? 'unknown']}
          bold
        >
          {outcomeText(node)}
        </Label>
      )}
      {behaviour && (
        <Label {...at} y={captionY + (isEnd ? 2 : 1) * LINE_HEIGHT} colour="suspect" bold>
          {behaviour}
        </Label>
      )}
    </>
  );
}

function Fold({ placed: { node, body } }: Pick<Props, 'placed'>): JSX.Element {
  const palette = useContext(PaletteContext);
  const x = body.width / 2;
  const y = body.height / 2 - (node.caption ? 6 : 0);
  return (
    <>
      <rect
        {...body}
        rx={10}
        fill={palette.error}
        fill-opacity={0.08}
        stroke={palette.error}
        stroke-width={1.5}
        stroke-dasharray="5 3"
      />
      <Label x={x} y={y - 7} bold>
        {node.name}
      </Label>
      <Label x={x} y={y + 6} size={FONT_SIZE - 1}>
        {node.caption}
      </Label>
      <Label x={x} y={y + (node.caption ? 19 : 7)} colour="muted" size={FONT_SIZE - 1}>
        folded
      </Label>
    </>
  );
}
