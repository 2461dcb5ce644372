// The file system that Coq sees. It is a tree in memory: nothing written to it reaches the disk.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { orUndefined } from '../../../source/read.js';

export type Entry = File | Folder;

export class File {
  private loaded?: Buffer;
  private written?: { store: Buffer; size: number };

  /** With `load`, the file is read-only and its content is fetched on first need. */
  constructor(private readonly load?: () => Buffer) {}

  get writable(): boolean {
    return !this.load;
  }

  get content(): Buffer {
    if (this.load) return (this.loaded ??= this.load());
    return this.written?.store.subarray(0, this.written.size) ?? Buffer.alloc(0);
  }

  write(bytes: Uint8Array, position: number): void {
    const file = (this.written ??= { store: Buffer.alloc(0), size: 0 });
    file.size = Math.max(file.size, position + bytes.length);
    if (file.size > file.store.length) file.store = Buffer.concat([file.store], 2 * file.size);
    file.store.set(bytes, position);
  }

  truncate(): void {
    this.written = undefined;
  }
}

export class Folder {
  private listed?: Map<string, Entry>;

  /** With `list`, the entries are found on first need. */
  constructor(
    readonly writable = false,
    private readonly list: () => Iterable<[string, Entry]> = () => [],
  ) {}

  get entries(): Map<string, Entry> {
    return (this.listed ??= new Map(this.list()));
  }

  find(path: string): Entry | undefined {
    return pathParts(path).reduce<Entry | undefined>(
      (entry, name) => (entry instanceof Folder ? entry.entries.get(name) : undefined),
      this,
    );
  }

  /** Makes the folders on the way, read-only. */
  put(path: string, entry: Entry): void {
    const [name, ...rest] = pathParts(path) as [string, ...string[]];
    if (rest.length === 0) return void this.entries.set(name, entry);
    if (!(this.entries.get(name) instanceof Folder)) this.entries.set(name, new Folder());
    (this.entries.get(name) as Folder).put(rest.join('/'), entry);
  }
}

/** The names along a path. `..` never leads above the start. */
export function pathParts(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

/**
 * A read-only view of a real folder. Only .vo and .v files show their content: of any other, `Extra Dependency` needs
 * to know no more than that it exists.
 */
export function libraryFolder(path: string): Folder {
  const content = (file: string) => (/\.vo?$/.test(file) ? readFileSync(file) : Buffer.alloc(0));
  return mirror(path, false, (file) => new File(() => content(file)));
}

/** A place to write, in memory, that has the subfolders of a real folder, and of its files only Coq's own. */
export function scratchFolder(path: string): Folder {
  return mirror(path, true, (file) => (/\.vo?$/.test(file) ? new File(() => readFileSync(file)) : undefined));
}

/**
 * The order of the entries does not depend on the disk. What cannot be read, or vanishes while another job writes
 * beside it, is absent from the view.
 */
function mirror(
  path: string,
  writable: boolean,
  view: (file: string) => File | undefined,
  above: string[] = [],
): Folder {
  return new Folder(writable, function* (): Generator<[string, Entry]> {
    const real = orUndefined(() => realpathSync(path));
    if (!real || above.includes(real)) return;
    for (const name of orUndefined(() => readdirSync(real).sort()) ?? []) {
      const child = join(real, name);
      const status = orUndefined(() => statSync(child));
      const entry = status?.isDirectory()
        ? mirror(child, writable, view, [...above, real])
        : status?.isFile() && view(child);
      if (entry) yield [name, entry];
    }
  });
}
