// Checks the listings of a paper that was not written for tsqdoc: each is compared with the project, or run.
import { formatLocation, type Diagnostic } from '../source/diagnostic.js';
import { errorAt, locate, warningAt } from '../source/position.js';
import { sourceOfText, type Span } from '../source/source.js';
import * as keywords from '../syntax/keywords.js';
import { parseFile, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { importsFor, notationsOf, type Declaration, type Declarations } from './declared.js';
import { firstDifference, gapsIn, piecesOf, type Difference, type Piece } from './drift.js';
import type { Example } from './example.js';
import { rewrite } from './place.js';
import { blockStep, hiddenOptions, termStep, type Step } from './steps.js';

/** A sentence outside proofs, with the proof that follows it. `statement` is absent if the listing starts in a proof. */
interface Item extends Span {
  statement?: Sentence | undefined;
  proof?: Span;
  isFinished: boolean;
}

/** A declaration of the project whose proof a listing has not shown to its end. */
interface Unfinished {
  name: string;
  declaration: Declaration;
  shown: Piece[];
}

const { theorems, definitions, inductives, axioms, variables, notations, tacticDefinitions, scopeCommands } = keywords;
const declaring = [theorems, definitions, inductives, axioms, variables, notations, tacticDefinitions, scopeCommands];
const declares = (keyword: string): boolean => declaring.some((group) => group.has(keyword));
const startsCommand = (word: string): boolean =>
  /^[A-Z]/.test(word) &&
  (!keywords.isPluginCommand(word) || keywords.modifiers.has(word) || keywords.controls.has(word));

/** Takes the listings of one document, in order. */
export class Listings {
  readonly diagnostics: Diagnostic[] = [];
  #imported = new Set<string>();
  /** The names that the paper itself has declared. */
  #own = new Set<string>();
  #unfinished: Unfinished | undefined;
  /** A statement of the paper's own whose proof has not ended. */
  #open: { example: Example; span: Span } | undefined;

  constructor(private readonly project: Declarations) {}

  /** To be told of each block that is no listing. */
  noteBlock({ code, options }: Example): void {
    if (options.reset) this.#forget();
    this.#open = undefined;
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

  /** A statement whose proof the paper leaves out is admitted, so that the next can be made. */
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
      const admits = this.#open && statement && (declares(statement.command.keyword) || statement.provedBy);
      if (admits) this.finish();
      if (isFinished) this.#open = undefined;
      else if (statement?.provedBy) this.#open = { example, span: statement };
      const step = { ...whole, code: code.slice(start, end), place: (offset: number) => example.place(start + offset) };
      return admits ? [this.#tried(example, 'Admitted.'), step] : [step];
    });
  }
}

const placed = ({ place }: Example, { start, end }: Span): Span => ({ start: place(start), end: place(end) });
const isScope = ({ command }: Sentence): boolean => scopeCommands.has(command.keyword);

/** The same text, but that a gap ends a sentence if a command follows it, and else is part of one. */
function withGapsFilled(code: string, gaps: readonly Span[]): string {
  const edits = gaps.map(({ start, end }) => {
    const [, space, next = ''] = /^(\s*)(#\[|\w*)/.exec(code.slice(end, end + 200))!;
    const isLast = code.slice(end).trim() === '' || (space !== '' && (next === '#[' || startsCommand(next)));
    return { start, end, text: isLast ? '.'.padStart(end - start) : '?'.padEnd(end - start) };
  });
  return rewrite(code, edits).text;
}

function itemsOf({ source, sentences }: ParsedFile): Item[] {
  const items: Item[] = [];
  for (const sentence of sentences) {
    const { start, end, command, stepOf } = sentence;
    const last = items.at(-1);
    const isGap = source.text.slice(start, end) === '.';
    // A query after a bare statement is not the start of its proof.
    const isStep =
      (stepOf && last?.proof) ||
      keywords.proofEnds.has(command.keyword) ||
      /^(?:Proof|[^A-Z].*|)$/.test(command.keyword);
    const isInProof = last && !last.isFinished && (!last.statement || last.statement.provedBy || last.proof);
    const continues = isGap ? isInProof : isStep && last && (isInProof || (stepOf && !last.isFinished));
    if (continues) Object.assign(last!, { end, proof: { start: last!.proof?.start ?? last!.end, end } });
    else if (isGap) continue;
    else
      items.push(
        isStep
          ? { start, end, proof: { start: last?.end ?? 0, end }, isFinished: false }
          : { start, end, statement: sentence, isFinished: false },
      );
    const endsProof =
      keywords.proofEnds.has(command.keyword) || (stepOf?.ending === 'term' && stepOf.last === sentence.index);
    if (endsProof) items.at(-1)!.isFinished = true;
  }
  return items;
}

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
