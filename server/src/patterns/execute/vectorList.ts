/** The course form's `.ptn` file: one `T'0101'` per pattern, in the order of the circuit's inputs. */
import type { Circuit } from '../../design/circuit.ts';
import { InputError } from '../../formats/problems.ts';
import { forEachLine, type SourceFile } from '../../formats/source.ts';
import { plainProgram } from '../plainProgram.ts';
import type { TesterProgram } from '../program.ts';

/** Expected values are left open, for the good circuit to fill in. */
export function readVectorList(source: SourceFile, circuit: Circuit): TesterProgram {
  const inputs = circuit.ports.filter((port) => port.direction === 'input').length;
  const vectors: { bits: string; line: number }[] = [];
  forEachLine(source, (raw, line) => {
    const text = raw.split('#')[0].trim();
    const bits = /^T'([01x2]+)'?$/i.exec(text)?.[1];
    if (bits?.length === inputs) vectors.push({ bits: bits.replace(/[x2]/gi, 'N'), line });
    else if (text !== '')
      throw new InputError(
        { file: source.path, line },
        `Expected T'...' with one bit for each of the circuit's ${inputs} inputs.`,
      );
  });
  return plainProgram(source.path, circuit, vectors);
}
