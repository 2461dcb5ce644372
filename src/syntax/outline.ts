import type { Diagnostic } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { encodingWarnings, errorAt, lastAtOrBefore, warningAt } from '../source/position.js';
import type { Source } from '../source/source.js';
import { hasFlag, isUndone, mayBeCommand, parseCommand } from './command.js';
import { declaredNames, type DeclaredName } from './declarations.js';
import { definitions, theorems } from './keywords.js';
import { lex } from './lexer.js';
import { parseModuleHeader, type ModuleHeader } from './modules.js';
import { findProofs, type Proof, type ProofSentence } from './proofs.js';
import { splitSentences, type SentenceSpan } from './sentences.js';
import type { Token, Tokens } from './tokens.js';
import { outerIndexOf, wordsOf, type Word } from './words.js';

export interface Scope {
  kind: 'file' | 'section' | 'module' | 'module-type';
  /** Empty for the file. */
  name: string;
  parent: Scope | undefined;
  /** The indices of the sentences that open and end it; `close` is absent if nothing does. */
  open: number;
  close: number | undefined;
}

export interface Sentence extends SentenceSpan, ProofSentence {
  /** Where it stands. `Module M` and `End M` stand outside `M`. */
  scope: Scope;
  /** The scope that it opens or ends. */
  delimits: Scope | undefined;
  module: ModuleHeader | undefined;
  names: readonly DeclaredName[];
}

export interface ParsedFile {
  source: Source;
  tokens: Tokens;
  sentences: Sentence[];
  proofs: Proof[];
  /** An unclosed comment or string, a guessed encoding, a limit passed. Coq judges everything else. */
  diagnostics: Diagnostic[];
}

const noNames: readonly DeclaredName[] = [];

/** Never fails: a fault goes into `diagnostics`, and the tokens still cover the text. */
export function parseFile(source: Source): ParsedFile {
  const { text } = source;
  const { tokens, unclosed } = lex(text);
  const diagnostics = encodingWarnings(source);
  if (unclosed) {
    // Only Coq knows whether it is part of a notation's symbol, such as `[(*)]`.
    const complain = tokens.isDoubtfulCommentAt(tokens.length - 1) ? warningAt : errorAt;
    diagnostics.push(complain(source, unclosed, `This ${unclosed.kind} is never closed.${quoteHint(text, unclosed)}`));
  }

  const open: Scope[] = [{ kind: 'file', name: '', parent: undefined, open: -1, close: undefined }];
  let tooDeep = false;
  const sentences = splitSentences(text, tokens).map((span, index) => {
    const sentence = describe(text, tokens, span, index, open.at(-1)!);
    const kind = isUndone(sentence.command) ? undefined : openedKind(sentence);
    if (kind && open.length > limits.nesting) {
      const message = `Sections and modules nest deeper here than the limit of ${limits.nesting}.`;
      if (!tooDeep) diagnostics.push(errorAt(source, span, message));
      tooDeep = true;
    } else if (kind) {
      sentence.delimits = {
        kind,
        name: sentence.names[0]!.name,
        parent: sentence.scope,
        open: index,
        close: undefined,
      };
      open.push(sentence.delimits);
    } else if (sentence.command.keyword === 'End' && !isUndone(sentence.command) && open.length > 1) {
      sentence.delimits = open.pop()!;
      sentence.delimits.close = index;
      sentence.scope = open.at(-1)!;
    }
    return sentence;
  });
  const file: ParsedFile = { source, tokens, sentences, proofs: [], diagnostics };
  file.proofs = findProofs(sentences, (sentence) => argumentsOf(file, sentence));
  return file;
}

function quoteHint(text: string, unclosed: Token): string {
  const hasQuote = unclosed.kind === 'comment' && text.includes('"', unclosed.start);
  return hasQuote ? ' Coq reads strings inside comments too, so look for a lone double quote.' : '';
}

function describe(text: string, tokens: Tokens, span: SentenceSpan, index: number, scope: Scope): Sentence {
  const head = wordsOf(text, tokens, span, 1);
  const words = head[0] && mayBeCommand(head[0]) ? wordsOf(text, tokens, span, wordsNeeded(text, span, head[0])) : head;
  const command = parseCommand(words, span.start);
  const rest = words.slice(command.firstArgument);
  const names = rest.length > 0 ? declaredNames(command.keyword, rest) : noNames;
  const isModule = /^(?:Declare Module|Module(?: Type)?)$/.test(command.keyword);
  const moduleName = isModule ? rest.find((word) => word.start === names[0]?.start) : undefined;
  return {
    start: span.start,
    end: span.end,
    firstToken: span.firstToken,
    endToken: span.endToken,
    complete: span.complete,
    index,
    command,
    scope,
    delimits: undefined,
    module: moduleName && parseModuleHeader(rest, moduleName),
    names: isUndone(command) ? noNames : names,
    bodyStart: definitions.has(command.keyword) ? rest[outerIndexOf(rest, ':=')]?.start : undefined,
    stepOf: undefined,
    provedBy: undefined,
  };
}

/** A theorem, the commonest long sentence, declares only its first word unless it is mutual. */
function wordsNeeded(text: string, { start, end }: SentenceSpan, first: Word): number {
  return theorems.has(first.text) && !text.slice(start, end).includes('with') ? 3 : Infinity;
}

function openedKind({ command, module, names }: Sentence): Scope['kind'] | undefined {
  if (command.keyword === 'Section') return names.length > 0 ? 'section' : undefined;
  if (!module || module.body.length > 0 || command.keyword === 'Declare Module') return undefined;
  return command.keyword === 'Module Type' ? 'module-type' : 'module';
}

/** The words after the sentence's keyword. */
export function argumentsOf(file: ParsedFile, sentence: Sentence): Word[] {
  return wordsOf(file.source.text, file.tokens, sentence).slice(sentence.command.firstArgument);
}

/** The last sentence that starts at or before `offset`. */
export function sentenceAt(file: ParsedFile, offset: number): Sentence | undefined {
  return file.sentences[lastAtOrBefore(file.sentences, offset, ({ start }) => start)];
}

/** The scopes around a place, outermost first, without the file's. */
export function enclosing(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let at = scope; at.parent; at = at.parent) scopes.push(at);
  return scopes.reverse();
}

/** The module or file that keeps what is declared in a scope, once the sections there are closed. */
export function outsideSections(scope: Scope): Scope {
  while (scope.kind === 'section') scope = scope.parent!;
  return scope;
}

/** The names of the modules around a place: the qualifier of what is declared there, once sections are closed. */
export function modulePath(scope: Scope): string[] {
  return enclosing(scope)
    .filter(({ kind }) => kind !== 'section')
    .map(({ name }) => name);
}

/** Whether what is declared in a scope exists for a client. A functor's or a module type's members do not. */
export function isConcrete(file: ParsedFile, scope: Scope): boolean {
  return enclosing(scope).every(
    ({ kind, open }) =>
      kind === 'section' || (kind === 'module' && file.sentences[open]!.module!.parameters.length === 0),
  );
}

/** The name that a `Goal` gets from the `Save` or `Defined` at the end of its proof. */
export function savedName(file: ParsedFile, { command, provedBy }: Sentence): string | undefined {
  const isEnded = command.keyword === 'Goal' && (provedBy?.ending === 'Qed' || provedBy?.ending === 'Defined');
  return isEnded ? argumentsOf(file, file.sentences[provedBy.last]!)[0]?.text : undefined;
}

/** Unless it says otherwise, an instance in a section ends with that. */
export function declaresLastingInstance({ command, scope }: Sentence): boolean {
  if (!/^(?:Declare )?Instance$/.test(command.keyword) || hasFlag(command, 'Local')) return false;
  return (
    scope.kind !== 'section' || hasFlag(command, 'Global') || command.attributes.some(({ name }) => name === 'export')
  );
}
