import { dirname, join } from 'node:path';
import { isFile } from '../../../project/folders.js';
import { lineEndAt, startsLine } from '../../../source/lines.js';
import { errorAt, warningAt } from '../../../source/position.js';
import { orUndefined } from '../../../source/read.js';
import { readSource, type Source, type Span } from '../../../source/source.js';
import type { Reading } from '../../example.js';
import { argumentAt, argumentsAt, inlineVerbatimEnd } from './arguments.js';
import { displays, readEnvironment, readTerm } from './blocks.js';
import { definitionAt } from './definitions.js';
import { followInput, type Within } from './follow.js';
import { foldersAbove, inputAt, inputCommand } from './inputs.js';
import { noteDefinition, readTermsIn } from './own-macros.js';
import { readListing } from './listings.js';
import { Setup, type LatexFound } from './setup.js';

/** Finds examples wherever TeX would read them: not in comments, verbatim text, definitions or false conditionals. */
export function findLatexExamples(source: Source, reading: Reading = {}): LatexFound {
  const isWhole = source.text.includes('\\documentclass');
  const folders = [dirname(source.path), '.', ...(isWhole ? [] : foldersAbove(source.path))];
  return new Scanner(source, new Setup(folders, reading)).scan();
}

const inlineVerbatim = /^(?:verb|Verb|lstinline|url|path|href|mint|mintinline)$/;
const verbatimDefiner = /^(?:(?:Define|Custom|Recustom)VerbatimEnvironment|excludecomment|newtcblisting)$/;
/** After so many faults, more of them help nobody. */
const mostFaults = 100;

class Scanner {
  readonly #found: LatexFound;
  readonly #text: string;
  #end: number;
  #braces = 0;
  /** A `% tsqdoc:` comment that no listing has taken yet. */
  #comment: (Span & { options: string }) | undefined;

  constructor(
    private readonly source: Source,
    private readonly setup: Setup,
    private readonly within: Within = {},
  ) {
    this.#found = { examples: [], diagnostics: [], setup, includeOnly: [] };
    this.#text = source.text;
    this.#end = source.text.length;
  }

  scan(): LatexFound {
    const body = this.within.isSubfile ? /^[^%\n]*?(?=\\begin\{document\})/m.exec(this.#text) : null;
    this.#scanFrom(body ? body.index + body[0].length : 0);
    this.#dropComment();
    return this.#found;
  }

  #scanFrom(start: number): void {
    const landmark = /%.*|[{}]|\\([vV]erb(?![a-zA-Z])|[a-zA-Z@]+|[^])/g;
    const { diagnostics } = this.#found;
    for (
      let at = start;
      !this.setup.hasEnded && !(diagnostics.length >= mostFaults && diagnostics.at(-1)!.severity === 'error');
    ) {
      landmark.lastIndex = at;
      const match = landmark.exec(this.#text);
      if (!match || match.index >= this.#end) return;
      const span = { start: match.index, end: (at = landmark.lastIndex) };
      if (match[1]) at = this.#readCommand(match[1], span);
      else if (match[0].startsWith('%')) this.#readComment(match[0], span);
      else this.#readBrace(match[0] === '{');
    }
  }

  /** In a preamble, braces are seldom a group that ends what is set in them. */
  #readBrace(opens: boolean): void {
    this.#braces = Math.max(this.#braces + (opens ? 1 : -1), 0);
    if (!this.setup.isInPreamble) this.setup.listings[opens ? 'enter' : 'leave']();
  }

  #warn(span: Span, message: string): void {
    this.#found.diagnostics.push(warningAt(this.source, span, message));
  }

  #readComment(comment: string, span: Span): void {
    const options = /^%+\s*tsqdoc:(.*)/.exec(comment)?.[1];
    if (options === undefined) return;
    this.#dropComment();
    this.#comment = { ...span, options };
  }

  /** The options in the comment on the line before `start`. */
  #takeComment(start: number): string | undefined {
    const comment = this.#comment;
    if (!comment || lineEndAt(this.#text, comment.end + 1) < start) return undefined;
    this.#comment = undefined;
    return comment.options;
  }

  #dropComment(): void {
    if (this.#comment)
      this.#warn(this.#comment, 'This comment does nothing. Put it on the line before the \\begin of a listing.');
  }

  /** Gives the offset at which to go on. */
  #readCommand(name: string, span: Span): number {
    const { setup } = this;
    const text = this.#text;
    if (name === 'begin' || name === 'end') return this.#readMark(name, span);
    if (inlineVerbatim.test(name)) return inlineVerbatimEnd(text, span.end, name);
    if (setup.termMacros.has(name)) return readTerm(this.source, span, this.#found);
    const input = inputCommand.test(name) && inputAt(text, name, span.start, span.end);
    if (input) {
      followInput(this.source, input, this.within, this.#found, (other, within) =>
        new Scanner(other, setup, within).scan(),
      );
      return input.end;
    }
    const definition = definitionAt(text, name, span.end);
    if (definition) {
      const context = { span, isInBraces: this.#braces > 0, takeComment: () => this.#takeComment(span.start) };
      noteDefinition(this.source, definition, context, this.#found);
      return definition.after;
    }
    if (setup.swallowers.has(name)) return argumentsAt(text, span.end, setup.macros.get(name)!.shape).after;
    this.#noteSetting(name, span);
    const afterListing = setup.listings.read(name, text, span.end, () => this.#takeComment(span.start));
    if (afterListing > span.end || setup.reading.readsSkipped) return afterListing;
    const next = setup.conditionals.read(name, text, span.end, this.#braces > 0);
    if (next < 0)
      this.#warn(span, 'This conditional has no \\fi that can be found, so the rest of the file is not read.');
    return next < 0 ? text.length : next;
  }

  #noteSetting(name: string, span: Span): void {
    const { setup } = this;
    const read = (shape: string) => argumentsAt(this.#text, span.end, shape).values.map((value) => value?.text ?? '');
    // A figure that also compiles by itself has a class and an end of its own.
    if (name === 'documentclass') [setup.isInPreamble, this.within.isSubfile] = [true, setup.hasBegun];
    else if (name === 'endinput' && setup.conditionals.isCertain && this.#braces === 0 && !setup.reading.readsSkipped)
      this.#end = lineEndAt(this.#text, span.end);
    else if (name === 'IfFileExists') setup.optional.add(read('m')[0]!.replace(/\.tex$/, ''));
    else if (name === 'includeonly') this.#found.includeOnly.push(...[argumentAt(this.#text, span.end) ?? []].flat());
    else if (name === 'usepackage' || name === 'RequirePackage')
      read('om')[1]!
        .split(',')
        .forEach((each) => this.#load(each.trim()));
    else if (name === 'newunicodechar') setup.defineCharacter(...(read('mm') as [string, string]));
    else if (name === 'DeclareUnicodeCharacter') {
      const [code, body] = read('mm');
      setup.defineCharacter(orUndefined(() => String.fromCodePoint(parseInt(code!, 16))) ?? '', body!);
    } else if (verbatimDefiner.test(name) && !Object.hasOwn(displays, read('m')[0]!)) setup.verbatim.add(read('m')[0]!);
    else if (name === 'includecomment') setup.verbatim.delete(read('m')[0]!);
    else if (/^(?:lstinputlisting|inputminted)$/.test(name) && read('omm').some((value) => value.endsWith('.v')))
      (this.#found.passedOver ??= []).push({ ...span, kind: `\\${name}` });
  }

  /** A package of the author's own is read for what it defines. */
  #load(name: string): void {
    const path = join(this.setup.folders[0]!, `${name}.sty`);
    if (this.setup.packages.has(name)) return;
    this.setup.packages.add(name);
    const source =
      this.setup.reading.follow && name !== 'tsqdoc' && isFile(path) && orUndefined(() => readSource(path));
    if (source) new Scanner(source, this.setup).scan();
  }

  #readMark(mark: string, command: Span): number {
    const { source, setup } = this;
    const text = this.#text;
    const [braces, name] = /^[ \t]*\{([^{}\n\\]*)\}/.exec(text.slice(command.end, command.end + 100)) ?? [];
    if (name === undefined) return command.end;
    const span = { start: command.start, end: command.end + braces!.length };
    if (Object.hasOwn(displays, name)) {
      // Before a closing brace, the mark is part of a definition.
      if (text[span.end] === '}') return span.end;
      if (mark === 'begin') return this.#readBlock(span, name);
      this.#found.diagnostics.push(errorAt(source, span, `This \\end{${name}} has no \\begin{${name}} before it.`));
    } else if (name === 'document') {
      if (mark === 'begin') {
        this.#found.bodyStart ??= span.start;
        [setup.isInPreamble, setup.hasBegun] = [false, true];
      } else if (this.within.isSubfile) this.#end = span.start;
      else setup.hasEnded = startsLine(text, span.start);
    } else if (mark === 'end') setup.listings.leave();
    else if (setup.listings.environments.has(name))
      return readListing(source, span, name, this.#takeComment(span.start), this.#found);
    else if (setup.verbatim.has(name.replace(/\*$/, '')) || setup.wrappers.has(name)) {
      const remedy = 'It only stands for an environment of examples. Write that one itself.';
      if (setup.wrappers.has(name)) (this.#found.passedOver ??= []).push({ ...span, kind: name, remedy });
      if (name.startsWith('filecontents'))
        setup.optional.add(argumentsAt(text, span.end, 'om').values[1]?.text.replace(/\.tex$/, '') ?? '');
      const end = text.indexOf(`\\end{${name}}`, span.end);
      return end < 0 ? text.length : end + `\\end{${name}}`.length;
    } else setup.listings.enter();
    return span.end;
  }

  /** A caption may have terms in it. */
  #readBlock(opening: Span, name: string): number {
    const end = readEnvironment(this.source, opening, name, this.#found);
    const block = this.#found.examples.at(-1);
    if (block?.start === opening.start && block.look?.caption)
      readTermsIn(this.source, block.look.caption, this.#found);
    return end;
  }
}
