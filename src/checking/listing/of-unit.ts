import { join } from 'node:path';
import type { Listing } from '../../answers/listing.js';
import { implementationName } from '../../interfaces/progress.js';
import { withoutWrapper } from '../../interfaces/seal.js';
import { pickTypes } from '../../patterns/packed.js';
import type { Compiler, Setting } from '../compiler.js';
import { entriesOf } from '../findings.js';
import { readListing, type Outcome } from '../outcome.js';
import type { Unit } from '../unit.js';
import { inclusionsIn, listLibrary, type Clients } from './list.js';
import { subjectOfUnit } from './subject.js';

/** Runs a job when its turn comes. */
type Enqueue = <T>(job: () => Promise<T>) => Promise<T>;

/** Finishes the listing of a unit that has compiled. `setting` is for a client of it. With no `enqueue`, no Coq is started. */
export async function listUnit(
  compiler: Compiler,
  unit: Unit,
  outcome: Outcome,
  { key, setting, enqueue }: { key: string; setting: Setting; enqueue: Enqueue | undefined },
): Promise<Outcome['listed']> {
  const { cache, checker } = compiler;
  const { draft } = outcome.compiled!;
  if (draft && !draft.needsClient) return { file: draft.file };
  const cached = cache.get<{ file: string }>(key);
  if (cached && cache.getFile(cached.file)) return cached;
  if (!enqueue) return undefined;

  const clients: Clients = {
    compile: (sentences) =>
      compiler.withEnvironment(setting, (environment) =>
        checker.compile({ environment, sentences, voPath: join(environment.scratch, 'client.vo') }),
      ),
    // The embedded checker starts from a snapshot, and reads a folder only once.
    withSession: (job) =>
      setting.isApart || checker.kind === 'embedded'
        ? compiler.withSession(setting, job)
        : compiler.withSharedSession(setting, job),
  };
  const { listing, trouble } = await enqueue(() =>
    listLibrary(
      subjectOfUnit(unit),
      clients,
      () => inclusionsIn(unit.parsed, () => entriesOf(cache, unit, outcome)),
      draft && { listing: readListing(cache, draft.file), needsClient: true },
    ),
  );
  const unwrapped = listing && unit.promised ? withoutWrapperIn(listing, unit.library) : listing;
  const file = unwrapped && cache.putFile(unit.library, 'json', JSON.stringify(unwrapped));
  if (trouble === undefined) cache.put(key, { file });
  return { file, trouble: trouble && compiler.workspace.withoutPaths(trouble) };
}

/** The implementation of a `.vi` is compiled inside a module, and then included. */
function withoutWrapperIn(listing: Listing, library: string): Listing {
  const wrapper = `${implementationName(library)}.`;
  const kept = listing.names.flatMap(({ name }, at) => (name.startsWith(wrapper) ? [] : at));
  return {
    ...listing,
    names: kept.map((at) => {
      const { printed, ...listed } = listing.names[at]!;
      return { ...listed, type: withoutWrapper(listed.type, library) };
    }),
    types: pickTypes(listing.types, kept),
    assumed: listing.assumed.flatMap((each) => (each.isAlias ? [] : { ...each, name: each.name.replace(wrapper, '') })),
  };
}
