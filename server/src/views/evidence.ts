/** The evidence matrix: patterns against the places where the tester looks. */

import { cellsBehind } from '../defects/replay.ts';
import { NONE } from '../design/circuit.ts';
import { instanceLocation, instanceName, netLocation } from '../design/lookup.ts';
import type { TesterBit } from '../patterns/die.ts';
import { describeBit, nameBit } from '../patterns/testerBits.ts';
import type { Choice, Evidence, EvidencePattern, EvidencePoint, PatternRef } from '../protocol/pages.ts';
import type { Subject } from '../simulation/subject.ts';
import { attributeBits } from './attribution.ts';
import type { DieCase } from './dieCase.ts';

/** `c` marks a chain test, and `T2:` the second test when the die took several. */
export function patternLabel({ subject, die }: DieCase, { test, pattern }: PatternRef): string {
  const hasSeveral = die.results.some((result) => result.test !== test);
  const { number, section } = subject.tests[test].program.patterns[pattern];
  return `${hasSeveral ? `T${test + 1}:` : ''}${section === 'chain' ? 'c' : ''}${number}`;
}

export function buildEvidence(dieCase: DieCase, choice: Choice): Evidence {
  const { subject } = dieCase;
  const bits = attributeBits(dieCase, choice);
  const patterns: EvidencePattern[] = [];
  const points: EvidencePoint[] = [];
  const pointByLabel = new Map<string, number>();
  const patternOfBit: number[] = [];
  const pointOfBit: number[] = [];
  for (const bit of bits) {
    const { program } = subject.tests[bit.test];
    const at = { test: bit.test, pattern: nameBit(program, bit).pattern };
    if (patterns.at(-1)?.test !== at.test || patterns.at(-1)?.pattern !== at.pattern) {
      patterns.push({ ...at, label: patternLabel(dieCase, at) });
    }
    const label = describeBit(program, bit);
    const point = pointByLabel.get(label) ?? points.push({ label, ...sourceOf(subject, bit.test, bit) }) - 1;
    pointByLabel.set(label, point);
    patternOfBit.push(patterns.length - 1);
    pointOfBit.push(point);
  }
  return {
    patterns,
    points,
    pattern: patternOfBit,
    point: pointOfBit,
    verdict: bits.map((bit) => bit.verdict),
  };
}

function sourceOf(subject: Subject, test: number, bit: TesterBit): Omit<EvidencePoint, 'label'> {
  const { circuit } = subject;
  const { model } = subject.tests[test];
  const cells = cellsBehind(subject, test, bit);
  // Under compression a mask may leave one cell in this pattern, but the position stands for several.
  if (cells.length === 1 && !model.compressed) {
    const instance = circuit.states.instance[cells[0].state];
    return { instance: instanceName(circuit, instance), ...instanceLocation(circuit, instance) };
  }
  const port = model.portOfSignal[bit.signal];
  return port === NONE ? {} : netLocation(circuit, circuit.ports[port].net);
}
