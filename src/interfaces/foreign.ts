import { enclosing, modulePath, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { lookupOf } from './lookup.js';
import { importHalf } from './requires.js';
import type { Item } from './signature.js';
import { plainText } from './text.js';
import type { Library, Surroundings } from './types.js';

/** The commands in force at a sentence, in the scope `from`, that decide how text is read there. None exports. */
function readingContext(file: ParsedFile, at: Sentence, surroundings: Surroundings, from: Scope | undefined): string[] {
  const { readingCommands } = lookupOf(file);
  const inForce: Sentence[][] = [];
  for (let scope = from; scope; scope = scope.parent)
    inForce.unshift(readingCommands.get(scope)?.filter(({ index }) => index < at.index) ?? []);
  return inForce.flat().flatMap((sentence) => {
    const text = /^(?:Require|From)$/.test(sentence.command.keyword)
      ? importHalf(file, sentence, surroundings)
      : withoutLocality(plainText(file, sentence));
    return text?.replace(/^Export\b/, 'Import') ?? [];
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
  mentioned: readonly string[],
  surroundings: Surroundings,
): string[] {
  const { origin, sentence } = item;
  if (origin.library === user.library) return origin === user ? uncaptured(item, at, mentioned) : [];
  const around = sentence.scope.parent;
  const modules = around ? modulePath(around) : [];
  const imports = ['', ...modules].map(
    (_, depth) => `Import ${[origin.library, ...modules.slice(0, depth)].join('.')}.`,
  );
  const theirs = [...readingContext(origin.parsed, sentence, surroundings, around), ...imports];

  const { requires, declarations } = lookupOf(user.parsed);
  const ours = new Set(readingContext(user.parsed, at, surroundings, at.scope));
  for (const requirement of requires) if (requirement.exports) ours.add(`Import ${surroundings.resolve(requirement)}.`);
  const shadows = mentioned.some((name) => (declarations.get(name)?.[0]?.index ?? Infinity) < at.index);
  return shadows || theirs.some((text) => !ours.has(text)) ? theirs : [];
}

/** Gives back their meaning to the file's own names that the item mentions and the module has since declared anew. */
function uncaptured(
  { origin: { library, parsed }, sentence }: Item,
  at: Sentence,
  mentioned: readonly string[],
): string[] {
  const declared = (name: string, from: number, user: Sentence): Sentence[] => {
    const open = enclosing(user.scope);
    return (lookupOf(parsed).declarations.get(name) ?? []).filter(
      ({ index, scope, delimits, module }) =>
        from <= index && index < user.index && !delimits && !module && (!scope.parent || open.includes(scope)),
    );
  };
  return mentioned.flatMap((name) => {
    const meant = declared(name, 0, sentence).at(-1);
    if (!meant || declared(name, sentence.index, at).length === 0) return [];
    return `Notation ${name} := ${[library, ...modulePath(meant.scope), name].join('.')} (only parsing).`;
  });
}
