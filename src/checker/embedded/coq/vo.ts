import { createHash } from 'node:crypto';
import type { Machine } from '../runtime/machine.js';
import { withFullSharing } from '../runtime/sharing.js';

const headerBytes = 16;
const digestBytes = 16;

/**
 * The same library, in bytes that depend only on its content. Coq's own also depend on when the garbage collector ran,
 * and so on whether goals were printed; and Coq refuses a library whose dependency has changed by a byte.
 *
 * A .vo has a header that ends with the position of a table; then segments, each a marshalled value and its MD5; then
 * the table: a count, and each segment's name, position, size and MD5.
 */
export function canonicalVo(machine: Machine, vo: Buffer): Uint8Array {
  const header = Buffer.from(vo.subarray(0, headerBytes));
  const table = Buffer.from(vo.subarray(Number(header.readBigInt64BE(8))));
  const segments: Buffer[] = [];
  let position = headerBytes;
  for (let at = 4; at < table.length; at += 16 + digestBytes) {
    at += 4 + table.readUInt32BE(at);
    const start = Number(table.readBigInt64BE(at));
    const segment = withFullSharing(machine, vo.subarray(start, start + Number(table.readBigInt64BE(at + 8))));
    const digest = createHash('md5').update(segment).digest();
    table.writeBigInt64BE(BigInt(position), at);
    table.writeBigInt64BE(BigInt(segment.length), at + 8);
    table.set(digest, at + 16);
    segments.push(segment, digest);
    position += segment.length + digestBytes;
  }
  header.writeBigInt64BE(BigInt(position), 8);
  return Buffer.concat([header, ...segments, table]);
}
