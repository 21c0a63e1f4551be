/** A broken chain in the report's words. */

import { instanceName, netName } from '../../design/lookup.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { ChainBehaviour } from '../../simulation/defect.ts';
import { chainTitle, reportedScanCell, summaryOfCells } from '../common/scanCells.ts';
import { acrossInversions, type ChainFault, defectOf } from './fault.ts';
import { findSharedDriver } from './sharedDriver.ts';

const WORDS: Partial<Record<ChainBehaviour, string>> = {
  hold: 'a hold violation',
  garbled: 'overridden by other data',
};

/** The symptoms are those that the die's other defects leave. */
export function describeChainFault(symptoms: Symptoms, fault: ChainFault, cell: number): Description {
  const { circuit } = symptoms;
  const { chain, intermittent, inCell, isCellUnsure } = fault;
  const behaviour = acrossInversions(chain, cell, fault.behaviour);
  const words = `${intermittent ? 'intermittently ' : ''}${WORDS[behaviour] ?? behaviour.replaceAll('-', ' ')}${isCellUnsure ? ' while shifting, as if shorted to a net' : ''}`;
  const next = chain.cells[cell - 1];
  const link =
    !inCell && !isCellUnsure && next !== undefined
      ? `, on its link to ${instanceName(circuit, circuit.states.instance[next])}`
      : '';
  const driver = sharedDriverOf(symptoms, fault);
  const shared =
    driver === undefined
      ? ''
      : `, perhaps through ${netName(circuit, driver)}, which feeds all the broken chains and no other,`;
  const isStandIn = intermittent !== undefined || behaviour === 'garbled' || isCellUnsure;
  return {
    sites: [reportedScanCell(circuit, { chain, cell }, words)],
    summary: `A break in ${chainTitle(chain)} at the output of cell ${cell}${link} (${words})${shared}`,
    summaryOfTie: (sites) => `${summaryOfCells(chain, sites)}${shared}`,
    details: {
      ...(isStandIn ? { match: 'stand-in' } : {}),
      ...(intermittent ? { activity: Number(intermittent.activity.toPrecision(2)) } : {}),
      ...(driver === undefined
        ? {}
        : { sharedDriver: reportedSite(circuit, { net: driver }, 'feeds every broken chain') }),
    },
  };
}

function sharedDriverOf({ circuit, defects, evidence }: Symptoms, fault: ChainFault): number | undefined {
  const { model } = evidence.tests[0];
  const broken = [defectOf(fault), ...defects].flatMap((defect) => {
    const chain = defect.kind === 'chain' && model.chains.find(({ name }) => name === defect.chain);
    return chain ? [{ chain, positions: [defect.cell] }] : [];
  });
  return findSharedDriver(circuit, model, broken);
}
