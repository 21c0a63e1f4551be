/** The design with its hierarchy expanded: leaf instances, and wire bits that ports and assigns have joined. */
import { IntList } from '../../formats/intList.ts';
import { NamesBuilder } from '../../formats/names.ts';
import type { Location } from '../../protocol/problem.ts';
import type { CellTemplate } from '../cells/template.ts';
import { type Direction, NONE, type Scope } from '../circuit.ts';

export class FlatNetlist {
  readonly files: string[] = [];
  readonly scopes: Scope[] = [];
  readonly templates: CellTemplate[] = [];
  readonly bits = {
    names: new NamesBuilder(),
    file: new IntList(),
    line: new IntList(),
    parent: new IntList(),
  };
  readonly instances = {
    names: new NamesBuilder(),
    template: new IntList(),
    scope: new IntList(),
    file: new IntList(),
    line: new IntList(),
    firstPin: new IntList(),
  };
  /** By pin: its bit, or NONE. */
  readonly pinBit = new IntList();
  readonly ports: {
    readonly name: string;
    readonly bus: string;
    readonly direction: Direction;
    readonly bit: number;
  }[] = [];
  private readonly templateIds = new Map<CellTemplate, number>();

  fileIndex(file: string): number {
    return this.files.includes(file) ? this.files.indexOf(file) : this.files.push(file) - 1;
  }

  /** Its name must just have been appended to `bits.names`. */
  addBit(file: number, line: number): number {
    const { bits } = this;
    bits.file.push(file);
    bits.line.push(line);
    return bits.parent.push(bits.names.finish());
  }

  /** Its name must just have been appended to `instances.names`. Returns its first pin; all are open. */
  addInstance(template: CellTemplate, scope: number, file: number, line: number): number {
    const { instances, pinBit } = this;
    if (!this.templateIds.has(template)) this.templateIds.set(template, this.templates.push(template) - 1);
    instances.names.finish();
    instances.template.push(this.templateIds.get(template) as number);
    instances.scope.push(scope);
    instances.file.push(file);
    instances.line.push(line);
    const first = pinBit.length;
    instances.firstPin.push(first);
    for (let pin = 0; pin < template.type.pins.length; pin++) pinBit.push(NONE);
    return first;
  }

  /** The oldest of the bits joined to this one. */
  rootOf(bit: number): number {
    const parent = this.bits.parent.data;
    let root = bit;
    while (parent[root] !== root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    this.bits.parent.data[Math.max(a, b)] = Math.min(a, b);
  }

  instanceLocation(instance: number): Location {
    return { file: this.files[this.instances.file.data[instance]], line: this.instances.line.data[instance] };
  }
}
