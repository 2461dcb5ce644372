import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { realPath } from '../../project/folders.js';
import { UsageError } from '../../source/diagnostic.js';
import { writing, type OutputFile } from '../../source/write.js';
import type { Destination, Marks } from '../../store/output.js';

/** A folder as coqdoc treats it: any file is overwritten, and none is deleted. But the call's own inputs are safe. */
export class PlainFolder implements Destination {
  readonly written = new Set<string>();
  readonly #inputs: ReadonlySet<string>;

  constructor(
    private readonly folder: string,
    inputs: readonly string[],
  ) {
    this.#inputs = new Set(inputs.map(realPath));
  }

  expect(paths: readonly string[]): void {
    const clash = paths.map((path) => join(this.folder, path)).find((path) => this.#inputs.has(realPath(path)));
    if (clash)
      throw new UsageError(`The output would overwrite the input ${clash}. Choose another place with -o or -d.`);
  }

  write(files: readonly OutputFile[]): Marks {
    this.expect(files.map(({ path }) => path));
    for (const { path, content } of files) {
      const place = join(this.folder, path);
      writing(place, () => {
        mkdirSync(dirname(place), { recursive: true });
        writeFileSync(place, content);
      });
      this.written.add(place);
    }
    return Object.fromEntries(files.map(({ path }) => [path, '']));
  }

  holds(): boolean {
    return false;
  }

  finish(): void {}
}
