// Builds, reads and calls OCaml values from JavaScript.
import { toBytes } from '../../../source/bytes.js';
import type { Machine } from './machine.js';

/** Holds a value where the garbage collector finds and moves it, until the enclosing `scope` ends. */
export interface Handle {
  readonly slot: number;
}

/** A number is an `int` or a constant constructor. An array is a tuple or record, or the first other constructor. */
export type Value = Handle | number | boolean | string | readonly Value[] | { tag: number; fields: readonly Value[] };

export const unit = 0;
export const none = 0;
export const some = (value: Value): Value => [value];
export const list = (items: readonly Value[]): Value => items.reduceRight<Value>((rest, item) => [item, rest], 0);

/** An OCaml exception. Its handle lasts until the scope in which it is caught ends. */
export class Raised {
  constructor(readonly exception: Handle) {}
}

const slotCount = 1 << 18;
const mostArguments = 8;

/** What belongs with a snapshot of the machine. */
export interface Bindings {
  /** The address of the slots, and of the runtime's record that lists them as roots. */
  roots: number;
  /** Where each linked module is in the table of globals. */
  modules: ReadonlyMap<string, number>;
}

// The layout of `struct caml__roots_block` and the place of `local_roots` in `Caml_state`, in words.
const rootsRecord = { tables: 1, items: 2, firstTable: 3, size: 8 };
const localRootsField = 36;

export class Ocaml {
  readonly bindings: Bindings;
  private used = 0;

  /** Goes on from a snapshot, or runs `bytecode`, which the machine sees at `path`, until its modules are set up. */
  constructor(
    readonly machine: Machine,
    start: Bindings | { path: string; bytecode: Buffer },
  ) {
    if ('roots' in start) {
      this.bindings = start;
      this.used = this.load(start.roots + 4 * rootsRecord.items);
    } else {
      const args = machine.call('calloc', 3, 4);
      this.store(args, machine.allocateString('ocamlrun'));
      this.store(args + 4, machine.allocateString(start.path));
      machine.call('caml_main', args);
      const modules = new Map<string, number>();
      this.bindings = { roots: this.registerRoots(), modules };
      this.scope(() => this.readSymbols(start.bytecode, modules));
    }
  }

  /** Releases the handles that `action` made, unless it throws. */
  scope<T>(action: () => T): T {
    const used = this.used;
    const result = action();
    this.use(used);
    return result;
  }

  /** A member of a linked module. */
  global(module: string, ...path: readonly number[]): Handle {
    const table = this.load(this.machine.addressOf('caml_global_data'));
    return this.field(this.hold(table), this.bindings.modules.get(module)!, ...path);
  }

  /** Applies a function, perhaps partially. Throws `Raised`. */
  call(action: Handle, ...args: Value[]): Handle {
    const used = this.used;
    const handles = args.map((value) => this.make(value));
    const buffer = this.bindings.roots + 4 * (rootsRecord.size + slotCount);
    handles.forEach((handle, index) => this.store(buffer + 4 * index, this.raw(handle)));
    const result = this.machine.call('caml_callbackN_exn', this.raw(action), args.length, buffer);
    this.use(used);
    if ((result & 3) === 2) throw new Raised(this.hold(result - 2));
    return this.hold(result);
  }

  make(value: Value): Handle {
    if (typeof value === 'number' || typeof value === 'boolean') return this.hold(Number(value) * 2 + 1);
    if (typeof value === 'string') {
      const bytes = toBytes(value);
      const string = this.machine.call('caml_alloc_string', bytes.length);
      this.machine.memory.set(bytes, string);
      return this.hold(string);
    }
    if ('slot' in value) return value;
    const { tag, fields } = 'tag' in value ? value : { tag: 0, fields: value };
    const block = this.hold(this.machine.call('caml_alloc', fields.length, tag));
    fields.forEach((field, index) => this.set(block, index, field));
    return block;
  }

  set(block: Handle, index: number, value: Value): void {
    this.scope(() => {
      const made = this.make(value);
      this.machine.call('caml_modify', this.raw(block) + 4 * index, this.raw(made));
    });
  }

  field(block: Handle, ...path: readonly number[]): Handle {
    return this.hold(path.reduce((value, index) => this.load(value + 4 * index), this.raw(block)));
  }

  /** Undefined for an integer or a constant constructor. */
  tag(value: Handle): number | undefined {
    return this.raw(value) & 1 ? undefined : this.machine.memory[this.raw(value) - 4];
  }

  int(value: Handle, ...path: readonly number[]): number {
    return this.scope(() => this.raw(this.field(value, ...path)) >> 1);
  }

  boolean(value: Handle): boolean {
    return this.int(value) === 1;
  }

  string(value: Handle): string {
    const start = this.raw(value);
    const size = this.machine.call('caml_string_length', start);
    return this.machine.memory.toString('utf8', start, start + size);
  }

  option(value: Handle): Handle | undefined {
    return this.tag(value) === undefined ? undefined : this.field(value, 0);
  }

  /** Maps over a list, each item in a scope of its own. */
  map<T>(items: Handle, action: (item: Handle) => T): T[] {
    const results: T[] = [];
    const rest = this.field(items);
    for (; this.tag(rest) !== undefined; this.store(this.address(rest), this.load(this.raw(rest) + 4))) {
      results.push(this.scope(() => action(this.field(rest, 0))));
    }
    return results;
  }

  private load(address: number): number {
    return this.machine.memory.readUInt32LE(address);
  }

  private store(address: number, word: number): void {
    this.machine.memory.writeUInt32LE(word >>> 0, address);
  }

  private address({ slot }: Handle): number {
    return this.bindings.roots + 4 * (rootsRecord.size + slot);
  }

  private raw(handle: Handle): number {
    return this.load(this.address(handle));
  }

  private hold(raw: number): Handle {
    if (this.used === slotCount) throw new RangeError('too many OCaml values are held');
    const handle = { slot: this.used };
    this.store(this.address(handle), raw);
    this.use(this.used + 1);
    return handle;
  }

  private use(count: number): void {
    this.used = count;
    this.store(this.bindings.roots + 4 * rootsRecord.items, count);
  }

  /** Does what `CAMLlocalN` does in C, for good. */
  private registerRoots(): number {
    const roots = this.machine.call('calloc', rootsRecord.size + slotCount + mostArguments, 4);
    this.store(roots + 4 * rootsRecord.tables, 1);
    this.store(roots + 4 * rootsRecord.firstTable, roots + 4 * rootsRecord.size);
    // The fields of Caml_state are eight bytes apart on every platform.
    this.store(this.load(this.machine.addressOf('Caml_state')) + 8 * localRootsField, roots);
    return roots;
  }

  /** The SYMB section is a marshalled balanced tree from module names to their places. */
  private readSymbols(bytecode: Buffer, modules: Map<string, number>): void {
    const section = bytecodeSection(bytecode, 'SYMB');
    const copy = this.machine.call('malloc', section.length);
    this.machine.memory.set(section, copy);
    const trees = [this.field(this.hold(this.machine.call('caml_input_value_from_malloc', copy, 0)), 1)];
    for (const tree of trees) {
      if (this.tag(tree) === undefined) continue;
      modules.set(this.string(this.field(tree, 1, 0)), this.int(tree, 2));
      trees.push(this.field(tree, 0), this.field(tree, 3));
    }
  }
}

/** An executable ends with its sections, a name and a size for each, their number and a magic word of 12 bytes. */
function bytecodeSection(bytecode: Buffer, name: string): Buffer {
  const trailer = bytecode.length - 16;
  let end = trailer - 8 * bytecode.readUInt32BE(trailer);
  for (let entry = trailer - 8; ; entry -= 8) {
    const start = end - bytecode.readUInt32BE(entry + 4);
    if (bytecode.toString('latin1', entry, entry + 4) === name) return bytecode.subarray(start, end);
    end = start;
  }
}
