import type { Definition, FileSymbols, Found, Reference, Target } from '../links/types.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import type { Token, TokenKind, Tokens } from '../syntax/tokens.js';
import { isMeant, ruleAt, type PrintingTable } from './printing.js';
import type { Code, CodeToken, Style } from './tree.js';
import { wordStyles } from './vocabulary.js';

export interface Colouring {
  symbols?: FileSymbols;
  printing?: PrintingTable;
  /** Links a name for which there is no reference, as in prose. `start` is its offset in the text. */
  resolve?: (name: string, start: number) => Found | undefined;
  /** Names up to here are a command's keyword, whether or not it is a known one. */
  commandEnd?: number;
  /** Does not go with `resolve`. */
  shared?: SharedTokens;
}

/** The tokens made so far, by their text or target. Most tokens repeat, and one object for all saves much memory. */
export interface SharedTokens {
  plain: Map<string, CodeToken>;
  styled: Map<string | Target, CodeToken>;
}

/** Colours a piece of Coq that stands alone. Symbols, if given, have offsets into `text`. */
export function colourCode(text: string, colouring: Colouring = {}): Code {
  return colourSpan(text, lex(text).tokens, { start: 0, end: text.length }, colouring);
}

export const codeText = (code: Code): string => code.map(({ text }) => text).join('');

const startOf = ({ start }: Span): number => start;
const noSymbols: FileSymbols = { definitions: [], references: [] };

/** Colours and links a part of a lexed text. Neighbours with nothing to tell them apart become one token. */
export function colourSpan(text: string, tokens: Tokens, span: Span, colouring: Colouring): Code {
  const { definitions, references } = colouring.symbols ?? noSymbols;
  let tokenIndex = tokens.indexAt(span.start);
  let definitionIndex = lastAtOrBefore(definitions, span.start - 1, startOf) + 1;
  let referenceIndex = lastAtOrBefore(references, span.start - 1, startOf) + 1;
  const { printing, shared, commandEnd = 0 } = colouring;
  const code: Code = [];
  let plainStart = span.start;

  for (let at = span.start; at < span.end;) {
    while (tokens.endAt(tokenIndex) <= at) tokenIndex++;
    while (referenceIndex < references.length && references[referenceIndex]!.start < at) referenceIndex++;
    const kind = tokens.kindAt(tokenIndex);
    const tokenEnd = tokens.endAt(tokenIndex);
    const next = references[referenceIndex];
    const reference = next?.start === at ? next : undefined;
    const mayHaveRule = printing && !tokens.isTriviaAt(tokenIndex);
    const ruled = mayHaveRule ? ruleAt(printing, text, at) : undefined;
    const naturalEnd = reference?.end ?? Math.min(tokenEnd, next?.start ?? Infinity);
    const hasRule =
      ruled !== undefined &&
      ruled.end >= naturalEnd &&
      isMeant(ruled.rule, text, at, reference?.kind === 'notation' ? reference.target : undefined);
    const end = Math.min(hasRule ? ruled.end : naturalEnd, span.end);

    const firstDefinition = definitionIndex;
    while (definitionIndex < definitions.length && definitions[definitionIndex]!.start < end) definitionIndex++;
    const isPlain = kind === 'space' || kind === 'period' || (kind === 'symbol' && text.charCodeAt(at) < 128);
    if (!isPlain || reference || hasRule || definitionIndex > firstDefinition) {
      if (plainStart < at) code.push(plainToken(text.slice(plainStart, at), shared));
      plainStart = end;
      const own = text.slice(at, end);
      if (definitionIndex > firstDefinition || hasRule) {
        const defined = definitions.slice(firstDefinition, definitionIndex);
        // A name that is being defined is not looked up.
        const made = codeToken(own, tokens.at(tokenIndex), reference, defined.some(isWritten) ? {} : colouring);
        if (hasRule) made.printing = ruled.rule;
        addAnchors(code, made, defined);
        code.push(made);
      } else if (shared && (reference || tokenEnd > commandEnd)) {
        const key = reference?.target ?? own;
        let known = shared.styled.get(key);
        if (known?.text !== own)
          shared.styled.set(key, (known = codeToken(own, tokens.at(tokenIndex), reference, colouring)));
        code.push(known);
      } else code.push(codeToken(own, tokens.at(tokenIndex), reference, colouring));
    }
    at = end;
  }
  if (plainStart < span.end) code.push(plainToken(text.slice(plainStart, span.end), shared));
  // An array that has grown keeps spare room, and a copy has none.
  return code.slice();
}

function plainToken(text: string, shared: SharedTokens | undefined): CodeToken {
  const known = shared?.plain.get(text);
  if (known) return known;
  const made = newToken(text);
  shared?.plain.set(text, made);
  return made;
}

/** With every field, so that all tokens have one shape and reading them is fast. */
function newToken(text: string, style?: Style, link?: Target): CodeToken {
  return { text, style, link, anchors: undefined, printing: undefined };
}

const isWritten = ({ generated }: Definition): boolean => !generated;

function codeToken(text: string, token: Token, reference: Reference | undefined, colouring: Colouring): CodeToken {
  if (reference) {
    const isKeyword = reference.kind === 'notation' && wordStyles.get(text) === 'keyword';
    return newToken(text, isKeyword ? 'keyword' : reference.kind, reference.target);
  }
  if (token.kind !== 'name')
    return newToken(text, token.kind === 'symbol' ? wordStyles.get(text) : tokenStyles[token.kind]);
  const known = token.end <= (colouring.commandEnd ?? 0) ? 'command' : wordStyles.get(text);
  const found = known === 'keyword' ? undefined : colouring.resolve?.(text, token.start);
  if (!found) return newToken(text, known ?? (text === '_' ? undefined : 'name'));
  return newToken(text, found.kind, { library: found.library, name: found.name });
}

const tokenStyles: Partial<Record<TokenKind, Style>> = {
  comment: 'comment',
  string: 'string',
  quotation: 'string',
  number: 'number',
};

/** Written names go on `token`, and generated ones on an empty token before it. */
function addAnchors(code: Code, token: CodeToken, definitions: readonly Definition[]): void {
  let generatedNames: string[] | undefined;
  for (const { name, aliases, generated, kind } of definitions) {
    const names = aliases ? [name, ...aliases] : [name];
    if (generated) (generatedNames ??= []).push(...names);
    else if (token.anchors) token.anchors.push(...names);
    else {
      token.anchors = names;
      if (token.style !== 'string' && !token.link) token.style = kind;
    }
  }
  if (generatedNames) code.push(Object.assign(newToken(''), { anchors: generatedNames }));
}
