import { isInterface } from '../project/names.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { errorAt } from '../source/position.js';
import type { Cache } from '../store/cache.js';
import { definitionsOf } from './declared.js';
import { admittedErrors } from './diagnostics.js';
import { listingOf, type Outcome } from './outcome.js';
import type { Unit } from './unit.js';

/** An error for each proof that a unit admits: in its own text, or by taking it from a module type, a functor or a file. */
export function allAdmitted(cache: Cache, unit: Unit, outcome: Outcome): Diagnostic[] {
  const listing = isInterface(unit) ? undefined : listingOf(cache, outcome);
  const admitted = listing?.assumed.filter(({ kind, isAlias }) => kind === 'admitted' && !isAlias) ?? [];
  if (admitted.length === 0) return admittedErrors(unit);
  const { source, sentences } = unit.parsed;
  const definitions = definitionsOf(cache, unit, outcome, listing!);
  // An obligation is reported where it is admitted.
  const taken = admitted
    .flatMap(({ name }) => definitions.get(name) ?? [])
    .filter(({ generated, sentence }) => generated && sentences[sentence]!.provedBy?.ending !== 'Admitted')
    .filter(
      ({ sentence }) =>
        sentences[sentence]!.module ?? (sentences[sentence]!.names.length === 0 || unit.scan.admitted.length === 0),
    );
  const errors = [...groupBy(taken, ({ sentence }) => sentence)].map(([sentence, own]) => {
    const names = own.map(({ name }) => `"${name}"`).join(', ');
    const message = `This declares ${names} with an admitted proof, which --no-admitted forbids. Finish it where it is written.`;
    return errorAt(source, sentences[sentence]!, message);
  });
  return [...admittedErrors(unit), ...errors];
}
