import { randomBytes } from 'node:crypto';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isFolder, realPath } from '../../project/folders.js';
import { InputError, UsageError } from '../../source/diagnostic.js';
import { orUndefined } from '../../source/read.js';
import { inFolder, writing, type OutputFile } from '../../source/write.js';

const statsOf = (path: string) => statSync(resolve(path), { bigint: true, throwIfNoEntry: false });

/** Also through a symbolic or a hard link, and on a file system that ignores case. */
export function refuseOverwriting(inputs: readonly string[], output: string): void {
  const target = writing(output, () => statsOf(output));
  const isTarget = (path: string): boolean => {
    const stats = orUndefined(() => statsOf(path));
    return stats?.ino === target!.ino && stats.dev === target!.dev;
  };
  const input = target && inputs.find(isTarget);
  if (input) throw new UsageError(`The output ${output} would overwrite the input ${input}. Choose another with -o.`);
}

/**
 * No file is replaced until all have been written beside their places. A link is written through, and a device such
 * as /dev/stdout is not replaced.
 */
export function writeDocuments(files: readonly OutputFile[]): void {
  const mark = randomBytes(6).toString('hex');
  const planned = files.map(({ path, content }) => {
    if (isFolder(path)) throw new InputError(`Cannot write ${path}: it is a folder.`);
    const isDevice = writing(path, () => statsOf(path))?.isFile() === false;
    return { path, content, temporary: isDevice ? undefined : `${realPath(path)}.${mark}.tmp` };
  });
  try {
    for (const { path, content, temporary } of planned)
      if (temporary) writing(path, () => inFolder(temporary, () => writeFileSync(temporary, content)));
    for (const { path, content, temporary } of planned)
      writing(path, () => (temporary ? renameSync(temporary, realPath(path)) : writeFileSync(path, content)));
  } finally {
    for (const { temporary } of planned) if (temporary) orUndefined(() => rmSync(temporary, { force: true }));
  }
}
