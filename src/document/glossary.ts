// Links the names and notations in a glossary, and reads off what it says of each.
import type { Resolver } from '../links/snippets.js';
import type { Definition, Target } from '../links/types.js';
import { groupBy } from '../source/group.js';
import type { Span } from '../source/source.js';
import { qualifiedName } from '../syntax/lexer.js';
import { headOf, summaryOf } from '../syntax/markup/glossary.js';
import type { GlossaryEntry, Prose } from '../syntax/markup/tree.js';
import { mapProse, plainText, visitProse } from '../syntax/markup/walk.js';
import { lastPart } from '../syntax/names.js';
import { codeText } from './highlight.js';
import type { Part } from './parts.js';
import type { Code, CodeToken, Text } from './tree.js';

const name = new RegExp(String.raw`(?<![\p{L}\p{N}_'\\.%])${qualifiedName}`, 'gu');
/** As `s`, `x0`, `x_n`, `aT` or `T'`. */
const variable = /^(?:\p{L}[\p{N}']*|\p{L}_[\p{L}\p{N}]|\p{Ll}\p{Lu}[\p{N}']*)$/u;
/** Among words, only a name that is no English can be told for one. */
const unlikeWord = /[_.\p{N}]|\p{Ll}\p{Lu}/u;
const longestTerm = 100;

/** `definitions` are those of its file. */
export function linkGlossary(
  text: string,
  entries: readonly GlossaryEntry[],
  resolve: Resolver,
  definitions: readonly Definition[],
): Code {
  const code: Code = [];
  let from = 0;
  const add = (start: number, token: CodeToken): void => {
    if (start > from) code.push({ text: text.slice(from, start) });
    code.push(token);
    from = start + token.text.length;
  };
  const addNames = ({ start, end }: Span, mayLink: (name: string, at: number) => boolean): void => {
    for (const { 0: written, index } of text.slice(start, end).matchAll(name)) {
      const found = mayLink(written, index) ? resolve(written) : undefined;
      if (found && found.kind !== 'variable')
        add(start + index, { text: written, style: found.kind, link: { library: found.library, name: found.name } });
    }
  };
  const notations = definitions.filter(({ kind }) => kind === 'notation');
  for (const { terms, sign, meaning } of entries) {
    const parameters = new Set<string>();
    for (const term of terms) {
      const written = text.slice(term.start, term.end);
      const notation = notationIn(written, notations);
      const head = headOf(written);
      const isApplied =
        head && !notation && !(variable.test(head.name) && /^\s+(?:is|in|of)\b/.test(written.slice(head.name.length)));
      for (const [each] of isApplied ? written.slice(head.at + head.name.length).matchAll(name) : [])
        parameters.add(each);
      if (!notation)
        addNames(term, (each, at) => (isApplied ? at === head.at : !variable.test(each) && unlikeWord.test(each)));
      for (const { start, end } of notation?.symbols ?? [])
        add(term.start + start, { text: written.slice(start, end), style: 'definition', link: notation!.target });
    }
    addNames(
      meaning,
      (each) => !variable.test(each) && !parameters.has(each) && (sign === ':=' || unlikeWord.test(each)),
    );
  }
  return [...code, { text: text.slice(from) }];
}

/** The one notation that a term is an instance of, with a variable for each argument, and where its symbols stand. */
function notationIn(term: string, notations: readonly Definition[]): { target: Target; symbols: Span[] } | undefined {
  if (term.length > longestTerm) return undefined;
  const found = notations.flatMap(({ library, name, label }) => {
    const symbols = symbolsIn(term, label.split(' '));
    return symbols ? [{ target: { library, name }, symbols }] : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

const argument = /\s*(?:[\p{L}_][\p{L}\p{N}_']*|\p{N}+|\([^()]*\))/uy;

function symbolsIn(term: string, items: readonly string[]): Span[] | undefined {
  const symbols: Span[] = [];
  let at = 0;
  for (const item of items) {
    if (item === '_') {
      argument.lastIndex = at;
      if (!argument.test(term)) return undefined;
      at = argument.lastIndex;
      continue;
    }
    while (term[at] === ' ') at++;
    const isCutShort = /\p{L}$/u.test(item) && /[\p{L}\p{N}]/u.test(term[at + item.length] ?? '');
    if (!term.startsWith(item, at) || isCutShort) return undefined;
    symbols.push({ start: at, end: (at += item.length) });
  }
  // A notation that ends in a function may be shown applied.
  const isWhole = at === term.length || (items.at(-1) !== '_' && /^(?: +\p{L}[\p{N}']*)+$/u.test(term.slice(at)));
  return isWhole && symbols.length > 0 ? symbols : undefined;
}

/** What the glossaries among `parts` say of the definitions of `library`, by their anchor names. The first to speak counts. */
export function describedIn(parts: readonly Part[], library: string): Map<string, Text> {
  const described = new Map<string, Text>();
  const read = (code: Code, entries: readonly GlossaryEntry[]): void => {
    const text = codeText(code);
    let offset = 0;
    const links = code
      .map(({ text, link }) => ({ link, start: (offset += text.length) - text.length }))
      .filter(({ link }) => link);
    let next = 0;
    for (const entry of entries) {
      for (const term of entry.terms) {
        while (links[next] && links[next]!.start < term.start) next++;
        const { link, start = Infinity } = links[next] ?? {};
        const head = headOf(text.slice(term.start, term.end));
        const isDefined = link?.name.includes(':') ? start < term.end : head && start === term.start + head.at;
        if (isDefined && link?.library === library && !described.has(link.name))
          described.set(link.name, summaryOf(text, entry, term));
      }
    }
  };
  for (const part of parts) {
    if (part.kind === 'prose')
      visitProse(part.blocks, {
        block: (block) => void (block.kind === 'glossary' && read(block.code, block.entries)),
      });
  }
  return described;
}

/** The same as plain text, for a file that is not linked: a name must be that of one of its `definitions` alone. */
export function describedByName(blocks: readonly Prose[], definitions: readonly Definition[]): Map<string, string> {
  const byLabel = groupBy(
    definitions.filter(({ kind }) => !/^(?:binder|variable|section|module)/.test(kind)),
    ({ label }) => label,
  );
  const resolve: Resolver = (written) => {
    const [only, rival] = (byLabel.get(lastPart(written)) ?? []).filter(({ name }) =>
      `.${name}`.endsWith(`.${written}`),
    );
    return rival ? undefined : only;
  };
  const linked = mapProse(blocks, {
    code: (): Code => [],
    example: () => [],
    glossary: ({ text }, entries) => linkGlossary(text, entries, resolve, definitions),
  });
  const described = describedIn([{ kind: 'prose', start: 0, end: 0, blocks: linked }], definitions[0]?.library ?? '');
  return new Map([...described].map(([name, summary]) => [name, plainText(summary, codeText)]));
}
