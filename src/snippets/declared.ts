// What the text of a project declares. It says which files a paper needs, before Coq has seen any of them.
import { freeNames } from '../interfaces/names.js';
import { notationLabel, notationName } from '../links/notations.js';
import { memoise } from '../source/memoise.js';
import { decodeSaved, type SavedFile } from '../source/source.js';
import { isPluginCommand, scopeCommands, variables } from '../syntax/keywords.js';
import { isPlainName } from '../syntax/markup/example-options.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import { argumentsOf, enclosing, modulePath, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { parseSaved } from '../syntax/recent.js';
import { wordsOf } from '../syntax/words.js';

export interface Declaration {
  library: string;
  parsed: ParsedFile;
  sentence: Sentence;
}

interface File {
  library: string;
  saved: SavedFile;
}

/** `x ++ y` gives `_ ++ _`. One that has a `_` already keeps its words, as `_ mod _` must. */
export function notationPattern(written: string): string {
  const items = written.trim().split(/\s+/);
  const keepsWords = items.includes('_');
  return items.map((item) => (!keepsWords && isPlainName(item) ? '_' : item.replace(/^'(.+)'$/, '$1'))).join(' ');
}

/** The patterns of the notations that a sentence gives a meaning, also in a `where`. */
export function notationsOf({ source, tokens }: ParsedFile, sentence: Sentence): string[] {
  if (sentence.stepOf || /^(?:Reserved|Tactic|Ltac2)/.test(sentence.command.keyword)) return [];
  if (!source.text.slice(sentence.start, sentence.end).includes('"')) return [];
  const words = wordsOf(source.text, tokens, sentence);
  return words.flatMap((word, at) => {
    const keyword = words[at - 1]?.text ?? '';
    const declares =
      word.kind === 'string' && /^(?:Notation|Infix|where|and)$/.test(keyword) && words[at + 1]?.text === ':=';
    return declares ? notationLabel(notationName(keyword, [word])) : [];
  });
}

/** `wanted` is a whole notation, or one of its symbols. */
export function findNotations(parsed: ParsedFile, wanted: string): { sentence: Sentence; label: string }[] {
  const pattern = notationPattern(wanted);
  const fits = (label: string): boolean => label === pattern || (pattern !== '_' && label.split(' ').includes(pattern));
  return parsed.sentences.flatMap((sentence) =>
    notationsOf(parsed, sentence)
      .filter(fits)
      .map((label) => ({ sentence, label })),
  );
}

/** With its sections closed, and with their names. */
function fullNames({ library, sentence }: Declaration, label: string): string[] {
  const paths = [modulePath(sentence.scope), enclosing(sentence.scope).map(({ name }) => name)];
  return paths.map((path) => [library, ...path, label].join('.'));
}

const namesOf = ({ command, names }: Sentence): string[] =>
  variables.has(command.keyword) ? [] : names.map(({ name }) => name);

/** The sentences that give a paper what the file of a declaration sees: its library, and what that imports. */
export function importsFor({ library, parsed }: Declaration): string[] {
  const header = parsed.sentences
    .filter(
      ({ command, scope }) => !scope.parent && /^(?:Require|From|Import|Export|Open Scope)$/.test(command.keyword),
    )
    .map(({ start, end }) => parsed.source.text.slice(start, end));
  return [`Require ${library}.`, ...header, `Import ${library}.`];
}

/** A file is parsed only if its text has the word that is sought. */
export class Declarations {
  readonly #textOf = memoise(({ saved }: File) => decodeSaved(saved).text);
  readonly #parsedOf = memoise(({ saved }: File) => parseSaved(saved));

  constructor(private readonly files: readonly File[]) {}

  /** Those of a name with any part of its qualifier, or of a notation. */
  readonly find = memoise((name: string): Declaration[] => {
    if (!isPlainName(name)) {
      const symbol =
        notationPattern(name)
          .split(' ')
          .find((item) => item !== '_') ?? '';
      return this.#having(symbol).flatMap((file) => {
        const parsed = this.#parsedOf(file);
        return findNotations(parsed, name).map(({ sentence }) => ({ library: file.library, parsed, sentence }));
      });
    }
    const label = lastPart(name);
    return this.#sentencesWith(label).filter(
      (each) =>
        namesOf(each.sentence).includes(label) &&
        fullNames(each, label).some((full) => `.${full}`.endsWith(`.${name}`)),
    );
  });

  /** For each name in some code that one library declares, and that `isOwn` does not claim, a declaration. */
  usedIn(code: string, isOwn: (name: string) => boolean = () => false): Declaration[] {
    return [...freeNames(code)].flatMap((name) => {
      const found = isOwn(name)
        ? []
        : this.find(name).filter(({ sentence }) => !scopeCommands.has(sentence.command.keyword));
      return new Set(found.map(({ library }) => library)).size === 1 ? found[0]! : [];
    });
  }

  /** The libraries that declare a name, or else those in which Coq may turn out to make it. */
  librariesFor(name: string): string[] {
    const librariesOf = (found: readonly Declaration[]): string[] => found.map(({ library }) => library);
    if (this.find(name).length > 0 || !isPlainName(name)) return librariesOf(this.find(name));
    const label = lastPart(name);
    const stem = label.replace(/^Build_|_(?:rect|ind|rec|sind|(?:instance|obligation|equation)_\d+)$/, '');
    const holders = qualifierOf(name).split('.').filter(Boolean);
    const mayMake = ({ parsed, sentence }: Declaration): boolean =>
      !sentence.stepOf &&
      (isPluginCommand(sentence.command.keyword) || /^(?:Prove|Use|Instance)$/.test(sentence.command.keyword)) &&
      argumentsOf(parsed, sentence).some(({ text }) => text.length > 1 && `_${label}_`.includes(`_${text}_`));
    const makers = stem
      .split('_')
      .flatMap((word) => (word.length > 1 ? this.#sentencesWith(word).filter(mayMake) : []));
    return [
      ...librariesOf([...[stem, ...holders].flatMap((each) => this.find(each)), ...makers]),
      ...this.files.flatMap(({ library }) => (holders.includes(lastPart(library)) ? library : [])),
    ];
  }

  /** Those that mark the snippet, or else all that mark any, which can then be suggested. */
  librariesMarking(snippet: string): string[] {
    const marking = this.files.filter((file) => /begin\s+snippet/.test(this.#textOf(file)));
    const marksIt = (file: File): boolean =>
      [...this.#textOf(file).matchAll(/begin\s+snippet\s+(\S+?)(?=::|\s|\*\))/g)].some(([, name]) =>
        `.${file.library}.${name}`.endsWith(`.${snippet}`),
      );
    return (marking.some(marksIt) ? marking.filter(marksIt) : marking).map(({ library }) => library);
  }

  get allNames(): string[] {
    return this.#sentencesWith('').flatMap((each) => namesOf(each.sentence).map((label) => fullNames(each, label)[0]!));
  }

  #having(word: string): File[] {
    return this.files.filter((file) => this.#textOf(file).includes(word));
  }

  /** All sentences of the files that have the word. */
  #sentencesWith(word: string): Declaration[] {
    return this.#having(word).flatMap((file) => this.#sentencesOf(file));
  }

  readonly #sentencesOf = memoise((file: File): Declaration[] => {
    const parsed = this.#parsedOf(file);
    return parsed.sentences.flatMap((sentence) => (sentence.stepOf ? [] : { library: file.library, parsed, sentence }));
  });
}
