import type { Listing } from '../../answers/listing.js';
import type { Answer, Session } from '../../checker/types.js';
import type { GlobEntry } from '../../links/types.js';
import { InputError } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { moduleExpressions } from '../../syntax/modules.js';
import { qualify } from '../../syntax/names.js';
import { argumentsOf, isConcrete, modulePath, type ParsedFile } from '../../syntax/outline.js';
import { completeListing, type Inclusion } from './as-client.js';
import { printedIn, questionsAbout, type Draft } from './in-file.js';
import type { Subject } from './subject.js';

/** Ways to run a Coq that can require the library. */
export interface Clients {
  compile(sentences: readonly string[]): Promise<{ answers: Answer[] }>;
  withSession<T>(job: (session: Session) => Promise<T>): Promise<T>;
}

/** With `trouble`, the listing is absent or has gaps. It is a sentence for the user. */
export interface ListingResult {
  listing?: Listing | undefined;
  trouble?: string;
}

/** Lists a compiled library. `draft` is what its own compilation has said, if that was asked. */
export async function listLibrary(
  subject: Subject,
  clients: Clients,
  inclusions: () => Inclusion[],
  draft?: Draft,
): Promise<ListingResult> {
  try {
    draft ??= await draftAsClient(subject, clients);
    const { listing, needsClient } = draft;
    if (!needsClient) return { listing };
    return {
      listing: await clients.withSession((session) => completeListing(session, subject, listing, inclusions())),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lost = draft ? 'Some names and axioms may be missing' : 'Its names and axioms are taken from its text alone';
    return {
      listing: draft && { ...draft.listing, isWhole: false },
      trouble: `Coq could not list ${subject.library}. ${lost}.\n${error.message}`,
    };
  }
}

const questionsAsClient = (subject: Subject) => questionsAbout({ ...subject, localScopes: [] }, { asClient: true });

/**
 * The drafts of several libraries from one run of Coq, which then loads what they share once. Each is imported in a
 * module of its own. It stops at the first that fails, so there may be fewer drafts than subjects.
 */
export async function draftsTogether(subjects: readonly Subject[], compile: Clients['compile']): Promise<Draft[]> {
  const sentences: string[] = [];
  const asked = subjects.map((subject, number) => {
    const { library, requires, imports } = subject;
    const questions = questionsAsClient(subject);
    const module = `Tsqdoc_client_${number}`;
    const start = sentences.push(
      `Require ${library}.`,
      `Module ${module}.`,
      ...requires,
      `Import ${library}.`,
      ...imports,
    );
    return { questions, start, end: sentences.push(...questions.sentences, `End ${module}.`) };
  });
  const { answers } = await compile(sentences);
  const accepted = answers.length - Number(answers.at(-1)?.error !== undefined);
  return asked
    .filter(({ end }) => end <= accepted)
    .map(({ questions, start, end }) => questions.read(answers.slice(start, end).map(printedIn)));
}

async function draftAsClient(subject: Subject, clients: Clients): Promise<Draft> {
  const questions = questionsAsClient(subject);
  const own = `Require Import ${subject.library}.`;
  let failure = '';
  // A sentence of the file may not work out of its place.
  for (const opening of [[...subject.requires, own, ...subject.imports], [own]]) {
    const { answers } = await clients.compile([...opening, ...questions.sentences]);
    const error = answers.at(-1)?.error;
    if (!error && answers.length > opening.length) return questions.read(answers.slice(opening.length).map(printedIn));
    failure = error?.text ?? 'Coq did not start.';
  }
  throw new InputError(failure);
}

/** Only where a module has several is there any doubt which made a name. */
export function inclusionsIn(file: ParsedFile, entries: () => readonly GlobEntry[] | undefined): Inclusion[] {
  const includes = file.sentences.filter(
    ({ command, scope }) => command.keyword.startsWith('Include') && isConcrete(file, scope),
  );
  const rivals = [...groupBy(includes, ({ scope }) => scope).values()].filter(({ length }) => length > 1).flat();
  const cited = new Map(rivals.length > 0 ? entries()?.map((entry) => [entry.start, entry]) : []);
  return rivals.map((sentence) => ({
    sentence: sentence.index,
    path: modulePath(sentence.scope).join('.'),
    modules: moduleExpressions(argumentsOf(file, sentence)).map(({ head }) => {
      const entry = cited.get(head.start);
      return entry ? qualify(entry.library, entry.path) : head.text;
    }),
  }));
}
