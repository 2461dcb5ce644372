import type { Machine } from './machine.js';

/** Blocks with this tag or a higher one hold bytes, not values. */
const firstRawTag = 251;
const emptyList = 1;

/**
 * The same marshalled OCaml value, with all equal parts shared. The result depends on the value alone, whereas
 * marshalling records which parts happened to be one in memory.
 */
export function withFullSharing(machine: Machine, marshalled: Uint8Array): Buffer {
  const input = machine.call('malloc', marshalled.length);
  const results = machine.call('malloc', 8);
  machine.memory.set(marshalled, input);
  const value = machine.call('caml_input_value_from_malloc', input, 0);
  // Nothing from here on allocates in OCaml's heap, so nothing moves.
  shareEqualParts(machine.memory, value);
  machine.call('caml_output_value_to_malloc', value, emptyList, results, results + 4);
  const { memory } = machine;
  const start = memory.readUInt32LE(results);
  return Buffer.from(memory.subarray(start, start + memory.readUInt32LE(results + 4)));
}

function shareEqualParts(memory: Buffer, root: number): void {
  const words = new Uint32Array(memory.buffer);
  const byContent = new Map<string, number>();
  /** From a block to the first one like it; 0 while its fields are being visited. */
  const representatives = new Map<number, number>();
  const pending = root & 1 ? [] : [root];
  while (pending.length > 0) {
    const block = pending.at(-1)!;
    const header = words[block / 4 - 1]!;
    const [tag, size] = [header & 255, header >>> 10];
    const fields = words.subarray(block / 4, block / 4 + (tag < firstRawTag ? size : 0));
    if (!representatives.has(block)) {
      representatives.set(block, 0);
      for (const field of fields) if (!(field & 1) && !representatives.has(field)) pending.push(field);
      continue;
    }
    pending.pop();
    if (representatives.get(block)) continue;
    fields.set(fields.map((field) => representatives.get(field) || field));
    const content = String.fromCharCode(tag) + memory.toString('latin1', block, block + 4 * size);
    if (!byContent.has(content)) byContent.set(content, block);
    representatives.set(block, byContent.get(content)!);
  }
}
