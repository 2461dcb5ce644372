import { hasFlag } from '../syntax/command.js';
import { notations } from '../syntax/keywords.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { admits, declaresAxiom, switchedOffBy } from '../syntax/trust.js';
import { stringValue } from '../syntax/words.js';

/**
 * The local sentences without which the others would mislead: the scopes, notations and `Let`s that those are read by, and
 * whatever is taken on trust. `isShown` tells the others, and `mayShow` the local ones that are no secret.
 */
export function neededLocals(
  file: ParsedFile,
  isShown: (sentence: Sentence) => boolean,
  mayShow: (sentence: Sentence) => boolean,
): Set<number> {
  const needed = new Set<number>();
  const context = file.sentences.filter((sentence) => mayShow(sentence) && isContext(sentence));
  const first = context[0]?.index ?? Infinity;
  const signs = [...new Set(context.flatMap((sentence) => signsOf(file, sentence)))];
  /** For each word, the first sentence that shows it among those that have been passed, going up. */
  const nextUse = new Map<string, number>();
  let nextStatement = Infinity;
  for (const sentence of file.sentences.toReversed()) {
    const { index, stepOf, scope } = sentence;
    if (stepOf) continue;
    if (mayShow(sentence)) {
      const end = scope.close ?? file.sentences.length;
      const isUsed = (word: string): boolean => (nextUse.get(word) ?? Infinity) < end;
      const isRead = isContext(sentence) && nextStatement < end && signsOf(file, sentence).every(isUsed);
      if (isRead || declaresAxiom(sentence) || admits(sentence) || switchedOffBy(file, sentence)) needed.add(index);
    }
    if (index <= first || !(needed.has(index) || isShown(sentence))) continue;
    if (!sentence.delimits && !isContext(sentence)) nextStatement = index;
    const written = file.source.text.slice(sentence.start, sentence.end);
    if (!signs.some((sign) => written.includes(sign))) continue;
    for (const { kind, text } of argumentsOf(file, sentence))
      for (const word of kind === 'name' ? [text] : text) nextUse.set(word, index);
  }
  return needed;
}

function isContext({ command, names }: Sentence): boolean {
  const { keyword } = command;
  if (/^(?:Let\b|(?:Open|Close|Delimit|Bind) Scope$)/.test(keyword)) return true;
  const isNotation = notations.has(keyword) && !/^(?:Tactic|Reserved)/.test(keyword);
  return hasFlag(command, 'Local') && (isNotation || (keyword === 'Coercion' && names.length === 0));
}

/** The names, and the single characters of the symbols, that each use of it shows. A scope or a coercion has none. */
function signsOf(file: ParsedFile, sentence: Sentence): string[] {
  if (sentence.names.length > 0) return [sentence.names[0]!.name];
  const [pattern] = argumentsOf(file, sentence);
  if (pattern?.kind !== 'string') return [];
  const isInfix = sentence.command.keyword === 'Infix';
  const items = stringValue(pattern).trim().split(/\s+/);
  return items.flatMap((item, at) => {
    // A list of one has no separator.
    if (items.slice(Math.max(at - 1, 0), at + 2).includes('..')) return [];
    if (/^[\p{L}_][\p{L}\p{N}_']*$/u.test(item)) return isInfix ? item : [];
    const symbol = item.replace(/^'(.+)'$/, '$1');
    return /^[\p{L}_][\p{L}\p{N}_']*$/u.test(symbol) ? symbol : [...symbol.replace(/[\p{L}\p{N}_'"]/gu, '')];
  });
}
