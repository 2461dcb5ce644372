import type { Listing } from '../answers/listing.js';
import { linkProject } from '../links/project.js';
import { readNames } from '../links/read.js';
import type { Definition } from '../links/types.js';
import type { Cache } from '../store/cache.js';
import { addListed } from '../summary/listed.js';
import { entriesOf } from './findings.js';
import type { Outcome } from './outcome.js';
import type { Unit } from './unit.js';

/** By name, a unit's definitions, written or not, each with the sentence that makes it as far as the file alone can tell. */
export function definitionsOf(cache: Cache, unit: Unit, outcome: Outcome, listing: Listing): Map<string, Definition> {
  const { path, library, parsed } = unit;
  const { declarations } = readNames({ path, library, parsed, entries: entriesOf(cache, unit, outcome) });
  addListed(declarations, parsed, listing);
  const { definitions } = linkProject([declarations]).files.get(path)!;
  return new Map(definitions.map((definition) => [definition.name, definition]));
}
