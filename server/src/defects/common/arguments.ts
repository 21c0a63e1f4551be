/** The arguments of a defect that is written as text, read against the design. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { cellPinOf, findInstance, findNet, findPin, netName, pinName } from '../../design/lookup.ts';
import { quoted } from '../../formats/problems.ts';
import type { Random } from '../../formats/random.ts';
import type { Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';

export class DefectTextError extends Error {}

export function refuse(message: string): never {
  throw new DefectTextError(message);
}

export function oneOf<T extends string>(text: string | undefined, choices: readonly T[]): T {
  return (
    choices.find((choice) => choice === text) ??
    refuse(`Expected one of ${choices.join(', ')}, not ${quoted(text ?? '')}.`)
  );
}

export const siteText = (circuit: Circuit, { net, pin }: Site): string =>
  pin === undefined ? netName(circuit, net) : pinName(circuit, pin);

export class Arguments {
  constructor(
    readonly subject: Subject,
    readonly test: number,
    readonly texts: readonly string[],
    readonly random: Random,
  ) {}

  has(index: number): boolean {
    return index < this.texts.length;
  }

  number(index: number, most: number): number {
    const text = this.texts[index];
    const isInRange = text && Number(text) >= 0 && Number(text) <= most;
    return isInRange
      ? Number(text)
      : refuse(`Expected a number from 0 to ${most}, not ${quoted(text ?? '')}.`);
  }

  nanoseconds(index: number): number {
    return this.number(index, 1e6);
  }

  /** A net, or an `instance/pin`. */
  site(index: number): Site {
    const { circuit } = this.subject;
    const name = this.texts[index] ?? '';
    const net = findNet(circuit, name);
    if (net !== NONE) return { net };
    const pin = findPin(circuit, name);
    if (pin === NONE || circuit.pins.net[pin] === NONE)
      return refuse(`The netlist has no net or connected pin ${quoted(name)}.`);
    return cellPinOf(circuit, pin).direction === 'input'
      ? { net: circuit.pins.net[pin], pin }
      : { net: circuit.pins.net[pin] };
  }

  instance(index: number): number {
    const name = this.texts[index] ?? '';
    const instance = findInstance(this.subject.circuit, name);
    return instance === NONE ? refuse(`The netlist has no instance ${quoted(name)}.`) : instance;
  }
}
