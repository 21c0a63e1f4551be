/** Reads a fault dictionary, and refuses one that was not built from this project. */
import { gunzipSync } from 'node:zlib';
import { type Dictionary, fingerprints } from '../../testgen/dictionary/dictionary.ts';
import { decodeDictionary } from '../../testgen/dictionary/dictionaryFile.ts';
import type { FaultList } from '../../testgen/faultList.ts';
import { faultsOf } from '../../testgen/grade.ts';
import { causeOf, isGzip, readRaw, UserError } from '../io/files.ts';
import type { LoadedProject } from '../project/loadProject.ts';

function openDictionary(path: string): ReturnType<typeof decodeDictionary> {
  try {
    const raw = readRaw(path);
    return decodeDictionary(isGzip(raw) ? gunzipSync(raw) : raw);
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

export function readDictionary(
  loaded: LoadedProject,
  path: string,
): { dictionary: Dictionary; faults: FaultList } {
  const refuse = (cause: string): never => {
    throw new UserError(`Cannot use ${path}: ${cause}. Build it with "faultline dictionary build".`);
  };
  const dictionary = openDictionary(path);
  if ('failure' in dictionary) return refuse(dictionary.failure);
  const faults = faultsOf(loaded, dictionary.model);
  const { design, patternSet } = fingerprints(loaded, faults);
  if (design !== dictionary.design) refuse('it was built for another design');
  if (patternSet !== dictionary.patternSet) refuse('it was built for another pattern set');
  return { dictionary, faults };
}
