import { readAssumptions, type Assumed, type Listed, type Listing } from '../../answers/listing.js';
import { Namer } from '../../answers/namer.js';
import type { Answer, Session } from '../../checker/types.js';
import { appendTypes } from '../../patterns/packed.js';
import { isAtom, type Atom } from '../../pretty/types.js';
import { InputError } from '../../source/diagnostic.js';
import { lastPart, prefixesOf, qualifierOf, qualify } from '../../syntax/names.js';
import { canonicalIn, inductiveKindIn, printWhole, relate, typeIn } from './in-file.js';
import type { Subject } from './subject.js';

/** An `Include`, with the modules that it takes, in full if glob data says. */
export interface Inclusion {
  sentence: number;
  /** The path of the module that it stands in. */
  path: string;
  modules: string[];
}

const anyLemma = '[is:Theorem | is:Lemma | is:Fact | is:Remark | is:Corollary | is:Proposition | is:Property]';
const anyAxiom = '[is:Axiom | is:Parameter | is:Context]';
const probe = 'tsqdoc_probe';
const mostInOneProbe = 300;
const mostLabelsInSearch = 100;

/** Fills the gaps of a listing, in a session that can require the library. Throws `InputError` if that fails. */
export async function completeListing(
  session: Session,
  subject: Subject,
  listing: Listing,
  inclusions: readonly Inclusion[],
): Promise<Listing> {
  const client = new Client(session, subject.library);
  await client.require(subject);
  const names = new Map(listing.names.map((each) => [each.name, each]));

  const missing = (await client.search('_')).filter((name) => !names.has(name));
  const abouts = await client.about(missing);
  const plainTypes = await client.under(['Set Printing All.'], () => client.about(missing));
  missing.forEach((name, at) =>
    names.set(name, { name, type: typeIn(abouts[at]!), kind: inductiveKindIn(abouts[at]!) }),
  );
  for (const name of await client.search(anyLemma)) names.get(name)!.kind = 'lemma';

  const unwritten = [...names.values()].filter(({ name }) => !subject.written.has(name));
  // A plugin may make thousands of these, with huge types, and no page lists them.
  await client.printTypes(
    (subject.printsAll ? [...names.values()] : unwritten).filter(({ name }) => !/__|_unnamed_/.test(name)),
  );
  await findMakers(client, unwritten, inclusions);
  const assumed = await findAssumed(client, subject, [...names.keys()]);
  await findRelations(client, names);
  const types = appendTypes(listing.types, plainTypes.map(typeIn));
  return { ...listing, names: [...names.values()], types, assumed, isWhole: true };
}

/** A session in which the library is imported. Names are given within the library. */
class Client {
  #libraries = new Set<string>();

  constructor(
    readonly session: Session,
    readonly library: string,
  ) {}

  async require({ requires, imports }: Subject): Promise<void> {
    for (const sentence of requires) await this.run(sentence);
    const { error } = await this.run(`Require Import ${this.library}.`);
    if (error) throw new InputError(error.text);
    const [blacklist, libraries] = await this.session.query(['Print Table Search Blacklist.', 'Print Libraries.']);
    this.#libraries = new Set(libraries!.split(/\s+/));
    const skipped = blacklist!.replace(/^.*blacklist|\.\s*$/g, '').match(/[^\s:]+/g) ?? [];
    const listAll = [
      ...skipped.map((word) => `Remove Search Blacklist "${word}".`),
      // Only newer versions have it.
      'Unset Search Blacklist Locals.',
      'Set Search Output Name Only.',
    ];
    for (const sentence of [...imports, ...printWhole, ...listAll]) await this.run(sentence);
  }

  async run(sentence: string): Promise<Answer> {
    const answer = await this.session.run(sentence);
    if (answer.fatal) throw new InputError(answer.error!.text);
    return answer;
  }

  /** Runs `job` after these sentences, and takes them back. */
  async under<T>(sentences: readonly string[], job: () => Promise<T>): Promise<T> {
    const { state } = this.session;
    for (const sentence of sentences) await this.run(sentence);
    const result = await job();
    await this.session.backTo(state);
    return result;
  }

  about(names: readonly string[]): Promise<string[]> {
    return this.session.query(names.map((name) => `About ${this.library}.${name}.`));
  }

  async search(query: string): Promise<string[]> {
    const [answer] = await this.session.query([`Search ${query} inside ${this.library}.`]);
    const located = await this.locate(answer!.split('\n').filter((line) => /^\S+$/.test(line)));
    return located.flatMap(({ name }) => this.within(name) ?? []);
  }

  /** The full name of each, and that of what it is an alias of. A name behind a seal stays as it is. */
  async locate(printed: readonly string[]): Promise<{ name: string; aliasOf?: string }[]> {
    const answers = await this.session.query(printed.map((name) => `Locate Term ${name}.`));
    return answers.map((answer, at) => ({
      name: /^(?:Constant|(?:Co)?Inductive|Constructor)\s+(\S+)/.exec(answer)?.[1] ?? printed[at]!,
      aliasOf: /^[^\n]*\(alias of\s+([^\s)]+)\)/.exec(answer)?.[1],
    }));
  }

  /** Undefined for a full name of another library. */
  within(fullName: string): string | undefined {
    const library = prefixesOf(qualifierOf(fullName)).findLast((prefix) => this.#libraries.has(prefix));
    return library === this.library ? fullName.slice(library.length + 1) : undefined;
  }

  /** Gives each its type with the structure of that, and with what its names mean. */
  async printTypes(all: readonly Listed[]): Promise<void> {
    if (all.length === 0) return;
    const labels = [...new Set(all.map(({ name }) => `"${lastPart(name)}"`))];
    const query = labels.length > mostLabelsInSearch ? '-"__" -"_unnamed_"' : `[${labels.join(' | ')}]`;
    const { messages } = await this.under(['Unset Search Output Name Only.'], async () =>
      new Namer(this.session).name('Search.', await this.run(`Search ${query} inside ${this.library}.`)),
    );
    const byName = new Map(all.map((listed) => [listed.name, listed]));
    for (const { pieces } of messages.flatMap(({ pretty }) => pretty ?? [])) {
      // Each is a box with the name, a colon, a break and the type.
      const head = pieces.findIndex((piece) => isAtom(piece));
      const referent = (pieces[head] as Atom | undefined)?.referent;
      const listed = referent && 'library' in referent ? byName.get(referent.name) : undefined;
      if (listed) listed.printed = { pieces: pieces.slice(head + 3, -head) };
    }
  }
}

/** Where a module has several `Include`s, each member is from the first whose modules have a field of its name. */
async function findMakers(client: Client, unwritten: readonly Listed[], inclusions: readonly Inclusion[]) {
  const makers = new Map<string, number>();
  await client.under(['Set Short Module Printing.'], async () => {
    for (const { sentence, path, modules } of inclusions.toReversed()) {
      // Glob data does not tell a module from a module type here.
      const questions = modules.flatMap((name) => [`Print Module ${name}.`, `Print Module Type ${name}.`]);
      const answers = await client.session.query(questions);
      const fields = answers.map((answer) => answer.replace(/^.*?\b(?:Sig|Struct)\b/s, '')).join(' ');
      for (const word of fields.split(/[\s.]+/)) makers.set(qualify(path, word), sentence);
    }
  });
  for (const listed of unwritten)
    listed.madeBy = prefixesOf(listed.name)
      .map((prefix) => makers.get(prefix))
      .findLast((sentence) => sentence !== undefined);
}

/**
 * `Search` takes every member of a sealed module for an axiom, and does not see behind the seal. So the last word is that
 * of `Print Assumptions`, on a term that mentions them all.
 */
async function findAssumed(client: Client, subject: Subject, all: readonly string[]): Promise<Assumed[]> {
  const { library, session } = client;
  const admitted = new Set(await client.search('is:Conjecture'));
  const declared = [...admitted, ...(await client.search(anyAxiom))];
  const [flags] = await session.query(['Print Typing Flags.']);
  const suspects = subject.switchesCheckOff || /check_(?:guarded|positive): false/.test(flags!) ? all : declared;

  const found = new Map<string, Assumed>();
  const axioms = new Set<string>();
  for (let from = 0; from < suspects.length; from += mostInOneProbe) {
    const mentions = suspects.slice(from, from + mostInOneProbe).map((name) => `let _ := @${library}.${name} in `);
    const { messages, error } = await client.under([`Definition ${probe} := ${mentions.join('')}Prop.`], () =>
      client.run(`Print Assumptions ${probe}.`),
    );
    if (error) throw new InputError(error.text);
    const items = readAssumptions(messages.map(({ text }) => text).join('\n'));
    const located = await client.locate(items.map(({ name }) => name));
    items.forEach(({ remark }, at) => {
      const full = located[at]!.name;
      const name = client.within(full);
      if (!remark) axioms.add(full);
      if (name === undefined || lastPart(name) === probe) return;
      const kind = remark ? 'unchecked' : admitted.has(name) ? 'admitted' : 'axiom';
      found.set(`${name} ${remark}`, { name, kind, remark });
    });
  }

  const others = declared.filter((name) => !axioms.has(`${library}.${name}`));
  const aliased = (await client.locate(others.map((name) => `${library}.${name}`))).map(({ aliasOf }) => aliasOf ?? '');
  const canonical = await client.locate(aliased);
  const aliases = others.filter((_, at) => axioms.has(canonical[at]!.name));
  return [
    ...found.values(),
    ...aliases.map((name): Assumed => ({ name, kind: admitted.has(name) ? 'admitted' : 'axiom', isAlias: true })),
  ];
}

/** Many hold only where their module is imported. */
async function findRelations(client: Client, names: ReadonlyMap<string, Listed>): Promise<void> {
  const modules = new Set([...names.keys()].flatMap((name) => prefixesOf(qualifierOf(name))));
  const imports = [...modules].filter(Boolean).map((module) => `Import ${client.library}.${module}.`);
  await client.under(imports, async () => {
    for (const name of await client.search('is:Instance')) relate(names.get(name), 'instance');
    for (const name of await client.search('is:Coercion')) relate(names.get(name), 'coercion');
    const structures = await client.search('is:Canonical');
    const answers = await client.session.query(
      structures.map((name) => `Print Canonical Projections ${client.library}.${name}.`),
    );
    structures.forEach((name, at) => {
      for (const { key } of canonicalIn(answers[at]!)) relate(names.get(name), 'canonical', key);
    });
  });
}
