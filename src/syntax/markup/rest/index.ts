// reStructuredText, as Alectryon reads it in `(*| … |*)`. The parsers on npm lack notes, tables or definition lists, and
// none takes a document in pieces.
import { linesOf } from '../../../source/lines.js';
import type { Source, Span } from '../../../source/source.js';
import { columnAfter, withoutMargin } from '../layout.js';
import type { ParsedProse } from '../tree.js';
import { readBlocks } from './blocks.js';
import { createDocument, dedented, endOfIndented, nameOf, type Line, type RestDocument } from './document.js';

/** Parses the bodies of all of a file's literate comments, which share their titles' levels, links and notes. It never fails. */
export function parseRest(source: Source, bodies: readonly Span[]): ParsedProse[] {
  const comments = bodies.map((body, at) => (at > 0 ? resumed(linesIn(source, body)) : linesIn(source, body)));
  const read = (document: RestDocument): ParsedProse[] =>
    comments.map((lines) => ({ blocks: readBlocks(lines, document), diagnostics: document.diagnostics.splice(0) }));
  const first = createDocument(source);
  // The line that opens a block of code is no part of a body, but its name may be cited.
  for (const [, name] of source.text.matchAll(/^[ \t]+:name:[ \t]+(.+)$/gm)) first.targets.set(nameOf(name!), '');
  read(first);
  return read(createDocument(source, first));
}

/** A comment that starts set in goes on with the note or the item that the code above stands in. It is no quotation. */
function resumed(lines: readonly Line[]): Line[] {
  const end = endOfIndented(lines, 0);
  return [...dedented(lines.slice(0, end)), { ...lines[0]!, text: '' }, ...lines.slice(end)];
}

function linesIn(source: Source, body: Span): Line[] {
  const lines = linesOf(source.text.slice(body.start, body.end));
  const texts = withoutMargin(
    source.text,
    body,
    lines.map(({ text }) => text),
  );
  return lines.map(({ start, end }, at) => ({
    start: body.start + start,
    end: body.start + end,
    // This is how Alectryon keeps the marks of a comment from Coq.
    text: withoutTabs(texts[at]!).replaceAll('(\\ *', '(*').replaceAll('*\\ )', '*)').trimEnd(),
  }));
}

const withoutTabs = (line: string): string =>
  line.split('\t').reduce((before, piece) => before.padEnd(columnAfter('\t', before.length)) + piece);
