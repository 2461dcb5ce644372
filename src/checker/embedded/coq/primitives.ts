// Coq's C primitives that jsCoq's build leaves out or gets wrong.
import type { CFunction } from '../runtime/binary.js';
import type { Machine } from '../runtime/machine.js';
import { zarithPrimitives } from './zarith.js';

const ocamlFalse = 1;

/** Coq reached its virtual machine, of which this build has only stubs: what they return means nothing. */
export class NoVirtualMachine extends Error {}

export function primitives(machine: Machine): Record<string, CFunction> {
  const refuse = (): never => {
    throw new NoVirtualMachine();
  };
  return {
    ...floatOperations(machine),
    ...zarithPrimitives(machine),
    // A primitive with more than five arguments takes an array and its length.
    coq_interprete_byte: withArity(2, refuse),
    // jsCoq's hooks for a browser.
    coq_vm_trap: withArity(1, refuse),
    interrupt_pending: withArity(1, () => ocamlFalse),
    wacoq_emit: withArity(1, () => ocamlFalse),
  };
}

const withArity = (value: number, action: () => number): CFunction =>
  Object.defineProperty(() => action(), 'length', { value });

/** The build has only addition. JavaScript's numbers are the same IEEE 754 doubles, rounded the same way. */
function floatOperations(machine: Machine): Record<string, CFunction> {
  const read = (value: number) => machine.memory.readDoubleLE(value >>> 0);
  const box = (number: number) => machine.call('caml_copy_double', number);
  return {
    coq_fsub_byte: (x, y) => box(read(x) - read(y)),
    coq_fmul_byte: (x, y) => box(read(x) * read(y)),
    coq_fdiv_byte: (x, y) => box(read(x) / read(y)),
    coq_fsqrt_byte: (x) => box(Math.sqrt(read(x))),
    coq_next_up_byte: (x) => box(machine.callFloat('nextafter', read(x), Infinity)),
    coq_next_down_byte: (x) => box(machine.callFloat('nextafter', read(x), -Infinity)),
  };
}
