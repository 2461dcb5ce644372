// Reads the summary of a compiled library. A .vo has a header that ends with the position of a table of its segments:
// a count, and each one's name, position, size and MD5. The summary is an OCaml value: the library's name, then the
// names and digests of those that it requires.
import { statSync } from 'node:fs';
import { orUndefined, readRange } from '../source/read.js';

export interface VoSummary {
  /** Differs whenever the content does. */
  digests: string;
  /** Full logical names. */
  requires: string[];
}

const headerBytes = 16;
const marshalHeaderBytes = 20;
const mostBytes = 1 << 24;

/** Undefined if the file is missing, damaged or in an unknown format. It reads a few kilobytes of it. */
export function readVoSummary(path: string): VoSummary | undefined {
  return orUndefined(() => {
    const header = readRange(path, 0, headerBytes);
    const tableStart = Number(header.readBigInt64BE(8));
    const size = statSync(path).size - tableStart;
    if (header.toString('latin1', 0, 4) !== 'Coq!' || size > mostBytes) return undefined;
    const table = readRange(path, tableStart, size);
    const at = table.indexOf('summary') + 'summary'.length;
    const length = Math.min(Number(table.readBigInt64BE(at + 8)), mostBytes);
    const summary = readRange(path, Number(table.readBigInt64BE(at)), length);
    const [, required] = unmarshal(summary.subarray(marshalHeaderBytes)) as [Value, Value[][]];
    return { digests: table.toString('base64'), requires: required.map(([name]) => logicalName(name!)) };
  });
}

/** A block is the array of its fields. */
type Value = number | string | Value[];

/** It is a linked list, from the last part to the first. */
function logicalName(list: Value): string {
  const parts: Value[] = [];
  for (let rest = list; Array.isArray(rest); rest = rest[1]!) parts.unshift(rest[0]!);
  return parts.join('.');
}

/** OCaml's `Marshal` format, as far as a summary uses it. Throws at anything else. */
function unmarshal(bytes: Buffer): Value {
  const shared: Value[] = [];
  let at = 0;
  const number = (size: number): number => bytes.readUIntBE((at += size) - size, size);
  const string = (size: number): string => {
    shared.push(bytes.toString('utf8', at, (at += size)));
    return shared.at(-1) as string;
  };
  const block = (size: number): Value[] => {
    const fields: Value[] = [];
    if (size > 0) shared.push(fields);
    while (fields.length < size) fields.push(value());
    return fields;
  };
  function value(): Value {
    const code = number(1);
    if (code >= 0x80) return block((code >> 4) & 7);
    if (code >= 0x40) return code & 0x3f;
    if (code >= 0x20) return string(code & 0x1f);
    if (code <= 2) return number(1 << code);
    if (code >= 4 && code <= 6) return shared[shared.length - number(1 << (code - 4))]!;
    if (code === 8) return block(number(4) >>> 10);
    if (code === 9 || code === 10) return string(number(code === 9 ? 1 : 4));
    throw new RangeError(`Unknown code ${code}.`);
  }
  return value();
}
