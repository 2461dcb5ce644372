// The little of WebAssembly's binary format that linking needs.

const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const sections = { type: 1, import: 2, export: 7 };
const kinds = { function: 0, global: 3 };
const i32 = 0x7f;

/** Reads unsigned LEB128 numbers, from `at` on. */
function numberReader(bytes: Uint8Array, at = 0) {
  const reader = {
    at,
    next(): number {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes[reader.at++]!;
        value += (byte & 127) * scale;
        if (byte < 128) return value;
      }
    },
  };
  return reader;
}

const encodeNumber = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...encodeNumber(value >>> 7)];
const withLength = (bytes: number[]): number[] => [...encodeNumber(bytes.length), ...bytes];
const encodeName = (name: string): number[] => withLength([...Buffer.from(name)]);

/** The same program, with its first global, the pointer of the C stack, exported as `__stack_pointer`. */
export function exportStackPointer(program: Uint8Array): Uint8Array<ArrayBuffer> {
  const reader = numberReader(program, header.length);
  while (reader.next() !== sections.export) {
    const size = reader.next();
    reader.at += size;
  }
  const start = reader.at;
  const end = reader.next() + reader.at;
  const count = encodeNumber(reader.next() + 1);
  const exports = [...count, ...encodeName('__stack_pointer'), kinds.global, 0, ...program.subarray(reader.at, end)];
  return Buffer.concat([program.subarray(0, start), Buffer.from(withLength(exports)), program.subarray(end)]);
}

/** How many bytes of memory and entries of the function table a shared object asks for. */
export function sharedObjectNeeds(module: WebAssembly.Module): { bytes: number; entries: number } {
  const reader = numberReader(new Uint8Array(WebAssembly.Module.customSections(module, 'dylink')[0]!));
  const bytes = reader.next();
  reader.next(); // Their alignment.
  return { bytes, entries: reader.next() };
}

export type CFunction = (...args: number[]) => number;

/** A table holds only WebAssembly functions. This makes one, with as many parameters as `action` declares. */
export function toWasmFunction(action: CFunction): CFunction {
  const module = new WebAssembly.Module(
    Uint8Array.from([
      ...header,
      sections.type,
      ...withLength([1, 0x60, ...withLength(Array<number>(action.length).fill(i32)), 1, i32]),
      sections.import,
      ...withLength([1, ...encodeName('host'), ...encodeName('action'), kinds.function, 0]),
      sections.export,
      ...withLength([1, ...encodeName('action'), kinds.function, 0]),
    ]),
  );
  return new WebAssembly.Instance(module, { host: { action } }).exports.action as CFunction;
}
