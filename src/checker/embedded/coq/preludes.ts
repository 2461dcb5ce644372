// Booting Coq and loading its prelude is most of a short run, and no project has a part in it. So Coq's memory at that
// point is kept on disk.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { orUndefined } from '../../../source/read.js';
import { writeAtomically } from '../../../source/write.js';
import { createSystem, type Image, resume } from './boot.js';
import { Document, type DocumentOptions } from './document.js';
import { takeSnapshot, type Snapshot } from './snapshots.js';

const extension = '.snapshot';
const mostKept = 4;
const digestBytes = 20;

const digestOf = (data: string | Uint8Array): Buffer => createHash('sha1').update(data).digest();

/** One file for each set of flags. A file that is damaged, or a folder that cannot be written, only costs time. */
export class Preludes {
  /** `build` must change whenever the code that has laid out the memory does. */
  constructor(
    private readonly image: Image,
    private readonly folder: string,
    private readonly build: string,
  ) {}

  /** Undefined if Coq does not start with these flags. */
  get(options: DocumentOptions): Snapshot | undefined {
    const path = join(this.folder, digestOf(JSON.stringify([this.build, options.args])).toString('hex') + extension);
    const stored = orUndefined(() => this.read(path));
    if (stored) return stored;
    const made = orUndefined(() => this.make(options));
    if (made) orUndefined(() => this.write(path, made));
    return made;
  }

  private make(options: DocumentOptions): Snapshot {
    const system = createSystem(this.image.installed);
    return takeSnapshot(new Document(resume(this.image, system), system, options));
  }

  private read(path: string): Snapshot | undefined {
    const content = readFileSync(path);
    const data = content.subarray(digestBytes);
    if (!digestOf(data).equals(content.subarray(0, digestBytes))) return undefined;
    orUndefined(() => utimesSync(path, new Date(), new Date()));
    return deserialize(data) as Snapshot;
  }

  private write(path: string, snapshot: Snapshot): void {
    const data = serialize(snapshot);
    writeAtomically(path, Buffer.concat([digestOf(data), data]));
    // The temporary file of a killed run goes the same way.
    const byLastUse = readdirSync(this.folder)
      .filter((name) => name.includes(extension))
      .map((name) => join(this.folder, name))
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    for (const older of byLastUse.slice(mostKept)) rmSync(older, { force: true });
  }
}
