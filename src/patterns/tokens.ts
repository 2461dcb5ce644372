import { nameSource } from './expression.js';
import { Problem } from './helpers.js';

export interface Token {
  /** A `meta` is `?x`. The text of a `string` keeps its quotes. */
  kind: 'word' | 'number' | 'meta' | 'string' | 'symbol';
  text: string;
  afterSpace: boolean;
}

const plainTokens = [
  ['word', new RegExp(`^${nameSource}`, 'u')],
  ['number', /^\d+/],
  ['meta', new RegExp(`^\\?${nameSource}`, 'u')],
  ['string', /^"[^"]*"/],
] as const;

/** Cuts a query as Coq would: the longest token wins. */
export function tokenise(query: string, symbols: ReadonlySet<string>): Token[] {
  const tokens: Token[] = [];
  for (let rest = query; rest.trim() !== '';) {
    const start = rest.trimStart();
    const token = firstToken(start, symbols);
    tokens.push({ ...token, afterSpace: start !== rest || tokens.length === 0 });
    rest = start.slice(token.text.length);
  }
  return tokens;
}

function firstToken(text: string, symbols: ReadonlySet<string>): Pick<Token, 'kind' | 'text'> {
  const run = /^\S+/.exec(text)![0];
  let symbol = run;
  while (symbol !== '' && !symbols.has(symbol)) symbol = symbol.slice(0, -1);
  for (const [kind, expression] of plainTokens) {
    const found = expression.exec(text)?.[0];
    if (found && found.length >= symbol.length) return { kind, text: found };
  }
  if (symbol !== '') return { kind: 'symbol', text: symbol };
  if (run.startsWith('"')) throw new Problem('A quotation mark is not closed.');
  throw unknownSymbol(/^.[^\p{L}\p{N}_()?"]*/u.exec(run)![0]);
}

export const unknownSymbol = (text: string): Problem => new Problem(`No notation has the symbol “${text}”.`);

/** Says what is wrong with tokens that could be read no further than `at`. */
export function syntaxProblem(tokens: readonly Token[], at: number, symbols: ReadonlySet<string>): Problem {
  const text = tokens.map((token) => (token.kind === 'string' ? '' : token.text)).join('');
  for (const [open, close] of ['()', '[]', '{}']) {
    const excess = text.split(open!).length - text.split(close!).length;
    if (excess > 0) return new Problem(`The bracket “${open}” is not closed.`);
    if (excess < 0) return new Problem(`The bracket “${close}” closes nothing.`);
  }
  const token = tokens[at];
  if (!token) return new Problem(`The pattern is not finished: something must follow “${tokens[at - 1]?.text}”.`);
  const run = symbolRun(tokens, at);
  if (run !== '' && !symbols.has(run)) return unknownSymbol(run);
  return new Problem(
    `No notation allows “${token.text}” ${at > 0 ? `after “${tokens[at - 1]!.text}”` : 'at the start'}.`,
  );
}

/** The operator that was typed around a token, which may have been cut into known symbols: `+++` into `++` and `+`. */
function symbolRun(tokens: readonly Token[], at: number): string {
  const isOperator = (index: number) => tokens[index]?.kind === 'symbol' && !/[()[\]{},]/.test(tokens[index].text);
  if (!isOperator(at)) return '';
  let [start, end] = [at, at + 1];
  while (isOperator(start - 1) && !tokens[start]!.afterSpace) start--;
  while (isOperator(end) && !tokens[end]!.afterSpace) end++;
  return tokens
    .slice(start, end)
    .map(({ text }) => text)
    .join('');
}
