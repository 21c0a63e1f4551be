/** A loaded project in shared memory, from which any thread makes its own without reading a file. */
import { TransistorLibrary } from '../../design/transistors/library.ts';
import { LayoutKnowledge } from '../../diagnosis/evidence/layoutKnowledge.ts';
import { ProblemList } from '../../formats/problems.ts';
import { SharedValues } from '../../simulation/blocks/sharedValues.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { solvedStrengths } from '../../simulation/blocks/solvedStrengths.ts';
import { Timing } from '../../simulation/timing/timing.ts';
import { openSharedSnapshot, type SharedSnapshot, shareSnapshot } from '../cache/sharedSnapshot.ts';
import { inferredCellsOf } from './inferredCells.ts';
import type { LoadedProject } from './loadProject.ts';
import { provenanceOf } from './provenance.ts';
import { scanDataOf, withoutScanData, withScanData } from './scanData.ts';
import { readSpice } from './transistors.ts';

/** Sending it to a thread copies nothing. */
export interface SharedProject {
  readonly snapshot: SharedSnapshot;
  /** By test and block. */
  readonly goodValues: readonly (readonly WebAssembly.Memory[])[];
}

/** An object's methods would be lost on the way, so a member of a project that has any does not compile here. */
type WithoutMethods<T> = T extends ArrayBufferView | readonly unknown[]
  ? T
  : { [Key in keyof T]: T[Key] extends (...args: never[]) => unknown ? never : T[Key] };
type PlainMembers<T> = { [Key in keyof T]: WithoutMethods<T[Key]> };

function plainDataOf(loaded: LoadedProject) {
  const { tests, layout, timing, transistors, driveStrengths: _solvedAgain, ...rest } = loaded;
  const members: PlainMembers<typeof rest> = rest;
  return {
    members: { ...members, provenance: provenanceOf(loaded), inferredCells: inferredCellsOf(loaded) },
    tests: tests.map(({ program, model, evidence }) => ({
      program: withoutScanData(program),
      model,
      passingDies: evidence.map(({ passingDie }) => passingDie),
    })),
    layout: layout && { geometry: layout.geometry, coupling: layout.coupling },
    timing: timing && { delays: timing.delays, options: timing.options },
    spice: transistors && readSpice(loaded.project.spice ?? [], new ProblemList()),
  };
}

/** It copies the project's arrays, so the caller too should attach, and let go of `loaded`. */
export function shareProject(loaded: LoadedProject): SharedProject {
  const scanData = loaded.tests.flatMap(({ program }) => scanDataOf(program));
  return {
    snapshot: shareSnapshot(plainDataOf(loaded), scanData),
    goodValues: loaded.tests.map(({ simulators }) =>
      simulators.map(({ shared, block }) => (shared ?? new SharedValues(block)).memory),
    ),
  };
}

export function attachProject({ snapshot, goodValues }: SharedProject): LoadedProject {
  const { value, part } = openSharedSnapshot(snapshot);
  const { members, layout, timing, spice, ...data } = value as ReturnType<typeof plainDataOf>;
  const { project, circuit } = members;
  let steps = 0;
  const tests = data.tests.map(({ program, model, passingDies }, index) => {
    const firstPart = steps;
    steps += program.steps.length;
    const blocks = model.blocks.map((block, at) => ({
      values: new SharedValues(block, goodValues[index][at]),
      passingDie: passingDies[at],
    }));
    return new SimulatedTest(
      withScanData(program, (step) => part(firstPart + step)),
      model,
      index,
      blocks,
    );
  });
  const transistors =
    spice && new TransistorLibrary(circuit, spice, project.keyLocations.spice, new ProblemList());
  return {
    ...members,
    tests,
    layout: layout && new LayoutKnowledge(circuit, layout.geometry, layout.coupling),
    timing: timing && new Timing({ circuit, tests }, timing.delays, timing.options),
    transistors,
    driveStrengths: project.settings.driveStrengths ?? (transistors && solvedStrengths(circuit, transistors)),
  };
}
