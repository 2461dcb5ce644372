// The terms that Coq's own number notations stand for.
import type { Pattern } from './types.js';

const call = (name: string, ...args: Pattern[]): Pattern => ({ kind: 'global', name, explicit: true, args });

/** Most libraries print these without their module. */
export const [natZero, natSuccessor] = ['Datatypes.O', 'Datatypes.S'];

/** Types are cut off before they get deeper than this. */
const greatestUnary = 400;

function nat(value: bigint): Pattern | undefined {
  if (value < 0 || value > greatestUnary) return undefined;
  return value === 0n ? call(natZero) : call(natSuccessor, nat(value - 1n)!);
}

function positive(value: bigint): Pattern | undefined {
  if (value <= 0) return undefined;
  return value === 1n ? call('xH') : call(value % 2n === 0n ? 'xO' : 'xI', positive(value / 2n)!);
}

function integer(value: bigint): Pattern {
  if (value === 0n) return call('Z0');
  return value > 0 ? call('Zpos', positive(value)!) : call('Zneg', positive(-value)!);
}

const encodings: Record<string, (value: bigint) => Pattern | undefined> = {
  nat_scope: nat,
  positive_scope: positive,
  N_scope: (value) => (value < 0 ? undefined : value === 0n ? call('N0') : call('Npos', positive(value)!)),
  Z_scope: integer,
  Q_scope: (value) => call('Qmake', integer(value), call('xH')),
  R_scope: (value) => call('IZR', integer(value)),
};

export const numeralScopes = Object.keys(encodings);

/** What the digits mean in each of the scopes, which are among `numeralScopes`. */
export const numeralPatterns = (digits: string, scopes: readonly string[]): Pattern[] =>
  scopes.flatMap((scope) => encodings[scope]!(BigInt(digits)) ?? []);
