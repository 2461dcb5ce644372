// Coq runs in a scratch folder, so that the user's tree stays unwritten. This finds the part of that tree that a script
// names. Only that part is copied for Coq, and all of it counts in the cache key.
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { wordsIn } from '../interfaces/text.js';
import { findFiles, isFile, isFolder, relativePath } from '../project/folders.js';
import { loadedByFlags } from '../project/requirements.js';
import type { Resolver } from '../project/resolve.js';
import type { ProjectFile } from '../project/types.js';
import { limits } from '../source/limits.js';
import { orUndefined } from '../source/read.js';
import type { Span } from '../source/source.js';
import { parseCommand } from '../syntax/command.js';
import { notations } from '../syntax/keywords.js';
import type { ParsedFile } from '../syntax/outline.js';
import { stringValue, type Word } from '../syntax/words.js';

/** All paths are absolute. */
export interface Footprint {
  /** Where coqc would run. */
  start: string;
  /** Those that Coq or a plugin may read. */
  files: Set<string>;
  /** The existing folders that it may enter or write into. */
  folders: Set<string>;
  /** The Coq files among `files`, which Coq loads itself. */
  loaded: ParsedFile[];
}

export interface FootprintContext {
  file: ProjectFile;
  root: string;
  resolver: Resolver;
  parse(path: string): ParsedFile;
}

/** What Coq gets in place of a part of a sentence. */
interface Replacement {
  span: Span;
  text: string;
}

/** A notation has strings too, but none is a path. */
export const mayNamePath = (sentence: string): boolean =>
  /:\{\{|\b(?:Load|Elpi)\b/.test(sentence) ||
  (sentence.includes('"') && !notations.has(parseCommand(wordsIn(sentence), 0).keyword));

/** The words before a string that names something to write, or a folder to write in. */
const beforeOutput = /(?:^| )(?:Redirect|Profile|Extraction|Extraction Output Directory|Cd|Universes.*|Filename)$/;

/** Each sentence's replacements make the paths that it writes to relative, so that they lead into the scratch folder. */
export function findFootprint(
  sentences: readonly string[],
  context: FootprintContext,
): { replacements: Replacement[][]; footprint: Footprint } {
  const walker = new Walker(context);
  for (const path of loadedByFlags(context.file.flags)) walker.load(path);
  return { replacements: sentences.map((sentence) => walker.visit(sentence)), footprint: walker.footprint };
}

/** Follows a script's sentences, and the working folder with them. */
class Walker {
  readonly footprint: Footprint;
  #folder: string;

  constructor(private readonly context: FootprintContext) {
    this.#folder = context.file.workingFolder ?? context.root;
    this.footprint = { start: this.#folder, files: new Set(), folders: new Set(), loaded: [] };
  }

  /** Gives the strings of the sentence that must be replaced. */
  visit(sentence: string): Replacement[] {
    if (!mayNamePath(sentence)) return [];
    const words = wordsIn(sentence);
    const { keyword } = parseCommand(words, 0);
    const { resolver } = this.context;
    if (keyword === 'Load') {
      const name = words.findLast(({ kind }) => kind === 'name' || kind === 'string')!;
      this.load(withVariables(name.kind === 'string' ? stringValue(name) : name.text));
    }
    // Elpi's files name one another, in a syntax of their own.
    if (keyword === 'Elpi' || words.some(({ kind }) => kind === 'quotation')) {
      for (const path of resolver.dataFiles()) if (path.endsWith('.elpi')) this.#addFile(path);
    }
    if (keyword === 'Load' || notations.has(keyword)) return [];
    return words.flatMap((word, at) => {
      if (word.kind !== 'string' || /[\0\n]/.test(word.text) || word.text.length > 1000) return [];
      const before = words.slice(Math.max(0, at - 12), at).map(({ text }) => text);
      if (beforeOutput.test(before.join(' '))) return this.#output(word, before.at(-1) === 'Cd');
      const name = stringValue(word);
      const isExtra = before.at(-1) === 'Dependency';
      this.#input(isExtra ? (resolver.extra(before.at(-3) ?? '', name) ?? name) : name, keyword === 'Add');
      return [];
    });
  }

  load(name: string): void {
    const { file, resolver, parse } = this.context;
    const path = resolver.load(name, file, this.#folder);
    if (!path || this.footprint.files.has(path)) return;
    this.#enter(name);
    this.#addFile(path);
    const loaded = orUndefined(() => parse(path));
    if (!loaded) return;
    this.footprint.loaded.push(loaded);
    for (const { start, end } of loaded.sentences) this.visit(loaded.source.text.slice(start, end));
  }

  #output(word: Word, isCd: boolean): Replacement[] {
    const written = isCd ? withVariables(stringValue(word)) : stringValue(word);
    const target = resolve(this.#folder, written);
    if (target.startsWith('/dev/')) return [];
    const plain = relativePath(this.#folder, target);
    const climbs = (path: string): number => path.split(/[\\/]/).filter((name) => name === '..').length;
    const mayEscape = isAbsolute(written) || climbs(written) > climbs(plain);
    this.#enter(mayEscape ? plain : written);
    if (isCd && isFolder(target)) this.#folder = target;
    return mayEscape
      ? [{ span: { start: word.start, end: word.end }, text: `"./${plain.replaceAll('"', '""')}"` }]
      : [];
  }

  /** Any other string is taken for a path if something is there. `Add LoadPath` and `Add ML Path` name folders. */
  #input(name: string, isLoadPath: boolean): void {
    const path = resolve(this.#folder, name);
    if (isLoadPath) {
      for (const each of findFiles(path, { wants: (file) => /\.(?:vo?|cmxs)$/.test(file), enters: () => true }))
        this.#addFile(each);
    }
    if (!isAbsolute(name) && (isLoadPath || /[^\\/][\\/]/.test(name))) this.#enter(name);
    if (name !== '' && isFile(path)) this.#addFile(path);
    if (!/\.\w+$/.test(name)) return;
    // A plugin may look for it along the load path.
    for (const each of this.context.resolver.dataFiles()) if (basename(each) === basename(name)) this.#addFile(each);
  }

  /** Notes the folders that a relative path leads through, as far as they exist. */
  #enter(path: string): void {
    let folder = this.#folder;
    for (const name of isAbsolute(path) ? [] : path.split(/[\\/]/)) {
      folder = resolve(folder, name);
      if (!isFolder(folder)) return;
      if (folder !== this.footprint.start) this.footprint.folders.add(folder);
    }
  }

  #addFile(path: string): void {
    if ((orUndefined(() => statSync(path).size) ?? Infinity) <= limits.fileBytes) this.footprint.files.add(path);
  }
}

/** Coq expands `~` and `$NAME` in the paths of `Load` and `Cd`. */
function withVariables(path: string): string {
  return path.replace(/^~(?=\/|$)/, homedir).replace(/\$(\w+)/g, (written, name) => process.env[name] ?? written);
}

/** The folder that holds the start and all that the script reaches from there. */
export function topOf({ start, folders }: Footprint): string {
  let top = start;
  for (const folder of folders) {
    while (relative(top, folder).startsWith('..') && top !== dirname(top)) top = dirname(top);
  }
  return top;
}
