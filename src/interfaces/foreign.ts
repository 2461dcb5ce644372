import { findRequirements } from '../project/requirements.js';
import { isUndone } from '../syntax/command.js';
import { notations } from '../syntax/keywords.js';
import { enclosing, modulePath, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { importHalf } from './requires.js';
import type { Item } from './signature.js';
import { plainText } from './text.js';
import type { Library, Surroundings } from './types.js';

const readingCommands = /^(?:Import|Export|Open Scope|Close Scope|Set|Unset|Implicit|Generalizable)$/;

/** The commands in force at a sentence that decide how text is read there: imports, scopes, local notations. */
function readingContext(file: ParsedFile, at: Sentence, surroundings: Surroundings, from: Scope | undefined): string[] {
  const scopes = new Set<Scope>();
  for (let scope = from; scope; scope = scope.parent) scopes.add(scope);
  return file.sentences.slice(0, at.index).flatMap((sentence) => {
    const { command } = sentence;
    if (!scopes.has(sentence.scope) || sentence.stepOf || isUndone(command)) return [];
    if (command.keyword === 'Require' || command.keyword === 'From')
      return importHalf(file, sentence, surroundings) ?? [];
    const isLocalNotation = notations.has(command.keyword) && command.keywordStart > sentence.start;
    return readingCommands.test(command.keyword) || isLocalNotation ? [withoutLocality(plainText(file, sentence))] : [];
  });
}

/** Inside a section every command is local, and may not say otherwise. */
export function withoutLocality(text: string): string {
  return text.replace(/^(?:(?:Local|Global) |#\[ ?(?:local|global|export) ?\] ?)/, '');
}

/**
 * The commands that must be in force for an item to mean in `user` what it means where it stands. Empty if it
 * does already. `mentioned` are the names in its text that are not the interface's own.
 */
export function foreignContext(
  item: Item,
  user: Library,
  at: Sentence,
  mentioned: ReadonlySet<string>,
  surroundings: Surroundings,
): string[] {
  const { origin, sentence } = item;
  if (origin.library === user.library) return origin === user ? uncaptured(item, at, mentioned) : [];
  const around = sentence.scope.parent;
  const modules = around ? modulePath(around) : [];
  const imports = ['', ...modules].map(
    (_, depth) => `Import ${[origin.library, ...modules.slice(0, depth)].join('.')}.`,
  );
  const theirs = [...readingContext(origin.parsed, sentence, surroundings, around), ...imports].map((text) =>
    text.replace(/^Export\b/, 'Import'),
  );

  const ours = new Set(
    readingContext(user.parsed, at, surroundings, at.scope).map((text) => text.replace(/^Export\b/, 'Import')),
  );
  for (const requirement of findRequirements(user.parsed)) {
    if (requirement.kind === 'require' && requirement.exports) ours.add(`Import ${surroundings.resolve(requirement)}.`);
  }
  const shadows = user.parsed.sentences
    .slice(0, at.index)
    .some(({ names }) => names.some(({ name }) => mentioned.has(name)));
  return shadows || theirs.some((text) => !ours.has(text)) ? theirs : [];
}

/** Gives back their meaning to the file's own names that the item mentions and the module has since declared anew. */
function uncaptured(
  { origin: { library, parsed }, sentence }: Item,
  at: Sentence,
  mentioned: ReadonlySet<string>,
): string[] {
  const declared = (sentences: readonly Sentence[], around: Sentence): [string, Sentence][] => {
    const open = new Set(enclosing(around.scope));
    return sentences
      .filter(({ scope, delimits, module }) => !delimits && !module && (!scope.parent || open.has(scope)))
      .flatMap((each) =>
        each.names.flatMap(({ name }): [string, Sentence][] => (mentioned.has(name) ? [[name, each]] : [])),
      );
  };
  const meant = new Map(declared(parsed.sentences.slice(0, sentence.index), sentence));
  const captured = new Map(declared(parsed.sentences.slice(sentence.index, at.index), at));
  return [...meant].flatMap(([name, { scope }]) =>
    captured.has(name) ? `Notation ${name} := ${[library, ...modulePath(scope), name].join('.')} (only parsing).` : [],
  );
}
