import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import type { Library } from './library.js';
import type { Part } from './parts.js';
import type { View } from './tree.js';

/** What a view shows of a file, unless it is the interface view, which needs the whole project. */
export function viewOf(view: View, { input, parts }: Library): Part[] {
  if (view === 'gallina') return gallinaView(parts);
  return view === 'light' ? lightView(input.parsed, parts) : parts;
}

/** coqdoc's `-g`: no proofs. */
function gallinaView(parts: readonly Part[]): Part[] {
  return parts.filter((part) => part.forced || part.proof === undefined || isBracket(part)).map(withoutGoals);
}

/** coqdoc's `-l`: no proofs, and none of the commands that only set things up. */
function lightView(file: ParsedFile, parts: readonly Part[]): Part[] {
  return gallinaView(parts).filter(({ forced, sentence }) => forced || !sentence || !isSetUp(file, sentence));
}

/** The marks of a `details` region stay in pairs whatever is dropped. */
export const isBracket = ({ kind }: Part): boolean => kind === 'begin-details' || kind === 'end-details';

/** The goal that a statement opens is the first state of its proof, and goes with the proof. */
function withoutGoals(part: Part): Part {
  return part.kind === 'code' && part.state && !part.forced ? { ...part, state: undefined } : part;
}

const setUp = new RegExp(
  `^(?:${[
    'Implicit Arguments|Arguments|Ltac|From|Require|Import|Export|Load|Hint|Create HintDb|Remove Hints',
    'Open|Close|Delimit|Undelimit|Declare Scope|Bind Scope|Format|Transparent|Opaque|Strategy|Derive|Generalizable',
    'Declare (?:Morphism|Step|Left Step|Right Step)|Debug|Collection',
    '(?:Set|Unset) (?:Printing (?:Coercions|Universes|All)|Implicit Arguments)',
  ].join('|')}) `,
);

function isSetUp(file: ParsedFile, sentence: Sentence): boolean {
  const words = argumentsOf(file, sentence).slice(0, 2);
  return setUp.test(`${[sentence.command.keyword, ...words.map(({ text }) => text)].join(' ')} `);
}
