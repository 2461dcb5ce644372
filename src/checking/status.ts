import type { Status } from '../document/tree.js';
import { isInterface } from '../project/names.js';
import type { Outcomes } from './outcome.js';
import { type Unit } from './unit.js';

/** What a unit's page may claim. `implementation` is the unit that has its library's proofs: itself, unless it is a `.vi`. */
export function statusOf(unit: Unit, outcomes: Outcomes, implementation: Unit, prover: string): Status {
  const own = ownStatus(unit, outcomes, prover);
  if (own.kind !== 'checked' || !isInterface(unit)) return own;
  if (implementation === unit) return { kind: 'assumed', prover };
  const { kind } = ownStatus(implementation, outcomes, prover);
  if (kind === 'checked') return own;
  const subject = `the implementation of this interface, ${implementation.path}`;
  return kind === 'failed'
    ? { kind, prover, note: `Only the statements are checked: ${prover} rejects ${subject}.` }
    : { kind: 'unchecked', note: `Only the statements are checked: ${subject}, is not checked.` };
}

function ownStatus(unit: Unit, outcomes: Outcomes, prover: string): Status {
  const { compiled, recorded, blockedBy, restsOnTrust = false } = outcomes.of.get(unit)!;
  if (!compiled) {
    const cause = blockedBy
      ? `it needs ${blockedBy.library}, which did not compile`
      : 'it has an error that keeps it from Coq';
    return { kind: 'unchecked', note: `Not checked: ${cause}.`, isBlocked: true };
  }
  if (!compiled.vo) return { kind: 'failed', prover };
  const wasReplayed = recorded?.isWhole ?? unit.facts.length === 0;
  if (compiled.adopted && !wasReplayed)
    return { kind: 'unchecked', note: "Taken on trust from the project's own build: tsqdoc did not check this file." };
  return checkedStatus(restsOnTrust, prover);
}

export function checkedStatus(restsOnTrust: boolean, prover: string): Status {
  if (!restsOnTrust) return { kind: 'checked', prover };
  const note = `Checked by ${prover}, against libraries that were taken on trust from the project's own build.`;
  return { kind: 'checked', prover, note };
}
