import type { CheckedProject } from '../../checking/check.js';
import { dependenciesOf, providersOf, type Unit } from '../../checking/unit.js';
import { freeNames } from '../../interfaces/names.js';
import { wordsIn } from '../../interfaces/text.js';
import type { ScriptStep } from '../../interfaces/types.js';
import type { Reference } from '../../links/types.js';
import { InstalledLibraries } from '../../pipeline/installed.js';
import type { LinkedFiles } from '../../pipeline/linked.js';
import type { Declarations } from '../../snippets/declared.js';
import { evaluateExample, type Evaluation, type Phrase } from '../../snippets/evaluate.js';
import type { Example } from '../../snippets/example.js';
import { moveSpans } from '../../snippets/excerpt.js';
import { locateProblems } from '../../snippets/place.js';
import type { Transcript } from '../../snippets/present.js';
import { createQuoter, hintFor, type QuotableFile, type Quotation, type Refusal } from '../../snippets/quote.js';
import type { Policy } from '../../snippets/runs.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { isBlank } from '../../source/lines.js';
import { errorAt, locate, warningAt } from '../../source/position.js';
import { definitionsInScopes } from '../../summary/project.js';
import { isPlainName, mayShowAnswers, usualOptions, type Quote } from '../../syntax/markup/example-options.js';
import { parseSaved } from '../../syntax/recent.js';
import { readInstalled } from '../libraries.js';
import type { Surroundings } from './surroundings.js';
import type { EvaluatedRun } from './weave-runs.js';

/** What is quoted from outside the project. It has no answers. */
type Shown = Omit<Transcript, 'phrases'> & { file?: undefined; isPrinted?: boolean };

export const namesQuotedBy = (quote: Quote | undefined): string[] =>
  quote?.kind === 'definition' ? [quote.name, ...(quote.others ?? [])] : [];

const quoterOf = <File extends QuotableFile>(files: readonly File[], linked: LinkedFiles) =>
  createQuoter(files, {
    definitionsOf: (path) => definitionsInScopes(linked.index.files.get(path)!),
    symbolsOf: (path) => linked.symbolsOf(path),
  });

/** Finds what the examples name: in the project first for a quotation, and in Coq's state first for a term. */
export class Quotations {
  #quoter: Promise<ReturnType<typeof quoterOf<Unit>>> | undefined;
  #installed: InstalledLibraries | undefined;
  /** What Coq has said to each probe. One that an earlier error has kept from it is absent. */
  readonly #probes;

  constructor(
    private readonly project: Surroundings,
    private readonly declared: Declarations,
    runs: readonly EvaluatedRun[],
  ) {
    const all = runs.flatMap(({ steps, evaluations }) =>
      evaluations.map((evaluation, at) => ({ ...steps[at]!, evaluation })),
    );
    this.#probes = groupBy(
      all.filter(({ probe }) => probe),
      ({ example }) => example,
    );
  }

  /** Sets the transcripts of the examples that quote. Their answers are those at that place of the quoted file. */
  async fill(
    examples: readonly Example[],
    transcripts: Map<Example, Transcript[]>,
    policy: Policy,
    width: number | undefined,
  ): Promise<Diagnostic[]> {
    const diagnostics: Diagnostic[] = [];
    const answered: (Quotation<Unit> & { transcript: Transcript })[] = [];
    for (const example of examples) {
      const { source, header, options, role, code } = example;
      const { quote, warnings = [] } = options;
      if (role === 'term') diagnostics.push(...(await this.#resolveTerm(example, transcripts)));
      if (!quote) continue;
      diagnostics.push(...warnings.map((message) => warningAt(source, header, message)));
      transcripts.set(example, []);
      for (const name of quote.kind === 'snippet' ? [quote.name] : namesQuotedBy(quote)) {
        const found = isBlank(code)
          ? await this.#find(example, { ...quote, name })
          : { problem: 'A block that quotes the project must be empty. Move this code into a block of its own.' };
        if (!found) continue;
        if ('problem' in found) {
          diagnostics.push(errorAt(source, header, found.problem));
          continue;
        }
        const lacksProof = !found.file && found.isPrinted && quote.kind === 'definition' && quote.proof;
        if (lacksProof)
          diagnostics.push(warningAt(source, header, `There is no source of "${name}" to take a proof from.`));
        const transcript = { code: found.code, symbols: found.symbols, phrases: [] };
        transcripts.get(example)!.push(transcript);
        if (found.file && mayShowAnswers(options, found.code)) answered.push({ ...found, transcript });
      }
    }
    this.#installed?.close();
    for (const [unit, quotations] of groupBy(answered, ({ file }) => file)) {
      const phrases = await answersIn(this.project, unit, quotations, width, policy.printsGoals);
      for (const { transcript, copies } of quotations) transcript.phrases = moveSpans(phrases, copies);
    }
    return diagnostics;
  }

  async #inProject(quote: Quote): Promise<Quotation<Unit> | Refusal> {
    const { compiler, link } = this.project;
    return (await (this.#quoter ??= link().then((linked) => quoterOf(compiler.plan.units, linked))))(quote);
  }

  /** Undefined if an earlier error has kept Coq from being asked. */
  async #find(example: Example, quote: Quote): Promise<Quotation<Unit> | Shown | Refusal | undefined> {
    const { name, kind } = quote;
    const found = await this.#inProject(quote);
    if (!('problem' in found) || !found.isUnknown) return found;
    const hasProject = this.project.whole.files.length > 0;
    const noProject = `There is no project here to quote "${name}" from. Name one with --project.`;
    if (kind === 'snippet') return hasProject ? found : { problem: noProject };
    const asked = this.#probes.get(example)?.find(({ probe }) => probe!.text === name)?.evaluation;
    if (asked?.known) return this.#outside(asked.known, quote);
    if (!asked) return this.declared.find(name).length > 0 ? found : undefined;
    const hint = hintFor(name, this.declared.allNames);
    const remedy =
      ' To quote from an installed library, Require it in an earlier block, or write its name first, as in List.rev.';
    const unknown = `The project has no ${isPlainName(name) ? 'definition' : 'notation'} "${name}".`;
    return { problem: (hasProject ? unknown : noProject) + (hint || remedy) };
  }

  /** From its source if that is installed, and else as Coq prints it. */
  async #outside({ library, fullName, printed }: NonNullable<Evaluation['known']>, quote: Quote): Promise<Shown> {
    const { checker, cache, project } = this.project.compiler;
    const installed = (this.#installed ??= new InstalledLibraries(checker, cache, project));
    if (library === undefined || !installed.hasSource(library)) return { code: printed, isPrinted: true };
    const { files, linked } = await readInstalled(installed, [library], { check: false });
    const quotable = files.map((file) => ({ ...file, parsed: parseSaved(file.saved) }));
    const found = await quoterOf(quotable, linked)({ ...quote, name: fullName! });
    return 'problem' in found || found.definition?.generated
      ? { code: printed, isPrinted: true }
      : { code: found.code, symbols: found.symbols };
  }

  /** The names of the project need no `Require` before them. Coq's cross-references then do not cover the term. */
  async #resolveTerm(example: Example, transcripts: Map<Example, Transcript[]>): Promise<Diagnostic[]> {
    const { source, header, code } = example;
    const [asked] = this.#probes.get(example) ?? [];
    const { refusal, neededImports } = asked?.evaluation ?? {};
    const term = code.trim();
    if (refusal && this.declared.find(term).length === 0) {
      const hint = isPlainName(term) ? hintFor(term, this.declared.allNames) : '';
      return locateProblems(source, [{ ...refusal, message: refusal.message.trimEnd() + hint }], {
        place: asked!.place,
        header,
      });
    }
    if (!refusal && !neededImports) return [];
    const free = freeNames(`fun ${example.binders ?? ''} => ${code}`);
    const references: Reference[] = [];
    for (const { start, end, text } of wordsIn(code).filter(({ text }) => free.has(text))) {
      const found = await this.#inProject({ kind: 'definition', name: text, proof: false });
      const { kind, library, name } = ('definition' in found && found.definition) || {};
      if (kind) references.push({ start, end, kind, target: { library: library!, name: name! } });
    }
    transcripts.set(example, [{ code, phrases: [], symbols: { definitions: [], references } }]);
    return [];
  }
}

/** Runs a file up to the last quoted sentence. The spans of the phrases lie in that file. */
async function answersIn(
  { compiler, outcomes, fingerprint }: CheckedProject,
  unit: Unit,
  quotations: readonly Quotation<Unit>[],
  width: number | undefined,
  printsGoals = false,
): Promise<Phrase[]> {
  const copies = quotations.flatMap((quotation) => quotation.copies);
  // Of the steps that one sentence stands for, the last gives its answer.
  const shown = unit.script.steps.filter(({ role }) => role === 'written' || role === 'expansion');
  const answering = new Map(shown.map((step) => [step.host, step]));
  const isQuoted = (step: ScriptStep): boolean =>
    answering.get(step.host) === step &&
    copies.some(({ start, end }) => start <= step.host!.start && step.host!.start < end);
  const steps = unit.script.steps.slice(0, unit.script.steps.findLastIndex(isQuoted) + 1);
  const wanted = steps.filter(isQuoted);
  if (wanted.length === 0) return [];

  const key = compiler.key(
    'quote',
    fingerprint,
    unit.library,
    unit.flags,
    width,
    printsGoals,
    steps.map((step) => [step.text, isQuoted(step)]),
  );
  let phrases = compiler.cache.get<Phrase[]>(key);
  if (!phrases) {
    const needs = dependenciesOf(unit, providersOf(compiler.plan.units, 'interfaces'));
    const setting = { ...outcomes.setting(needs, unit.library), flags: unit.flags, unit };
    phrases = await compiler.withEnvironment(setting, async (environment) => {
      const session = await compiler.checker.open({ ...environment, width });
      const context = { dottedSymbols: new Set<string>(), library: unit.library, printsGoals };
      const found: Phrase[] = [];
      for (const step of steps) {
        const options = { ...usualOptions, warn: true, display: isQuoted(step) ? ('all' as const) : ('none' as const) };
        const { phrases, problems } = await evaluateExample(session, step.text, options, context);
        if (problems[0]) throw new InputError(problems[0].message, step.host && locate(unit.parsed.source, step.host));
        if (isQuoted(step)) found.push(phrases.at(-1)!);
      }
      await session.close();
      return found;
    });
    compiler.cache.put(key, phrases);
  }
  return phrases.map((phrase, index) => ({
    ...phrase,
    start: wanted[index]!.host!.start,
    end: wanted[index]!.host!.end,
  }));
}
