import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';

/** More than this many of one warning are a flood. */
const mostInFull = 5;
const shownOfFlood = 3;

/** Coq ends a warning with its name and its categories: `[notation-overridden,parsing]`. */
const nameOf = ({ message }: Diagnostic): string | undefined => /\[([\w.-]+)(?:,\s*[\w.-]+)+\]\s*$/.exec(message)?.[1];

/** The warnings with only the first few of each flood, and then a line that sums up each. */
export function withoutFloods(warnings: readonly Diagnostic[]): Diagnostic[] {
  const kinds = groupBy(warnings, (warning) => nameOf(warning) ?? warning.message);
  const floods = [...kinds.values()].filter(({ length }) => length > mostInFull);
  const omitted = new Set(floods.flatMap((flood) => flood.slice(shownOfFlood)));
  return [...warnings.filter((warning) => !omitted.has(warning)), ...floods.map(sumUp)];
}

function sumUp(flood: readonly Diagnostic[]): Diagnostic {
  const first = flood[0]!;
  const name = nameOf(first);
  const kind = name ? `[${name}]` : `"${first.message.split('\n')[0]}"`;
  const files = new Set(flood.map(({ location }) => location?.file)).size;
  const count = `${flood.length} times${files > 1 ? ` in ${files} files` : ''}`;
  return {
    severity: 'warning',
    message: `${kind} comes ${count}, and only the first ${shownOfFlood} are shown. --report FILE lists them all.`,
  };
}
