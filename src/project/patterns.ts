// Patterns come from a project that may not be trusted. The usual libraries turn one into a regular expression, which
// a dozen `*a` in a row can stall; and they read `[`, `(` and `!` in a file's name as syntax.
import { posix } from 'node:path';

/**
 * A test for paths relative to the project's root. In the pattern `*` and `?` match within one name, `**` matches any
 * number of folders, and `{a,b}` either text. A pattern that matches a folder matches everything in it.
 */
export function pathMatcher(pattern: string): (path: string) => boolean {
  const choices = expandBraces(pattern.replaceAll('\\', '/')).map((choice) => [
    ...posix
      .normalize(choice.normalize())
      .split('/')
      .filter((name) => name !== '' && name !== '.'),
    '**',
  ]);
  const nameMatches = (wanted: string, name: string): boolean =>
    matches([...wanted], [...name], '*', (mark, character) => mark === '?' || mark === character);
  return (path) => choices.some((choice) => matches(choice, path.normalize().split('/'), '**', nameMatches));
}

const mostChoices = 256;

function expandBraces(pattern: string): string[] {
  let choices = [''];
  for (const [at, part] of pattern.split(/\{([^{}]*,[^{}]*)\}/).entries()) {
    const endings = at % 2 === 0 ? [part] : part.split(',');
    choices = choices.flatMap((start) => endings.map((ending) => start + ending)).slice(0, mostChoices);
  }
  return choices;
}

/** Matching with a wildcard for any run of items. Only the last wildcard is ever retried, so it cannot blow up. */
function matches(
  pattern: readonly string[],
  items: readonly string[],
  wildcard: string,
  fits: (wanted: string, item: string) => boolean,
): boolean {
  let next = 0;
  let retry: { next: number; at: number } | undefined;
  for (let at = 0; at < items.length;) {
    if (pattern[next] === wildcard) retry = { next: ++next, at };
    else if (next < pattern.length && fits(pattern[next]!, items[at]!)) [next, at] = [next + 1, at + 1];
    else if (retry) [next, at] = [retry.next, ++retry.at];
    else return false;
  }
  return pattern.slice(next).every((wanted) => wanted === wildcard);
}
