// What a definition of the author's means for the examples: in it, and after it.
import { warningAt } from '../../../source/position.js';
import type { Source, Span } from '../../../source/source.js';
import { argumentsAt, type Argument } from './arguments.js';
import { coqMark, displays, findClosing, readEnvironment, readTerm } from './blocks.js';
import { bodyOf, type Definition } from './definitions.js';
import type { LatexFound } from './setup.js';

interface Context {
  /** That of the defining command. */
  span: Span;
  isInBraces: boolean;
  /** Gives the options of the comment before it. */
  takeComment(): string | undefined;
}

export function noteDefinition(source: Source, definition: Definition, context: Context, found: LatexFound): void {
  const { setup } = found;
  const { definer, name, isEnvironment, bodies } = definition;
  const body = bodyOf(definition);
  setup.conditionals.noteDefinition(body);
  // The paper defines what it needs to compile without tsqdoc.
  if (Object.hasOwn(displays, name) || (name === 'coqterm' && /^provide/i.test(definer))) return;
  if (isEnvironment) {
    if (setup.listings.define(definition, context.takeComment)) return;
    const readsNothing = definer.endsWith('Environ') && body === '';
    if (readsNothing || /\\(?:verbatim|comment|Verbatim(?:Environment)?)(?![a-zA-Z])/.test(body))
      setup.verbatim.add(name);
  } else {
    const isSure = !setup.macros.has(name) && setup.conditionals.isCertain && !context.isInBraces;
    setup.swallowers[isSure && body === '' && !setup.reading.readsSkipped ? 'add' : 'delete'](name);
    setup.macros.set(name, definition);
    if (name === 'coqterm') {
      const message =
        'The paper has a \\coqterm of its own, so its terms are not checked. For a fallback, use \\providecommand.';
      found.diagnostics.push(warningAt(source, context.span, message));
    }
    setup.termMacros.delete(name);
    const standsFor = /^\\([a-zA-Z]+)(?:\{#1\})?$/.exec(body)?.[1] ?? '';
    if (setup.termMacros.has(standsFor)) return void setup.termMacros.add(name);
  }
  for (const each of bodies) readBody(source, each, definition, found);
}

const marks = new RegExp(String.raw`%.*|\\[\\%]|${coqMark.source}`, 'g');

/** What stands whole in a definition is woven there. */
function readBody(source: Source, body: Argument, { name, isEnvironment }: Definition, found: LatexFound): void {
  let passed = 0;
  for (const { 0: whole, 1: mark, 2: environment, index } of body.text.matchAll(marks)) {
    const opening = { start: body.start + index, end: body.start + index + whole.length };
    if (mark !== 'begin' || opening.start < passed) continue;
    const closing = findClosing(source.text, opening.end)?.index ?? Infinity;
    const isWhole = closing < body.end && !/#\d/.test(source.text.slice(opening.end, closing));
    if (isWhole) passed = readEnvironment(source, opening, environment!, found);
    else if (isEnvironment) found.setup.wrappers.add(name);
  }
  if (passed === 0) readTermsIn(source, body, found);
  if (found.setup.reading.follow && /\\(?:input|include|subfile)(?![a-zA-Z@])/.test(body.text))
    found.diagnostics.push(
      warningAt(source, body, `A file that \\${name} takes in is not read, so examples in it are not woven.`),
    );
}

export function readTermsIn(source: Source, { start, end }: Span, found: LatexFound): void {
  for (const { 0: whole, 1: name = '', index } of source.text.slice(start, end).matchAll(/%.*|\\([a-zA-Z]+|[^])/g)) {
    if (!found.setup.termMacros.has(name)) continue;
    const span = { start: start + index, end: start + index + whole.length };
    const term = argumentsAt(source.text, span.end, 'om').values[1];
    if (term && !/(?<!\\)#/.test(term.text)) readTerm(source, span, found);
    else
      found.diagnostics.push(
        warningAt(source, span, `A term that a macro puts together is not checked. Write \\${name} where the term is.`),
      );
  }
}
