import { statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { realPath } from '../../project/folders.js';
import { UsageError } from '../../source/diagnostic.js';
import { writeAtomically, writing } from '../../source/write.js';

/** Also through a symbolic or a hard link, and on a file system that ignores case. */
export function refuseOverwriting(inputs: readonly string[], output: string): void {
  const statsOf = (path: string) => statSync(resolve(path), { bigint: true, throwIfNoEntry: false });
  const target = writing(output, () => statsOf(output));
  const input = target && inputs.find((path) => statsOf(path)?.ino === target.ino && statsOf(path)?.dev === target.dev);
  if (input) throw new UsageError(`The output ${output} would overwrite the input ${input}. Choose another with -o.`);
}

/** A link is written through, and a device such as /dev/stdout is not replaced. */
export function writeDocument(path: string, content: Buffer): void {
  const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  if (isSpecial) writing(path, () => writeFileSync(path, content));
  else writeAtomically(realPath(path), content);
}
