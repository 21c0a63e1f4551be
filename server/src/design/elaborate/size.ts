/** Counts instances before any is made, so that recursion and exponential hierarchies are refused at once. */
import { LIMITS } from '../../formats/limits.ts';
import type { Module } from '../../formats/netlist.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { CellLibrary } from './cellLibrary.ts';
import { lengthOf } from './moduleScope.ts';

export function checkSize(top: Module, library: CellLibrary, opensCells: boolean): void {
  const sizes = new Map<Module, number | 'counting'>();
  const refuse = (module: Module, cause: string): never => {
    throw new InputError(module.location, `Module ${quoted(library.names.text(module.name))} ${cause}.`);
  };
  const sizeOf = (module: Module, depth: number): number => {
    const known = sizes.get(module);
    if (known === 'counting') return refuse(module, 'contains itself, directly or through other modules');
    if (depth > LIMITS.nesting) refuse(module, `is nested over ${LIMITS.nesting} deep`);
    if (known !== undefined) return known;
    sizes.set(module, 'counting');
    const { instances, arrays } = module;
    let size = 1;
    for (let instance = 0; instance < instances.type.length; instance++) {
      const child = library.submodule(instances.type.data[instance], opensCells);
      const copies = arrays.size > 0 ? lengthOf(arrays.get(instance)) : 1;
      size += copies * (child ? sizeOf(child, depth + 1) : 1);
    }
    if (size > LIMITS.flatInstances) refuse(module, `expands to over ${LIMITS.flatInstances} instances`);
    sizes.set(module, size);
    return size;
  };
  sizeOf(top, 0);
}
