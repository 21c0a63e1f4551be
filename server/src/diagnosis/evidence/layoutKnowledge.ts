/** What the layout adds to a diagnosis: which nets can short, and where on the die each defect would be. */
import type { Circuit } from '../../design/circuit.ts';
import { type Break, breaksOf } from '../../design/layout/breaks.ts';
import { type Coupling, cellBox, type Geometry, type Piece, piecesOf } from '../../design/layout/layout.ts';
import { joinStretches, Proximity } from '../../design/layout/proximity.ts';
import type { Reader } from '../../design/layout/routeGraph.ts';
import { instanceName, netName, pinsOf } from '../../design/lookup.ts';
import type { Point } from '../../formats/layout/def.ts';
import type { WireSegment } from '../../protocol/report.ts';
import { isStem, type Site } from '../../simulation/defect.ts';
import { forRecentNets } from './recentNets.ts';

/** The `layer` of a segment that is a cell's outline. */
const CELL_LAYER = 'cell';
const REMEMBERED_NETS = 20_000;

/** Whether a branch could float without the log showing it. */
export type MayHide = (site: Site) => boolean;

/** The breaks that cut off every failing branch, each with the number of passing branches that it cuts off too. */
function coveringBreaks(
  breaks: readonly Break[],
  failing: readonly Site[],
  mayHide: MayHide,
): (Break & { readonly against: number })[] {
  const holds = (readers: readonly Reader[], { pin, port }: Site): boolean =>
    readers.some((reader) => ('pin' in reader ? reader.pin === pin : reader.port === port));
  const passes = (readers: readonly Reader[]): boolean =>
    !failing.some((site) => holds(readers, site)) &&
    !readers.some((reader) => mayHide({ net: failing[0].net, ...reader }));
  return breaks
    .filter(({ cutOff }) => failing.every((site) => cutOff.some((readers) => holds(readers, site))))
    .map((found) => ({ ...found, against: found.cutOff.filter(passes).length }));
}

export class LayoutKnowledge {
  private static readonly neighbours = forRecentNets(REMEMBERED_NETS, (layout: LayoutKnowledge, net) =>
    layout.findNeighbours(net),
  );
  private static readonly breaks = forRecentNets(
    REMEMBERED_NETS,
    ({ geometry, circuit }: LayoutKnowledge, net) => breaksOf(geometry as Geometry, circuit, net),
  );
  private tiles: Proximity | undefined;

  constructor(
    private readonly circuit: Circuit,
    /** Absent when the project has SPEF but no DEF. */
    readonly geometry: Geometry | undefined,
    readonly coupling: Coupling = [],
  ) {}

  /** The die's polygon, in micrometres. */
  get outline(): readonly Point[] | undefined {
    return this.geometry?.outline.map((point) => this.inMicrons(point));
  }

  /** Bottom first. */
  get layers(): readonly string[] {
    return this.geometry?.layers.map(({ name }) => name) ?? [];
  }

  /** The nets that run beside this one or are coupled to it; undefined when the layout does not have it. */
  neighboursOf(net: number): readonly number[] | undefined {
    return LayoutKnowledge.neighbours(this, net);
  }

  private findNeighbours(net: number): readonly number[] | undefined {
    const isKnown = this.coupling[net] !== undefined || this.piecesOf(net).length > 0;
    const beside = this.proximity?.facings(net).map(({ other }) => other) ?? [];
    const all = [...new Set([...beside, ...(this.coupling[net] ?? [])])].sort((a, b) => a - b);
    return isKnown ? all : undefined;
  }

  /** Of all the places where the net can break, the share that would float just these branches. */
  shareCuttingOff(net: number, failing: readonly Site[], mayHide: MayHide): number | undefined {
    const breaks = this.breaksUnder(net, failing);
    if (!breaks?.length) return undefined;
    const count = (list: readonly Break[]): number =>
      list.reduce((sum, { pieces }) => sum + pieces.length, 0);
    return (
      count(coveringBreaks(breaks, failing, mayHide).filter(({ against }) => against === 0)) / count(breaks)
    );
  }

  wiresOfNet(net: number): WireSegment[] {
    return this.segments(net, this.piecesOf(net));
  }

  /** The stretches of a net that have any other net beside them. */
  exposedWires(net: number): WireSegment[] {
    return this.segments(net, this.proximity?.facings(net).map(({ stretch }) => stretch) ?? []);
  }

  /** Named after the cell's output. */
  outlineOfCell(instance: number): WireSegment[] {
    const { circuit, geometry } = this;
    const box = geometry && cellBox(geometry.placement, instance);
    if (!box) return [];
    const output = pinsOf(circuit, instance, 'output').find((pin) => circuit.pins.net[pin] >= 0);
    const net = output === undefined ? '' : netName(circuit, circuit.pins.net[output]);
    const [from, to] = [this.inMicrons([box.left, box.bottom]), this.inMicrons([box.right, box.top])];
    return [{ net, layer: CELL_LAYER, instance: instanceName(circuit, instance), from, to }];
  }

  /** Where the two run side by side; failing that, where they cross; failing that, anywhere on either. */
  wiresBetween(first: number, second: number): WireSegment[] {
    for (const layersApart of [0, 1]) {
      const beside = (net: number, partner: number): WireSegment[] => {
        const facings = this.proximity?.facings(net, layersApart).filter(({ other }) => other === partner);
        return this.segments(net, joinStretches(facings?.map(({ stretch }) => stretch) ?? []));
      };
      const wires = [...beside(first, second), ...beside(second, first)];
      if (wires.length > 0) return wires;
    }
    return [...this.wiresOfNet(first), ...this.wiresOfNet(second)];
  }

  /**
   * The pieces that cut off the failing branches and no other, unless that other could hide. If there are none,
   * those that cut off the fewest others. A stem may be shorted anywhere, so it keeps the whole net.
   */
  wiresTo(net: number, failing: readonly Site[], mayHide: MayHide): WireSegment[] {
    const covering = coveringBreaks(this.breaksUnder(net, failing) ?? [], failing, mayHide);
    if (covering.length === 0) return this.wiresOfNet(net);
    const fewest = Math.min(...covering.map(({ against }) => against));
    return this.segments(
      net,
      covering.flatMap(({ pieces, against }) => (against === fewest ? pieces : [])),
    );
  }

  /** Undefined when one of the sites is the stem, or the route is not known. */
  private breaksUnder(net: number, sites: readonly Site[]): readonly Break[] | undefined {
    if (!this.geometry || sites.some(isStem)) return undefined;
    return LayoutKnowledge.breaks(this, net);
  }

  private get proximity(): Proximity | undefined {
    this.tiles ??= this.geometry && new Proximity(this.geometry);
    return this.tiles;
  }

  private piecesOf(net: number): Piece[] {
    return this.geometry ? piecesOf(this.geometry, net) : [];
  }

  /** A via is named by its two layers, as `met1-met2`. */
  segments(net: number, pieces: readonly Piece[]): WireSegment[] {
    const { layers } = this;
    const name = netName(this.circuit, net);
    return pieces.map(({ layer, upper, from, to }) => ({
      net: name,
      layer: layer === upper ? layers[layer] : `${layers[layer]}-${layers[upper]}`,
      from: this.inMicrons(from),
      to: this.inMicrons(to),
    }));
  }

  private inMicrons([x, y]: Point): Point {
    const units = this.geometry?.unitsPerMicron ?? 1;
    return [x / units, y / units];
  }
}
