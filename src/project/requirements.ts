import { readSource, type Source, type Span } from '../source/source.js';
import { parseImport } from '../syntax/imports.js';
import { argumentsOf, parseFile, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { stringValue, type Word } from '../syntax/words.js';
import { fileFlags, flagTable } from './coqc-flags.js';
import type { LibraryName } from './names.js';

type Wanted =
  | { kind: 'require'; from?: string; name: string; exports: 'Import' | 'Export' | undefined }
  /** `Load`: the name of a source file, with or without `.v`. */
  | { kind: 'load'; name: string }
  /** `Declare ML Module`. */
  | { kind: 'plugin'; name: string }
  /** `From A Extra Dependency "name"`: any file, in the folder of `A`. */
  | { kind: 'extra'; from: string; name: string };

/** Something outside a file that one of its sentences needs. `span` is that of the name. */
export type Requirement = Wanted & { span: Span; sentence: Sentence };

const keywords = new Set(['Require', 'From', 'Load', 'Declare ML Module']);

/** In the file's order. What stands under `Fail` is expected not to be there, and is left out unless `failing` asks. */
export function findRequirements(file: ParsedFile, { failing = false } = {}): Requirement[] {
  return file.sentences.flatMap((sentence) => {
    const { command } = sentence;
    if (!keywords.has(command.keyword) || (!failing && command.controls.includes('Fail'))) return [];
    return wantedBy(command.keyword, argumentsOf(file, sentence)).map(([wanted, { start, end }]) => ({
      span: { start, end },
      sentence,
      ...wanted,
    }));
  });
}

/** For a file that is not parsed yet. It parses only as far as a requirement can stand, which is seldom far. */
export function scanRequirements(source: Source): Requirement[] {
  const { text } = source;
  let last = -1;
  for (const match of text.matchAll(/\b(?:Require|Load|Dependency|ML)\b/g)) last = match.index;
  if (last < 0) return [];
  for (let margin = 400; ; margin *= 8) {
    const head = parseFile({ ...source, text: text.slice(0, last + margin) });
    // The final sentence of the head may be cut, so it has to start after the last keyword.
    if (last + margin >= text.length || (head.sentences.at(-1)?.start ?? 0) > last) return findRequirements(head);
  }
}

/** The libraries that the file at `path` requires, itself or through the files that `findLoaded` finds for `Load`. */
export function requiredBy(path: string, findLoaded?: (name: string) => string | undefined): LibraryName[] {
  const names: LibraryName[] = [];
  const paths = new Set([path]);
  for (const file of paths) {
    for (const requirement of scanIfReadable(file)) {
      if (requirement.kind === 'require') names.push(requirement);
      if (requirement.kind === 'load') paths.add(findLoaded?.(requirement.name) ?? path);
    }
  }
  return names;
}

/** The flags that stand for a `Require`. Those that end in `from` take the prefix first. */
export const requiringFlags = flagTable(
  '',
  '-require -load-vernac-object -require-import -ri -require-export -re',
  '-rfrom -require-from -require-import-from -rifrom -require-export-from -refrom',
);

/** The libraries that coqc's flags require. `at` is the index of the flag. */
export function requiredByFlags(flags: readonly string[]): (LibraryName & { at: number })[] {
  return flags.flatMap((flag, at) => {
    const count = requiringFlags.get(flag);
    const name = count && flags[at + count];
    return name ? { at, from: count === 2 ? flags[at + 1] : undefined, name } : [];
  });
}

/** The files that coqc's flags load. */
export function loadedByFlags(flags: readonly string[]): string[] {
  return flags.filter((_, at) => fileFlags.has(flags[at - 1] ?? ''));
}

function scanIfReadable(path: string): Requirement[] {
  try {
    return scanRequirements(readSource(path));
  } catch {
    // Whoever reads the file for its content reports why that fails.
    return [];
  }
}

function wantedBy(keyword: string, words: readonly Word[]): [Wanted, Word][] {
  if (keyword === 'Declare ML Module') {
    return words.filter(({ kind }) => kind === 'string').map((word) => [{ kind: 'plugin', name: nameIn(word) }, word]);
  }
  if (keyword === 'Load') {
    const word = words.at(-1);
    const isLoad = words.length === 1 || (words.length === 2 && words[0]!.text === 'Verbose');
    return isLoad && (word?.kind === 'name' || word?.kind === 'string')
      ? [[{ kind: 'load', name: nameIn(word) }, word]]
      : [];
  }
  const command = parseImport(keyword, words);
  if (command) {
    const { from, verb: exports, modules } = command;
    return modules.map(({ name }) => [{ kind: 'require', ...(from && { from }), name: name.text, exports }, name]);
  }
  const [from, verb, noun, file] = words;
  if (from?.kind !== 'name') return [];
  const isExtra = verb?.text === 'Extra' && noun?.text === 'Dependency' && file?.kind === 'string';
  return isExtra ? [[{ kind: 'extra', from: from.text, name: nameIn(file) }, file]] : [];
}

const nameIn = (word: Word): string => (word.kind === 'string' ? stringValue(word) : word.text);
