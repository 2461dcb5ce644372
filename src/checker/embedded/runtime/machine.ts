// Links OCaml's interpreter with its shared objects. All of the running program's state is in one memory, so a copy
// of that memory is a snapshot.
import { readFileSync } from 'node:fs';
import type { Installation } from '../installation.js';
import { type CFunction, exportStackPointer, sharedObjectNeeds, toWasmFunction } from './binary.js';
import { errno, type System, systemCalls } from './wasi.js';

const pageBytes = 1 << 16;
/** The interpreter is linked with a C stack of 64 kB, which one buffer of the Unix library fills. */
const stackBytes = 1 << 20;
/** More than the interpreter's own functions take. */
const interpreterEntries = 1024;

/** C functions that are absent here and whose callers go on after a 0. Any other absent one fails with ENOSYS. */
const harmless = /^(sigaction|sigprocmask|fcntl|lockf|issetugid|get(p|pp|e?u|e?g)id|get(pw|gr)\w+|gmtime|localtime)$/;

export interface Program {
  interpreter: WebAssembly.Module;
  sharedObjects: WebAssembly.Module[];
}

export function compileProgram({ interpreter, sharedObjects }: Installation): Program {
  return {
    interpreter: new WebAssembly.Module(exportStackPointer(readFileSync(interpreter))),
    sharedObjects: sharedObjects.map((path) => new WebAssembly.Module(readFileSync(path))),
  };
}

/** OCaml primitives written in JavaScript. They take the place of any others of the same name. */
export type Primitives = (machine: Machine) => Record<string, CFunction>;

class LongJump {
  constructor(
    readonly buffer: number,
    readonly value: number,
  ) {}
}

export class Machine {
  private readonly table = new WebAssembly.Table({ initial: interpreterEntries, element: 'anyfunc' });
  private readonly exports: WebAssembly.Exports;
  /** The functions and variables of the interpreter and the shared objects, by name. */
  private readonly functions = new Map<string, CFunction>();
  private readonly addresses = new Map<string, number>();
  private readonly relocations: (() => void)[] = [];
  private view = Buffer.alloc(0);

  /** The layout of memory and of the function table is the same every time, as a snapshot needs. */
  constructor(program: Program, system: System, primitives: Primitives, snapshot?: Uint8Array) {
    const wasi = systemCalls(system, () => this.memory);
    this.exports = this.instantiate(program.interpreter, 0, { ...wasi, ...this.controlFunctions() });
    this.stackPointer.value = this.reserve(stackBytes) + stackBytes;
    for (const module of program.sharedObjects) this.link(module);
    for (const [name, action] of Object.entries(primitives(this))) this.functions.set(name, toWasmFunction(action));
    for (const [name, action] of this.functions) this.addresses.set(name, this.table.grow(1, action));
    for (const relocate of this.relocations) relocate();
    if (snapshot) {
      (this.exports.memory as WebAssembly.Memory).grow((snapshot.length - this.memory.length) / pageBytes);
      this.memory.set(snapshot);
    } else this.call('__wasm_call_ctors');
  }

  /** Valid until the next call into the program, which may grow it. */
  get memory(): Buffer {
    if (this.view.length === 0) this.view = Buffer.from((this.exports.memory as WebAssembly.Memory).buffer);
    return this.view;
  }

  /** Calls a C function. Its result is taken as unsigned. */
  call(name: string, ...args: number[]): number {
    return this.functions.get(name)!(...args) >>> 0;
  }

  /** Calls a C function whose result is a `double`. */
  callFloat(name: string, ...args: number[]): number {
    return this.functions.get(name)!(...args);
  }

  addressOf(name: string): number {
    return this.addresses.get(name)!;
  }

  readString(address: number): string {
    const bytes = this.memory.subarray(address >>> 0);
    return bytes.toString('utf8', 0, bytes.indexOf(0));
  }

  /** A C string, from `malloc`. */
  allocateString(text: string): number {
    const address = this.call('malloc', Buffer.byteLength(text) + 1);
    this.memory.write(`${text}\0`, address);
    return address;
  }

  private get stackPointer(): WebAssembly.Global {
    return this.exports.__stack_pointer as WebAssembly.Global;
  }

  /** The address of zeroed memory that is aligned for any type. */
  private reserve(bytes: number): number {
    return this.call('calloc', bytes, 1);
  }

  private instantiate(module: WebAssembly.Module, base: number, given: Record<string, unknown>): WebAssembly.Exports {
    const imports: Record<string, Record<string, unknown>> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      (imports[from] ??= {})[name] = from.startsWith('GOT.')
        ? this.addressCell(name)
        : (given[name] ?? this.functions.get(name) ?? this.fallback(from, name));
    }
    const { exports } = new WebAssembly.Instance(module, imports as WebAssembly.Imports);
    for (const [name, exported] of Object.entries(exports)) {
      if (this.functions.has(name) || this.addresses.has(name)) continue;
      if (exported instanceof WebAssembly.Global) this.addresses.set(name, base + (exported.value as number));
      else if (typeof exported === 'function') this.functions.set(name, exported as CFunction);
    }
    return exports;
  }

  private link(module: WebAssembly.Module): void {
    const { bytes, entries } = sharedObjectNeeds(module);
    const base = this.reserve(bytes);
    const exports = this.instantiate(module, base, {
      memory: this.exports.memory,
      __stack_pointer: this.stackPointer,
      __memory_base: base,
      __table_base: this.table.grow(entries),
    });
    this.relocations.push(exports.__wasm_call_ctors as () => void);
  }

  /** A shared object finds a function or variable through a cell that holds its address, once that is known. */
  private addressCell(name: string): WebAssembly.Global {
    const cell = new WebAssembly.Global({ value: 'i32', mutable: true });
    this.relocations.push(() => (cell.value = this.addresses.get(name) ?? 0));
    return cell;
  }

  private fallback(from: string, name: string): unknown {
    if (name === '__indirect_function_table') return this.table;
    if (from.startsWith('wasi_')) return () => errno.unsupported;
    if (harmless.test(name)) return () => 0;
    return () => {
      this.memory.writeUInt32LE(errno.unsupported, this.addressOf('errno'));
      return -1;
    };
  }

  /** What the interpreter leaves to its host: finding primitives, and the jump by which C raises an exception. */
  private controlFunctions(): Record<string, CFunction> {
    return {
      dlopen: () => 1,
      dlsym: (_handle, name) => this.addresses.get(this.readString(name)) ?? 0,
      siglongjmp: (buffer, value) => {
        throw new LongJump(buffer, value);
      },
      // `block` is a C closure of the code after `setjmp`; its fourth word is the function.
      __control_setjmp: (buffer, block) => {
        this.memory.writeUInt32LE(0, buffer);
        const body = this.table.get(this.memory.readUInt32LE(block + 12)) as CFunction;
        const stackTop = this.stackPointer.value as number;
        for (let value = 0; ;) {
          try {
            return body(block, value);
          } catch (thrown) {
            if (!(thrown instanceof LongJump) || thrown.buffer !== buffer) throw thrown;
            this.stackPointer.value = stackTop;
            value = thrown.value;
          }
        }
      },
    };
  }
}
