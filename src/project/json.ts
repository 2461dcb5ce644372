import { InputError } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { locate } from '../source/position.js';
import type { Source, Span } from '../source/source.js';

/** Where a value of a JSON text starts, and where its key stands if it has one. */
export interface JsonPlace {
  value: Span;
  key?: Span;
  members: Map<string, JsonPlace>;
}

/**
 * The places of the values in a JSON text, which `JSON.parse` does not give. If the text is not JSON, this throws an
 * error at the first fault; `JSON.parse` gives a position only for some.
 */
export function placeJson(source: Source): JsonPlace {
  const tokens = [...source.text.matchAll(/"(?:[^"\\\n]+|\\.)*"?|[\w.+-]+|[^ \t\n]/g)];
  let next = 0;
  const span = (): Span => {
    const start = tokens[next]?.index ?? source.text.length;
    return { start, end: start + (tokens[next]?.[0].length ?? 0) };
  };
  const fail = (expected: string): never => {
    const hint = tokens[next]?.[0] === '/' ? ' JSON has no comments.' : '';
    throw new InputError(`This is not valid JSON: expected ${expected}.${hint}`, locate(source, span()));
  };
  const take = (mark: string): boolean => tokens[next]?.[0] === mark && ++next > 0;
  const literal = (expected: string): unknown => {
    try {
      const parsed: unknown = JSON.parse(tokens[next]![0]);
      next++;
      return parsed;
    } catch {
      return fail(expected);
    }
  };

  function value(depth: number): JsonPlace {
    const place: JsonPlace = { value: span(), members: new Map() };
    if (depth > limits.nesting) fail(`no more than ${limits.nesting} levels of nesting`);
    const closing = take('{') ? '}' : take('[') ? ']' : undefined;
    if (!closing) literal('a value');
    if (!closing || take(closing)) return place;
    do {
      if (closing === ']') place.members.set(String(place.members.size), value(depth + 1));
      else {
        const key = span();
        const name = source.text[key.start] === '"' ? literal('a key') : fail('a key in double quotes');
        if (!take(':')) fail('":"');
        place.members.set(String(name), { ...value(depth + 1), key });
      }
    } while (take(','));
    return take(closing) ? place : fail(`"," or "${closing}"`);
  }

  const top = value(0);
  return next === tokens.length ? top : fail('the end of the file');
}
