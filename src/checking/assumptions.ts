import { join } from 'node:path';
import { readAssumptions, type Listing, type PrintedAssumption } from '../answers/listing.js';
import type { PublicProof } from '../document/input.js';
import { isPlumbing } from '../document/plumbing.js';
import type { Assumption } from '../document/tree.js';
import { isLocal, privateSentences } from '../interfaces/privacy.js';
import type { Definition } from '../links/types.js';
import { compareText } from '../project/folders.js';
import { isInterface } from '../project/names.js';
import { InputError } from '../source/diagnostic.js';
import { prefixesOf, qualifierOf } from '../syntax/names.js';
import type { Compiler } from './compiler.js';
import { definitionsOf } from './declared.js';
import { printedIn, printWhole } from './listing/in-file.js';
import { listingOf, type Outcome, type Outcomes } from './outcome.js';
import type { Unit } from './unit.js';

/** What a public theorem rests on, as Coq's `Print Assumptions` names it. */
export interface TheoremAssumptions {
  /** With its library and modules. */
  theorem: string;
  /** Empty if it is closed under the global context. */
  assumptions: string[];
  /** The file and the index of the sentence that states it for the public. */
  path: string;
  sentence: number;
}

export function reported({ library, path }: Unit, { name, sentence, restsOn }: PublicProof): TheoremAssumptions {
  return { theorem: `${library}.${name}`, assumptions: restsOn.map(({ printed }) => printed), path, sentence };
}

type Ask = (questions: readonly string[]) => Promise<string[]>;

/**
 * Asks Coq, with the implementations linked, about each public proof of `unit`, whose own outcome is `own`. `compiled` is the
 * unit that has its library.
 */
export async function findAssumptions(
  compiler: Compiler,
  linked: Outcomes,
  unit: Unit,
  own: Outcome,
  compiled: Unit,
): Promise<PublicProof[]> {
  const listing = listingOf(compiler.cache, own);
  if (!listing || !linked.of.get(compiled)?.compiled?.vo) return [];
  const ask = askerFor(compiler, linked, compiled);
  const proofs = await proofsAmong(publicConstants(compiler, unit, own, listing), unit, ask);
  const answers = await ask(proofs.map(({ name }) => `Print Assumptions ${unit.library}.${name}.`));
  const printed = answers.map(readAssumptions);
  const place = await locator(printed.flat(), ask);
  return proofs.map(({ name, sentence }, at) => ({
    name,
    sentence,
    restsOn: printed[at]!.map(place).sort((a, b) => compareText(a.printed, b.printed)),
  }));
}

/** In the order of the file. The axioms that it writes are left out, unless they are an interface's promises. */
function publicConstants({ cache }: Compiler, unit: Unit, outcome: Outcome, listing: Listing): Definition[] {
  const { source, sentences } = unit.parsed;
  const definitions = definitionsOf(cache, unit, outcome, listing);
  const privates = privateSentences(unit.parsed);
  const types = new Set(listing.names.flatMap(({ name, kind }) => (kind === 'inductive' ? name : [])));
  const isPublic = (definition: Definition): boolean => {
    const { index, start, end, command } = sentences[definition.sentence]!;
    if (privates.has(index) || isLocal(command) || /^(?:projection|method)$/.test(definition.kind)) return false;
    if (definition.kind === 'axiom' && !definition.generated && !isInterface(unit)) return false;
    return !isPlumbing(definition, source.text.slice(start, end), (name) => types.has(name));
  };
  return listing.names
    .flatMap(({ name, kind }) => (kind !== 'inductive' && kind !== 'constructor' && definitions.get(name)) || [])
    .filter(isPublic)
    .sort((a, b) => a.start - b.start);
}

/** A proof is what is stated as one, or is opaque, or has a proposition for its type. */
async function proofsAmong(constants: readonly Definition[], unit: Unit, ask: Ask): Promise<Definition[]> {
  const { sentences } = unit.parsed;
  const isStated = ({ kind, sentence, generated }: Definition): boolean => {
    const { provedBy, command } = sentences[sentence]!;
    const isPromised = kind === 'axiom' && !command.keyword.startsWith('Parameter');
    return kind === 'lemma' || (!generated && (isPromised || provedBy !== undefined || command.keyword === 'Example'));
  };
  const others = constants.filter((each) => !isStated(each));
  const names = others.map(({ name }) => `${unit.library}.${name}`);
  const sortOf = (name: string): string => `Check ltac:(let t := type of @${name} in let s := type of t in exact s).`;
  // Ltac comes with the prelude.
  const answers = await ask([
    ...names.map((name) => `About ${name}.`),
    ...(unit.flags.includes('-noinit') ? [] : names.map(sortOf)),
  ]);
  const found = new Set(
    others.filter((_, at) => / is opaque$/m.test(answers[at]!) || /^S?Prop\b/.test(answers[names.length + at] ?? '')),
  );
  return constants.filter((each) => isStated(each) || found.has(each));
}

/** Makes a function that says in which library each of these lies. */
async function locator(all: readonly PrintedAssumption[], ask: Ask): Promise<(each: PrintedAssumption) => Assumption> {
  // What concerns the whole logic starts with a sort, which is no name.
  const names = [...new Set(all.map(({ name }) => name))].filter((name) => !/^(?:Set|Type|Prop|SProp)$/.test(name));
  const [loaded = '', ...located] = await ask(
    names.length > 0 ? ['Print Libraries.', ...names.map((name) => `Locate Term ${name}.`)] : [],
  );
  const libraries = new Set(loaded.split(/\s+/));
  const fullNames = new Map(
    names.map((name, at) => [name, /^(?:Constant|(?:Co)?Inductive)\s+(\S+)/.exec(located[at]!)?.[1]]),
  );
  const unwrapped = (text: string): string => text.replace(/\b\w+_Implementation\./g, '');
  return ({ name, type, remark }) => {
    const full = fullNames.get(name) ?? name;
    const library = prefixesOf(qualifierOf(full)).findLast((prefix) => libraries.has(prefix)) ?? '';
    return {
      library,
      name: unwrapped(library ? full.slice(library.length + 1) : full),
      type: type && unwrapped(type),
      remark,
      printed: unwrapped(remark ? `${name} ${remark}` : name),
    };
  };
}

/** Makes a function that puts questions to a client of the unit's library. */
function askerFor(compiler: Compiler, linked: Outcomes, unit: Unit): Ask {
  const opening = [`Require ${unit.library}.`, ...printWhole];
  return async (questions) => {
    if (questions.length === 0) return [];
    const key = compiler.key('questions', linked.of.get(unit)!.compiled!.vo, questions);
    const cached = compiler.cache.get<string[]>(key);
    if (cached) return cached;
    const sentences = [...opening, ...questions];
    const { answers } = await compiler.pool.run(questions.length, () =>
      compiler.withEnvironment(linked.setting([unit], 'Tsqdoc_questions'), (environment) =>
        compiler.checker.compile({ environment, sentences, voPath: join(environment.scratch, 'questions.vo') }),
      ),
    );
    const error = answers.at(-1)?.error;
    if (error) throw new InputError(`Coq could not answer "${sentences[answers.length - 1]}": ${error.text}`);
    const texts = answers.slice(opening.length).map(printedIn);
    compiler.cache.put(key, texts);
    return texts;
  };
}
