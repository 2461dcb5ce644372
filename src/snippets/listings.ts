// Checks the listings of a paper that was not written for tsqdoc: each is compared with the project, or run.
import { formatLocation, type Diagnostic } from '../source/diagnostic.js';
import { errorAt, locate, warningAt } from '../source/position.js';
import { sourceOfText, type Span } from '../source/source.js';
import * as keywords from '../syntax/keywords.js';
import { parseFile, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { importsFor, notationsOf, type Declaration, type Declarations } from './declared.js';
import { firstDifference, gapsIn, piecesOf, type Difference, type Piece } from './drift.js';
import type { Example } from './example.js';
import { itemsOf, startsCommand, withGapsFilled, type Item } from './listing-items.js';
import { blockStep, hiddenOptions, termStep, type Step } from './steps.js';

/** A declaration of the project whose proof a listing has not shown to its end. */
interface Unfinished {
  name: string;
  declaration: Declaration;
  shown: Piece[];
}

const { theorems, definitions, inductives, axioms, variables, notations, tacticDefinitions, scopeCommands } = keywords;
const declaring = [theorems, definitions, inductives, axioms, variables, notations, tacticDefinitions, scopeCommands];
const declares = (keyword: string): boolean => declaring.some((group) => group.has(keyword));

/** Takes the listings of one document, in order. */
export class Listings {
  readonly diagnostics: Diagnostic[] = [];
  #imported = new Set<string>();
  /** The names that the paper itself has declared. */
  #own = new Set<string>();
  #unfinished: Unfinished | undefined;
  /** A statement of the paper's own whose proof has not ended. */
  #open: { example: Example; span: Span } | undefined;
  /** A listing was run last. Only Coq knows whether that has left a proof open. */
  #mayBeOpen = false;
  /** The names that listings have declared since the last of `#modules` was opened. */
  readonly #ran = new Set<string>();
  #modules = 0;
  /** How many sections and modules the paper has open. */
  #depth = 0;

  constructor(private readonly project: Declarations) {}

  /** To be told of each block that is no listing. */
  noteBlock({ code, options }: Example): void {
    if (options.reset) this.#forget();
    [this.#open, this.#mayBeOpen] = [undefined, false];
    for (const { names } of parseFile(sourceOfText('', code)).sentences)
      for (const { name } of names) this.#own.add(name);
  }

  stepsOf(example: Example): Step[] {
    const { code, options } = example;
    const steps: Step[] = [];
    if (options.reset) {
      this.finish();
      this.#forget();
      steps.push({ ...blockStep(example), code: '', options: { ...hiddenOptions, reset: true } });
    }
    const gaps = gapsIn(code);
    const parsed = parseFile(sourceOfText('', withGapsFilled(code, gaps)));
    const items = itemsOf(parsed);
    const comparesNothing = example.isOwn || options.fail;
    const matches = items.map((item) => (comparesNothing ? undefined : this.#compare(example, parsed, item, gaps)));
    const files = matches.flatMap((match) => match ?? []);
    const isCopied = (item: Item): boolean => files.length > 0 && isTakenFrom(files, piecesOf(code, item, gaps));
    const rest = items.filter((item, at) => !matches[at] && !isCopied(item));
    for (const { statement } of rest) for (const { name } of statement?.names ?? []) this.#own.add(name);
    const used = this.project.usedIn(rest.map(({ start, end }) => code.slice(start, end)).join('\n'), (name) =>
      this.#own.has(name),
    );
    steps.push(...this.#importSteps(example, [...files, ...used]));

    const [first] = parsed.sentences;
    if (
      first &&
      !first.complete &&
      files.length === 0 &&
      !/^#\[/.test(code.trim()) &&
      !startsCommand(first.command.keyword)
    )
      return [...steps, termStep(example)];
    return [...steps, ...this.#runSteps(example, rest)];
  }

  /** To be called after the last listing. */
  finish(): void {
    if (!this.#open) return;
    const { example, span } = this.#open;
    const message = 'Neither the paper nor the project proves this, so it is only known to be well typed.';
    this.diagnostics.push(warningAt(example.source, placed(example, span), message));
    this.#open = undefined;
  }

  #forget(): void {
    [this.#imported, this.#own, this.#unfinished] = [new Set(), new Set(), undefined];
    [this.#mayBeOpen, this.#depth] = [false, 0];
    this.#ran.clear();
  }

  /** The project's declaration, if the item shows one. A difference is reported. */
  #compare(example: Example, parsed: ParsedFile, item: Item, gaps: readonly Span[]): Declaration | undefined {
    const { statement, proof, isFinished } = item;
    const before = this.#unfinished;
    if (statement) this.#unfinished = undefined;
    const name = statement ? nameOf(parsed, statement) : before?.name;
    if (name === undefined) return undefined;
    const candidates = statement
      ? this.project
          .find(name)
          .filter(({ sentence }) => isScope(sentence) === isScope(statement) && sentence.command.keyword !== 'Section')
      : [before!.declaration];
    const isBare = statement && statement.start === statement.command.keywordStart;
    const shownStatement = statement && piecesOf(example.code, statement, gaps);
    const shownProof = [...(statement ? [] : before!.shown), ...(proof ? proofPieces(example.code, proof, gaps) : [])];
    const results = candidates.map((declaration) => {
      const { parsed, sentence } = declaration;
      // A paper seldom shows attributes.
      const written = { start: isBare ? sentence.command.keywordStart : sentence.start, end: sentence.end };
      const inStatement = shownStatement && firstDifference(shownStatement, piecesOf(parsed.source.text, written));
      const inProof = firstDifference(shownProof, proofOf(declaration), !isFinished);
      return { declaration, difference: inStatement ?? inProof, score: inStatement?.agreeing ?? Infinity };
    });
    const best = results.find(({ difference }) => !difference) ?? results.sort((a, b) => b.score - a.score)[0];
    if (!best) return undefined;
    const { declaration, difference } = best;
    if (difference) this.diagnostics.push(driftError(example, item, name, declaration, difference));
    // Once it is reported, the rest of a proof is taken for a gap.
    const shown = difference ? piecesOf('…', { start: 0, end: 1 }, [{ start: 0, end: 1 }]) : shownProof;
    this.#unfinished = isFinished || !declaration.sentence.provedBy ? undefined : { name, declaration, shown };
    return declaration;
  }

  /** A paper shows no `Require`. So its listings get the libraries that they show or use, and what those import. */
  #importSteps(example: Example, used: readonly Declaration[]): Step[] {
    return used.flatMap((declaration) => {
      if (this.#imported.has(declaration.library)) return [];
      this.#imported.add(declaration.library);
      return this.#tried(example, importsFor(declaration).join('\n'));
    });
  }

  /** A step of tsqdoc's own, whose failure is no fault of the paper's. */
  #tried(example: Example, code: string): Step {
    return { example, code, options: { ...hiddenOptions, extra: true }, place: () => example.start };
  }

  #runSteps(example: Example, items: readonly Item[]): Step[] {
    const { code, options } = example;
    const whole = {
      ...blockStep(example),
      options: { ...options, display: 'none' as const, reset: false },
      isDispensable: true,
    };
    if (options.fail || options.abort || options.restart) {
      if (options.abort) this.#open = undefined;
      return [whole];
    }
    return items.flatMap(({ start, end, statement, isFinished }) => {
      const before = statement ? this.#makeWayFor(statement) : [];
      this.#mayBeOpen = true;
      if (isFinished) this.#open = undefined;
      else if (statement?.provedBy) this.#open = { example, span: statement };
      const step = { ...whole, code: code.slice(start, end), place: (offset: number) => example.place(start + offset) };
      return [...before.map((sentence) => this.#tried(example, sentence)), step];
    });
  }

  /**
   * What Coq needs before a statement of the paper's own. A proof that the paper has left out is admitted, and a name
   * that it defines a second time gets a module to do that in.
   */
  #makeWayFor({ command, provedBy, names, delimits }: Sentence): string[] {
    const sentences: string[] = [];
    if (declares(command.keyword) || provedBy) {
      this.finish();
      if (this.#mayBeOpen) sentences.push('Admitted. Abort All.');
    }
    if (this.#depth === 0 && names.some(({ name }) => this.#ran.has(name))) {
      sentences.push(`Module Listing_${++this.#modules}.`);
      this.#ran.clear();
    }
    if (this.#depth === 0) for (const { name } of names) this.#ran.add(name);
    if (command.keyword === 'End') this.#depth = Math.max(this.#depth - 1, 0);
    else if (delimits) this.#depth++;
    return sentences;
  }
}

const placed = ({ place }: Example, { start, end }: Span): Span => ({ start: place(start), end: place(end) });
const isScope = ({ command }: Sentence): boolean => scopeCommands.has(command.keyword);

/** What a sentence declares, if the project could have it too. */
function nameOf(parsed: ParsedFile, sentence: Sentence): string | undefined {
  const { keyword } = sentence.command;
  return variables.has(keyword) || keyword === 'Section'
    ? undefined
    : (sentence.names[0]?.name ?? notationsOf(parsed, sentence)[0]);
}

/** With its final period, since more may follow, and without a bare `Proof.`, which is layout. */
function proofPieces(text: string, span: Span, gaps: readonly Span[] = []): Piece[] {
  const pieces = piecesOf(`${text.slice(0, span.end)} .`, { start: span.start, end: span.end + 2 }, gaps);
  return pieces[0]?.text === 'Proof' && pieces[1]?.text === '.' ? pieces.slice(2) : pieces;
}

function proofOf({ parsed, sentence }: Declaration): Piece[] {
  const end = parsed.sentences[sentence.provedBy?.last ?? sentence.index]!.end;
  return proofPieces(parsed.source.text, { start: sentence.end, end: Math.max(end, sentence.end) });
}

/** Such as the `Variable` or the `End` around a definition. */
function isTakenFrom(declarations: readonly Declaration[], shown: readonly Piece[]): boolean {
  return declarations.some(({ parsed }) =>
    parsed.sentences.some((sentence) => !firstDifference(shown, piecesOf(parsed.source.text, sentence))),
  );
}

function driftError(
  example: Example,
  item: Item,
  name: string,
  { parsed, sentence }: Declaration,
  { shown, actual }: Difference,
): Diagnostic {
  const from = (text: string, { start }: Span): string => `"${/^.{0,40}/u.exec(text.slice(start))![0].trim()}"`;
  const theirs = actual && from(parsed.source.text, actual);
  const what = !shown
    ? `it ends where the project goes on${theirs ? ` with ${theirs}` : ''}`
    : `it has ${from(example.code, shown)}, ${theirs ? `where the project has ${theirs}` : 'which the project lacks'}`;
  const message = `This listing of "${name}" has drifted from the project: ${what}.
See ${formatLocation(locate(parsed.source, actual ?? sentence))}. Write ... for what the listing leaves out.`;
  return errorAt(example.source, placed(example, shown ?? { start: item.end - 1, end: item.end }), message);
}
