// Finds the Coq in the environments of listings and minted.
import { lineEndAt } from '../../../source/lines.js';
import { errorAt } from '../../../source/position.js';
import type { Source, Span } from '../../../source/source.js';
import { parseExampleOptions } from '../../../syntax/markup/example-options.js';
import { argumentsAt } from './arguments.js';
import { codeOfListing } from './listing-code.js';
import type { LatexFound } from './setup.js';

/** Adds the listing that `opening` begins, if it is Coq, and gives where it ends. `written` are its comment's options. */
export function readListing(
  source: Source,
  opening: Span,
  name: string,
  written: string | undefined,
  found: LatexFound,
): number {
  const { text } = source;
  const { listings, macros, reading } = found.setup;
  const environment = listings.environments.get(name)!;
  // On a later line, a bracket belongs to the code.
  const hasNoArgument =
    environment.shape === 'o' && !/^[ \t]*(?:%.*\n[ \t]*)?\[/.test(text.slice(opening.end, opening.end + 200));
  const { values, after } = argumentsAt(text, opening.end, hasNoArgument ? '' : environment.shape);
  const closing = text.indexOf(`\\end{${name}}`, after);
  if (closing < 0) return text.length;
  const end = closing + `\\end{${name}}`.length;
  const header = { start: opening.start, end: after };
  const settings = listings.settingsOf(
    environment,
    values.map((value) => value?.text),
  );
  const words = written ?? environment.options;
  const pass = (kind: string, remedy?: string): number => {
    (found.passedOver ??= []).push({ ...header, kind, remedy });
    return end;
  };

  const isOwn = /(?<![^\s,])run(?![^\s,])/.test(words ?? '');
  const parsed = parseExampleOptions(words?.replace(/(?<![^\s,])run(?![^\s,])/, '') ?? '', undefined, ['run']);
  if ('options' in parsed && parsed.options.unchecked) return end;
  if (!settings.isCoq && words === undefined) {
    if (settings.language) return end;
    const remedy = 'If one is Coq, give it language=Coq, or put "% tsqdoc: run" on the line before it.';
    return pass(`${name} with no language`, reading.listings ? remedy : undefined);
  }
  if (!reading.listings) return pass(name, 'To check the Coq in listings, add --listings.');
  if ('problem' in parsed || parsed.options.quote) {
    const problem = 'problem' in parsed ? parsed.problem : 'A listing cannot quote. Use coq_example for that.';
    found.diagnostics.push(errorAt(source, header, problem));
    return end;
  }
  const start = Math.min(lineEndAt(text, after) + 1, closing);
  const { text: code, place } = codeOfListing(text.slice(start, closing).trimEnd(), settings, {
    ...environment,
    macros,
  });
  const { options } = parsed;
  found.examples.push({
    source,
    start: opening.start,
    end,
    header,
    role: 'listing',
    options,
    code,
    isOwn,
    place: (offset) => start + place(offset),
  });
  return end;
}
