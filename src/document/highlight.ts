import type { Definition, FileSymbols, Reference } from '../glob/types.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { lex, type Token } from '../syntax/lexer.js';
import { ruledTokenAt, type PrintingTable } from './printing.js';
import type { Code, CodeToken, Style } from './tree.js';
import { wordStyles } from './vocabulary.js';

export interface Colouring {
  symbols?: FileSymbols;
  printing?: PrintingTable;
  /** Links a name for which there is no reference, as in prose. */
  resolve?: (name: string) => Definition | undefined;
  /** Names up to here are a command's keyword, whether or not it is a known one. */
  commandEnd?: number;
}

/** Colours a piece of Coq that stands alone. Symbols, if given, have offsets into `text`. */
export function colourCode(text: string, colouring: Colouring = {}): Code {
  return colourSpan(text, lex(text).tokens, { start: 0, end: text.length }, colouring);
}

export const codeText = (code: Code): string => code.map(({ text }) => text).join('');

const startOf = ({ start }: Span): number => start;
const noSymbols: FileSymbols = { definitions: [], references: [] };

/** Colours and links a part of a lexed text. Neighbours with nothing to tell them apart become one token. */
export function colourSpan(text: string, tokens: readonly Token[], span: Span, colouring: Colouring): Code {
  const { definitions, references } = colouring.symbols ?? noSymbols;
  let tokenIndex = lastAtOrBefore(tokens, span.start, startOf);
  let definitionIndex = lastAtOrBefore(definitions, span.start - 1, startOf) + 1;
  let referenceIndex = lastAtOrBefore(references, span.start - 1, startOf) + 1;
  const code: Code = [];
  let plainStart = span.start;

  for (let at = span.start; at < span.end;) {
    while (tokens[tokenIndex]!.end <= at) tokenIndex++;
    while (referenceIndex < references.length && references[referenceIndex]!.start < at) referenceIndex++;
    const token = tokens[tokenIndex]!;
    const next = references[referenceIndex];
    const reference = next?.start === at ? next : undefined;
    const mayHaveRule = colouring.printing && token.kind !== 'space' && token.kind !== 'comment';
    const ruled = mayHaveRule ? ruledTokenAt(colouring.printing!, text, at) : undefined;
    const naturalEnd = reference?.end ?? Math.min(token.end, next?.start ?? Infinity);
    const hasRule = ruled !== undefined && at + ruled.length >= naturalEnd;
    const end = Math.min(hasRule ? at + ruled.length : naturalEnd, span.end);

    const firstDefinition = definitionIndex;
    while (definitionIndex < definitions.length && definitions[definitionIndex]!.start < end) definitionIndex++;
    const isPlain =
      token.kind === 'space' || token.kind === 'period' || (token.kind === 'symbol' && text.charCodeAt(at) < 128);
    if (!isPlain || reference || hasRule || definitionIndex > firstDefinition) {
      if (plainStart < at) code.push({ text: text.slice(plainStart, at) });
      plainStart = end;
      // A name that is being defined is not looked up.
      const isDefined = definitionIndex > firstDefinition && !definitions[definitionIndex - 1]!.generated;
      const made = codeToken(text.slice(at, end), token, reference, isDefined ? {} : colouring);
      if (hasRule) made.printing = colouring.printing!.rules.get(ruled);
      if (definitionIndex > firstDefinition)
        addAnchors(code, made, definitions.slice(firstDefinition, definitionIndex));
      code.push(made);
    }
    at = end;
  }
  if (plainStart < span.end) code.push({ text: text.slice(plainStart, span.end) });
  return code;
}

function codeToken(text: string, token: Token, reference: Reference | undefined, colouring: Colouring): CodeToken {
  if (reference) {
    const isKeyword = reference.kind === 'notation' && wordStyles.get(text) === 'keyword';
    return { text, style: isKeyword ? 'keyword' : reference.kind, link: reference.target };
  }
  if (token.kind !== 'name')
    return { text, style: token.kind === 'symbol' ? wordStyles.get(text) : tokenStyles[token.kind] };
  const known = token.end <= (colouring.commandEnd ?? 0) ? 'command' : wordStyles.get(text);
  const found = known === 'keyword' ? undefined : colouring.resolve?.(text);
  if (!found) return { text, style: known ?? (text === '_' ? undefined : 'name') };
  return { text, style: found.kind, link: { library: found.library, name: found.name } };
}

const tokenStyles: Partial<Record<Token['kind'], Style>> = {
  comment: 'comment',
  string: 'string',
  quotation: 'string',
  number: 'number',
};

/** Written names go on `token`, and generated ones on an empty token before it. */
function addAnchors(code: Code, token: CodeToken, definitions: readonly Definition[]): void {
  const namesOf = (generated: boolean): string[] =>
    definitions.filter((each) => each.generated === generated).flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const written = definitions.find(({ generated }) => !generated);
  if (definitions.some(({ generated }) => generated)) code.push({ text: '', anchors: namesOf(true) });
  if (!written) return;
  token.anchors = namesOf(false);
  if (token.style !== 'string' && !token.link) token.style = written.kind;
}
