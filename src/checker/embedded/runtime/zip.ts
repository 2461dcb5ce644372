import { statSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { readRange } from '../../../source/read.js';
import { File } from './files.js';

/**
 * The members of one of jscoq's zip files. Only the directory at its end is read now, and a member when Coq opens it:
 * most files need a small part of the 40 MB. No zip library at hand does so within one of Coq's system calls: fflate
 * wants the whole archive in memory, and those that seek, such as yauzl, are asynchronous.
 */
export function* zipMembers(path: string): Generator<[string, File]> {
  const trailer = readRange(path, statSync(path).size - 22, 22);
  const directory = readRange(path, trailer.readUInt32LE(16), trailer.readUInt32LE(12));
  for (let at = 0; at < directory.length;) {
    const deflated = directory.readUInt16LE(at + 10) !== 0;
    const size = directory.readUInt32LE(at + 20);
    const start = directory.readUInt32LE(at + 42);
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const load = () => {
      const header = readRange(path, start, 30);
      const bytes = readRange(path, start + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), size);
      return deflated ? inflateRawSync(bytes, { chunkSize: 1 << 18 }) : bytes;
    };
    yield [directory.toString('utf8', at + 46, nameEnd), new File(load)];
    at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
}
