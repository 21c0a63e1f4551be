/** The inputs and stored bits of a stretch of cycles, at one byte each. X is kept as 0. */
import type { Circuit, Port } from '../../design/circuit.ts';

export interface Recording {
  /** By cycle, then by the input's place among the recorded ports. */
  readonly inputs: Uint8Array[];
  /** By cycle, then by state. */
  readonly states: Uint8Array[];
}

export const emptyRecording = (): Recording => ({ inputs: [], states: [] });

export function recordCycle(
  recording: Recording,
  { states }: Circuit,
  ports: readonly Port[],
  levels: Uint8Array,
): void {
  recording.inputs.push(new Uint8Array(ports.length).map((_, input) => levels[ports[input].driveNode] & 1));
  recording.states.push(new Uint8Array(states.count).map((_, state) => levels[states.node[state]] & 1));
}
