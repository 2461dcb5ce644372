// The system calls of WASI preview 1 that OCaml's runtime makes, on a file system in memory.
// Node's own WASI would hand real folders to the checked code, for writing too.
import { type Entry, File, Folder, pathParts } from './files.js';

export const errno = { ok: 0, access: 2, badDescriptor: 8, exists: 20, isFolder: 31, missing: 44, unsupported: 52 };
const openFlags = { create: 1, folder: 2, exclusive: 4, truncate: 8 };
const appendFlag = 1;
const rightToWrite = 1n << 6n;
const rootDescriptor = 3;

/** What a program can see of the world. */
export interface System {
  root: Folder;
  variables: Record<string, string>;
  output: File;
  errors: File;
  /** The paths that it has looked up, from the root and without `/` before them. */
  visited: Set<string>;
}

/** The program called `exit`. */
export class Exit extends Error {}

interface OpenEntry {
  entry: Entry;
  position: number;
  append?: boolean;
}

const fileType = (entry: Entry): number => (entry instanceof Folder ? 3 : 4);

/** `memory` gives the program's memory as it is at the time. Every path is relative to the root. */
export function systemCalls({ root, variables, output, errors, visited }: System, memory: () => Buffer) {
  const open: (OpenEntry | undefined)[] = [
    { entry: new File(), position: 0 },
    { entry: output, position: 0, append: true },
    { entry: errors, position: 0, append: true },
    { entry: root, position: 0 },
  ];
  const environment = Object.entries(variables).map(([name, value]) => `${name}=${value}\0`);

  const text = (at: number, size: number) => memory().toString('utf8', at >>> 0, (at >>> 0) + size);
  const store32 = (at: number, value: number) => memory().writeUInt32LE(value >>> 0, at >>> 0);
  const store64 = (at: number, value: number | bigint) => memory().writeBigUInt64LE(BigInt(value), at >>> 0);
  const load32 = (at: number) => memory().readUInt32LE(at >>> 0);

  function visit(path: string): Entry | undefined {
    visited.add(pathParts(path).join('/'));
    return root.find(path);
  }

  /** Runs `change` on the folder that holds `path`, if that may be changed. */
  function inParent(path: string, change: (entries: Map<string, Entry>, name: string) => unknown): number {
    const parts = pathParts(path);
    const parent = root.find(parts.slice(0, -1).join('/'));
    if (!(parent instanceof Folder)) return errno.missing;
    if (!parent.writable) return errno.access;
    change(parent.entries, parts.at(-1)!);
    return errno.ok;
  }

  const create = (path: string, entry: Entry) => inParent(path, (entries, name) => entries.set(name, entry));
  const remove = (path: string) =>
    root.find(path) ? inParent(path, (entries, name) => entries.delete(name)) : errno.missing;

  /** Reading and writing both go through a list of buffers and report how many bytes moved. */
  const transfer =
    (move: (file: File, buffer: Buffer, position: number) => number) =>
    (descriptor: number, buffers: number, count: number, result: number): number => {
      const handle = open[descriptor];
      if (!(handle?.entry instanceof File)) return handle ? errno.isFolder : errno.badDescriptor;
      if (handle.append) handle.position = handle.entry.content.length;
      const start = handle.position;
      for (let at = buffers; at < buffers + 8 * count; at += 8) {
        const buffer = memory().subarray(load32(at), load32(at) + load32(at + 4));
        handle.position += move(handle.entry, buffer, handle.position);
      }
      store32(result, handle.position - start);
      return errno.ok;
    };

  return {
    proc_exit(): never {
      throw new Exit();
    },
    environ_sizes_get(count: number, size: number) {
      store32(count, environment.length);
      store32(size, Buffer.byteLength(environment.join('')));
      return errno.ok;
    },
    environ_get(pointers: number, at: number) {
      for (const [index, variable] of environment.entries()) {
        store32(pointers + 4 * index, at);
        at += memory().write(variable, at);
      }
      return errno.ok;
    },
    clock_time_get(clock: number, _precision: bigint, result: number) {
      store64(result, Math.round(((clock === 0 ? performance.timeOrigin : 0) + performance.now()) * 1e6));
      return errno.ok;
    },
    fd_prestat_get(descriptor: number, result: number) {
      if (descriptor !== rootDescriptor) return errno.badDescriptor;
      store32(result, 0);
      store32(result + 4, '/'.length);
      return errno.ok;
    },
    fd_prestat_dir_name(_descriptor: number, result: number) {
      memory().write('/', result);
      return errno.ok;
    },
    fd_fdstat_get(descriptor: number, result: number) {
      const handle = open[descriptor];
      if (!handle) return errno.badDescriptor;
      store64(result, fileType(handle.entry));
      memory().fill(0xff, (result >>> 0) + 8, (result >>> 0) + 24); // Every right.
      return errno.ok;
    },
    fd_close(descriptor: number) {
      if (!open[descriptor]) return errno.badDescriptor;
      open[descriptor] = undefined;
      return errno.ok;
    },
    fd_read: transfer(({ content }, buffer, position) => content.subarray(position).copy(buffer)),
    fd_write: transfer((file, buffer, position) => {
      file.write(buffer, position);
      return buffer.length;
    }),
    fd_seek(descriptor: number, offset: bigint, whence: number, result: number) {
      const handle = open[descriptor];
      if (!(handle?.entry instanceof File)) return errno.badDescriptor;
      handle.position = Math.max(0, [0, handle.position, handle.entry.content.length][whence]! + Number(offset));
      store64(result, handle.position);
      return errno.ok;
    },
    fd_readdir(descriptor: number, buffer: number, size: number, skip: bigint, result: number) {
      const folder = open[descriptor]?.entry;
      if (!(folder instanceof Folder)) return errno.badDescriptor;
      let used = 0;
      for (const [index, [name, entry]] of [...folder.entries].entries()) {
        if (index < skip) continue;
        if (used === size) break;
        const record = Buffer.concat([Buffer.alloc(24), Buffer.from(name)]);
        record.writeUInt32LE(index + 1, 0);
        record.writeUInt32LE(record.length - 24, 16);
        record[20] = fileType(entry);
        used += record.copy(memory(), (buffer >>> 0) + used, 0, size - used);
      }
      store32(result, used);
      return errno.ok;
    },
    path_open(...args: [number, number, number, number, number, bigint, bigint, number, number]) {
      const [, , at, size, flags, rights, , descriptorFlags, result] = args;
      const path = text(at, size);
      let entry = visit(path);
      if (entry && flags & openFlags.exclusive) return errno.exists;
      if (!entry) {
        const failure = flags & openFlags.create ? create(path, (entry = new File())) : errno.missing;
        if (failure || !entry) return failure;
      }
      if (entry instanceof File) {
        if (flags & openFlags.folder) return errno.missing;
        if ((rights & rightToWrite || flags & openFlags.truncate) && !entry.writable) return errno.access;
        if (flags & openFlags.truncate) entry.truncate();
      }
      const descriptor = open.includes(undefined) ? open.indexOf(undefined) : open.length;
      open[descriptor] = { entry, position: 0, append: (descriptorFlags & appendFlag) !== 0 };
      store32(result, descriptor);
      return errno.ok;
    },
    /** Gives the type alone. Coq asks for no more, and a size would load the file. */
    path_filestat_get(_descriptor: number, _flags: number, at: number, size: number, result: number) {
      const entry = visit(text(at, size));
      if (!entry) return errno.missing;
      memory().fill(0, result >>> 0, (result >>> 0) + 64);
      store32(result + 16, fileType(entry));
      return errno.ok;
    },
    path_create_directory: (_descriptor: number, at: number, size: number) =>
      root.find(text(at, size)) ? errno.exists : create(text(at, size), new Folder(true)),
    path_unlink_file: (_descriptor: number, at: number, size: number) => remove(text(at, size)),
  };
}
