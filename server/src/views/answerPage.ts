/** What the die page asks of its host. */
import { instanceLocation, instanceName } from '../design/lookup.ts';
import type { DiePage, PageAnswer, PageRequest } from '../protocol/pages.ts';
import { buildCone } from './cone/buildCone.ts';
import type { DieCase } from './dieCase.ts';
import { buildEvidence } from './evidence.ts';
import { fedTreesOf } from './fedTree.ts';
import { buildSurroundings } from './surroundings.ts';
import { buildSuspectCells } from './suspectCells.ts';

export function diePage({ subject, diagnosis: { report, tied } }: DieCase): DiePage {
  const { circuit, tests } = subject;
  const traced = tests.flatMap(({ model }) => model.chains);
  const suspected = new Set(report.defects.map(({ chainLikelihood }) => chainLikelihood?.chain));
  const chains = [...suspected]
    .flatMap((name) => traced.find((chain) => chain.name === name) ?? [])
    .map(({ name, cells }) => ({
      name,
      cells: Array.from(cells, (state) => {
        const instance = circuit.states.instance[state];
        return { instance: instanceName(circuit, instance), ...instanceLocation(circuit, instance) };
      }),
    }));
  const trees = report.defects.map(({ candidates }, defect) =>
    candidates.map(({ affects }, rank) => (affects ? fedTreesOf(subject, tied[defect][rank]) : [])),
  );
  return { report, chains, trees, outline: subject.layout?.outline };
}

/** Throws when the request names a candidate or pattern that the die does not have. */
export function answerPage(dieCase: DieCase, request: PageRequest): PageAnswer {
  switch (request.kind) {
    case 'cone':
      return buildCone(dieCase, request);
    case 'evidence':
      return buildEvidence(dieCase, request);
    case 'surroundings':
      return buildSurroundings(dieCase, request);
    case 'cells':
      return buildSuspectCells(dieCase, request);
  }
}
