// The commands that take another file in, and where TeX finds that.
import { spawnSync } from 'node:child_process';
import { dirname, extname, isAbsolute, join, posix } from 'node:path';
import { isFile } from '../../../project/folders.js';
import type { Span } from '../../../source/source.js';
import type { Inclusion } from '../../example.js';
import { wovenName } from '../../parts.js';
import { argumentAt, argumentsAt } from './arguments.js';

export const inputCommand =
  /^(?:input|include|subfile(?:include)?|InputIfFileExists|(?:sub)?(?:import|(?:input|include)from))$/;

export interface Input extends Span {
  command: string;
  /** The file's name as it is written. */
  name: Span & { text: string };
  /** The first argument of `\import`. */
  folder?: string | undefined;
}

/** The command, which starts at `start` and whose name ends at `at`, with its arguments. */
export function inputAt(text: string, command: string, start: number, at: number): Input | undefined {
  if (/import|from/.test(command)) {
    const { values, after } = argumentsAt(text, text[at] === '*' ? at + 1 : at, 'mm');
    return values[1] && { command, start, end: after, name: values[1], folder: values[0]?.text };
  }
  const braced = argumentAt(text, at);
  if (braced) return { command, start, end: braced.after, name: braced };
  const [, blanks, name] = /^([ \t]+)([^\s\\{}%]+)/.exec(text.slice(at, at + 500)) ?? [];
  if (command !== 'input' || !name) return undefined;
  const end = at + blanks!.length + name.length;
  return { command, start, end, name: { start: end - name.length, end, text: name } };
}

export function findInput(name: string, folders: readonly string[]): string | undefined {
  const paths = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
  return paths.flatMap((path) => (path.endsWith('.tex') ? [path] : [`${path}.tex`, path])).find(isFile);
}

/** Where TeX's own search path has the file; null if it has not, and undefined if there is no TeX to ask. */
export function findInstalled(name: string, folder: string): string | null | undefined {
  const { error, stdout } = spawnSync('kpsewhich', ['--', name], { cwd: folder, encoding: 'utf8', timeout: 20_000 });
  const path = stdout?.trim();
  return error ? undefined : path ? (isAbsolute(path) ? path : join(folder, path)) : null;
}

/** What a run of TeX makes, or a run of weave on a file by itself. */
export function isGenerated(name: string, folders: readonly string[]): boolean {
  const source = name.replace(/\.v(?:\.tex)?$/, '.tex');
  return (
    /\.(?:aux|bbl|gls|ind|lo[ft]|toc)$/.test(name) || (source !== name && findInput(source, folders) !== undefined)
  );
}

/** The folders above that of a file which is only a part of a paper, since any may be the one in which TeX runs. */
export const foldersAbove = (path: string): string[] => ['..', '../..'].map((up) => join(dirname(path), up));

/** `name` is the file's with its macros expanded, and `path` is where it was found. */
export function inclusionEdits(
  { command, name: span }: Input,
  name: string,
  path: string,
): Pick<Inclusion, 'renaming' | 'inline'> {
  const whole = name.endsWith(extname(path)) ? name : name + extname(path);
  const woven = wovenName(posix.normalize(whole), '.tex');
  const isChapter = /include/.test(command);
  const quoted = span.text.includes('"') ? `"${woven}"` : woven;
  return {
    renaming: { start: span.start, end: span.end, text: isChapter ? woven.replace(/\.tex$/, '') : quoted },
    inline(text) {
      const body = /\\begin\{document\}([^]*)\\end\{document\}/.exec(text)?.[1];
      const read = (command.startsWith('subfile') && body !== undefined ? body : text).replace(
        /^[ \t]*\\endinput\b[^]*/m,
        '',
      );
      const ended = `${read.replace(/\n?$/, '\n')}\\relax{}`;
      if (command === 'InputIfFileExists') return `${ended}\\csname @firstoftwo\\endcsname`;
      return isChapter ? `\\clearpage\n${ended}\\clearpage{}` : ended;
    },
  };
}
