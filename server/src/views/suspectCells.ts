/** The transistors of a candidate's suspect cells, with their levels in one pattern. */
import { History } from '../defects/cell/cycles.ts';
import { variantOf } from '../defects/cell/inside/behaviours.ts';
import { PlacedCell } from '../defects/cell/inside/placedCell.ts';
import { namedPlace } from '../defects/cell/inside/places.ts';
import { withDefects } from '../defects/inject.ts';
import { NONE } from '../design/circuit.ts';
import { findInstance, findPin, instanceName } from '../design/lookup.ts';
import type { SolvedCell } from '../design/transistors/solvedCell.ts';
import type { CellsRequest } from '../protocol/pages.ts';
import type { NodeLevels, SuspectCell } from '../protocol/physical.ts';
import type { InsideSuspect } from '../protocol/report.ts';
import type { CellDefect } from '../simulation/defect.ts';
import { chosenDefects, type DieCase } from './dieCase.ts';
import { placeText } from './drawing/inside.ts';

export function buildSuspectCells(dieCase: DieCase, request: CellsRequest): SuspectCell[] {
  const { subject, diagnosis } = dieCase;
  const { circuit, transistors } = subject;
  const sites = diagnosis.report.defects[request.defect]?.candidates[request.candidate]?.sites ?? [];
  const cells = sites.flatMap(({ instance: name, pin = '', inside }): SuspectCell[] => {
    const instance =
      name === undefined
        ? (circuit.pins.instance[findPin(circuit, pin)] ?? NONE)
        : findInstance(circuit, name);
    const cell = transistors?.cellOfInstance(instance);
    if (!cell || !inside) return [];
    const { file, line, nodeNames, inputs, outputs } = cell.network;
    return [
      {
        file,
        line,
        instance: instanceName(circuit, instance),
        cellType: cell.type.name,
        nodes: nodeNames,
        pins: [...inputs, ...outputs],
        transistors: inStages(cell),
        ...withLevels(dieCase, request, instance, inside),
      },
    ];
  });
  const totalOf = ({ suspects }: SuspectCell): number =>
    suspects.reduce((sum, { probability }) => sum + probability, 0);
  return cells.sort((a, b) => totalOf(b) - totalOf(a));
}

function inStages({ network, solver }: SolvedCell): SuspectCell['transistors'] {
  const staged = new Set([
    ...solver.topology.stages.flatMap((stage) => stage.transistors),
    ...network.transistors,
  ]);
  return [...staged].map(({ size, thresholdStep, well, ...drawn }) => drawn);
}

const rounded = (volts: readonly number[]): NodeLevels => volts.map((level) => Number(level.toFixed(2)));

function withLevels(
  dieCase: DieCase,
  request: CellsRequest,
  instance: number,
  suspects: readonly InsideSuspect[],
): Pick<SuspectCell, 'levels' | 'suspects'> {
  const { subject, diagnosis } = dieCase;
  const { test, pattern } = request;
  const placed = subject.tests[test]?.program.patterns[pattern] && PlacedCell.of(subject, test, instance);
  const address = placed && subject.tests[test].laneOf(pattern);
  const isOnChain = diagnosis.report.defects[request.defect].chainLikelihood !== undefined;
  if (!placed || !address || isOnChain) return { suspects };
  const { cell } = placed;
  const { lane } = address;
  const simulator = subject.tests[test].simulators[address.block];
  const flaws = diagnosis.tied[request.defect][request.candidate].filter(
    (defect): defect is CellDefect => defect.kind === 'cell' && defect.instance === instance,
  );
  const others = chosenDefects(dieCase, request).toSpliced(request.defect, 1);

  return withDefects(subject, others, [simulator], () => {
    const history = new History(subject, simulator, placed);
    const row = history.rows.at(-1)?.[lane] ?? NONE;
    if (row === NONE) return { suspects };
    const levelsWith = (suspect: InsideSuspect): NodeLevels | undefined => {
      const defect = flaws.find(
        ({ flaw }) => flaw && placeText(namedPlace(cell.network, flaw.place)) === placeText(suspect),
      );
      if (!defect?.flaw) return undefined;
      const held = defect.charges && history.held(defect.charges).at(-1)?.[lane];
      const isUnlucky = defect.wronglyCharged?.[test].includes(pattern) ?? false;
      const isStale =
        isUnlucky || defect.upsets?.some((upset) => upset.row === row && upset.holding === held) === true;
      return rounded(placed.voltsIn(row, variantOf(cell, defect.flaw, defect.process), isStale));
    };
    return {
      levels: rounded(placed.voltsIn(row)),
      suspects: suspects.map((suspect) => ({ ...suspect, levels: levelsWith(suspect) })),
    };
  });
}
