/** The tree of a defect on the shift path, from the suspect down to the scan cells. */
import { byChain, cellsFedBy, type FedCells, fedBy, fedDirectlyBy } from '../defects/control/shiftPath.ts';
import type { Circuit } from '../design/circuit.ts';
import { instanceLocation } from '../design/lookup.ts';
import { reportedSite } from '../diagnosis/evidence/reportedSite.ts';
import type { TestModel } from '../patterns/model.ts';
import type { FedChain, FedTree } from '../protocol/fedTree.ts';
import type { Defect, Site } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';

/** Levels are drawn until a tree has so many nets. */
const ENOUGH_NETS = 40;

/** For defects that tie: one tree for each that lies below no other, and feeds scan cells. */
export function fedTreesOf({ circuit, tests }: Subject, tied: readonly Defect[]): FedTree[] {
  const sites = tied.flatMap((defect) => (defect.kind === 'control' ? [defect.site] : []));
  const model = tests.find((test) => test.model.chains.length > 0)?.model;
  if (!model) return [];
  const suspects = new Set(sites.flatMap(({ net, pin }) => (pin === undefined ? [net] : [])));
  const below = sites.map((site) => {
    const nets = [...fedBy(circuit, model, site)].flatMap((step) => step.nets);
    return { site, nets: site.pin === undefined ? [site.net, ...nets] : nets };
  });
  // Of two with the same nets, the pin comes before the stem that it drives.
  below.sort(
    (a, b) =>
      b.nets.length - a.nets.length || Number(a.site.pin === undefined) - Number(b.site.pin === undefined),
  );
  const covered = new Set<number>();
  const pins = new Set<number | undefined>();
  return below.flatMap(({ site, nets }) => {
    if (covered.has(site.net) || (site.pin !== undefined && pins.has(site.pin))) return [];
    for (const net of nets) covered.add(net);
    pins.add(site.pin);
    return cellsFedBy(circuit, model, site).length > 0 ? [treeFrom(circuit, model, site, suspects)] : [];
  });
}

function treeFrom(circuit: Circuit, model: TestModel, root: Site, suspects: ReadonlySet<number>): FedTree {
  // Paths may meet or loop, so each net hangs from the first that reaches it.
  const children = new Map<Site, Site[]>();
  const placed = new Set([root.net]);
  for (let level = [root]; level.length > 0 && placed.size < ENOUGH_NETS; ) {
    level = level.flatMap((site) => {
      const nets = fedDirectlyBy(circuit, model, site).nets.filter((net) => !placed.has(net));
      for (const net of nets) placed.add(net);
      const sites = nets.map((net) => ({ net }));
      children.set(site, sites);
      return sites;
    });
  }
  const fedChain = ({ chain, cells }: FedCells): FedChain => ({
    chain: chain.name,
    length: chain.cells.length,
    count: cells.length,
    lowest: cells[0],
    highest: cells[cells.length - 1],
    ...instanceLocation(circuit, circuit.states.instance[chain.cells[cells[0]]]),
  });
  const treeAt = (site: Site): FedTree => {
    const { net = '', pin, cellType, file, line } = reportedSite(circuit, site, '');
    const fed = children.has(site)
      ? byChain(model, fedDirectlyBy(circuit, model, site).cells)
      : cellsFedBy(circuit, model, site);
    const branches = (children.get(site) ?? [])
      .map(treeAt)
      .filter((one) => one.branches.length + one.chains.length > 0);
    return {
      name: pin ?? net,
      cellType,
      file,
      line,
      isSuspect: site === root || suspects.has(site.net),
      branches,
      chains: fed.map(fedChain),
    };
  };
  return treeAt(root);
}
