import { dirname, join } from 'node:path';
import { isFile } from '../../../project/folders.js';
import { lineEndAt, startsLine } from '../../../source/lines.js';
import { errorAt, warningAt } from '../../../source/position.js';
import { orUndefined } from '../../../source/read.js';
import { readSource, type Source, type Span } from '../../../source/source.js';
import type { Reading } from '../../example.js';
import { argumentAt, argumentsAt, inlineVerbatimEnd } from './arguments.js';
import { coqMark, displays, findClosing, readEnvironment, readTerm } from './blocks.js';
import { bodyOf, definitionAt, expand, type Definition } from './definitions.js';
import {
  findInput,
  findInstalled,
  foldersAbove,
  inclusionEdits,
  inputAt,
  inputCommand,
  isGenerated,
  type Input,
} from './inputs.js';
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
  /** A `% tsqdoc:` comment that no listing has taken yet. */
  #comment: (Span & { options: string }) | undefined;

  /** `folder` is where `\import` has led. A subfile has a preamble and an end of its own, which do not count. */
  constructor(
    private readonly source: Source,
    private readonly setup: Setup,
    private readonly within: { folder?: string | undefined; isSubfile?: boolean } = {},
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
      else if (!this.setup.isInPreamble) this.setup.listings[match[0] === '{' ? 'enter' : 'leave']();
    }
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
    if (input) return this.#follow(input);
    const definition = definitionAt(text, name, span.end);
    if (definition) return this.#define(name, definition, span);
    const macro = setup.macros.get(name);
    // Such as `\ignore`, which takes an argument and shows nothing.
    if (macro?.shape && bodyOf(macro) === '') return argumentsAt(text, span.end, macro.shape).after;
    this.#noteSetting(name, span);
    const afterListing = setup.listings.read(name, text, span.end, () => this.#takeComment(span.start));
    const next = afterListing > span.end ? afterListing : setup.conditionals.read(name, text, span.end);
    if (next < 0)
      this.#warn(span, 'This conditional has no \\fi that can be found, so the rest of the file is not read.');
    return next < 0 ? text.length : next;
  }

  #noteSetting(name: string, span: Span): void {
    const { setup } = this;
    const read = (shape: string) => argumentsAt(this.#text, span.end, shape).values.map((value) => value?.text ?? '');
    if (name === 'documentclass') setup.isInPreamble = true;
    else if (name === 'endinput' && setup.conditionals.isCertain) this.#end = lineEndAt(this.#text, span.end);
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
      if (mark === 'begin') [this.#found.bodyStart, setup.isInPreamble] = [this.#found.bodyStart ?? span.start, false];
      else if (this.within.isSubfile) this.#end = span.start;
      else setup.hasEnded = startsLine(text, span.start) && setup.conditionals.isCertain;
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
    if (block?.start === opening.start && block.look?.caption) this.#readTermsIn(block.look.caption);
    return end;
  }

  #readTermsIn({ start, end }: Span): void {
    for (const { 0: whole, 1: name, index } of this.#text.slice(start, end).matchAll(/%.*|\\([a-zA-Z]+|[^])/g)) {
      if (!this.setup.termMacros.has(name ?? '')) continue;
      const span = { start: start + index, end: start + index + whole.length };
      const term = argumentsAt(this.#text, span.end, 'om').values[1];
      if (term && !/(?<!\\)#/.test(term.text)) readTerm(this.source, span, this.#found);
      else this.#warn(span, `A term that a macro puts together is not checked. Write \\${name} where the term is.`);
    }
  }

  #define(definer: string, definition: Definition, span: Span): number {
    const { setup } = this;
    const { name, isEnvironment, bodies, after } = definition;
    const body = bodyOf(definition);
    setup.conditionals.noteDefinition(body);
    // The paper defines what it needs to compile without tsqdoc.
    if (Object.hasOwn(displays, name) || (name === 'coqterm' && /^provide/i.test(definer))) return after;
    if (isEnvironment && setup.listings.define(definer, definition, () => this.#takeComment(span.start))) return after;
    if (!isEnvironment) {
      setup.macros.set(name, definition);
      if (name === 'coqterm')
        this.#warn(
          span,
          'The paper has a \\coqterm of its own, so its terms are not checked. For a fallback, use \\providecommand.',
        );
      setup.termMacros.delete(name);
      if (setup.termMacros.has(/^\\([a-zA-Z]+)(?:\{#1\})?$/.exec(body)?.[1] ?? '')) {
        setup.termMacros.add(name);
        return after;
      }
    } else if (definer.endsWith('Environ') && body === '') setup.verbatim.add(name);
    else if (/\\(?:verbatim|comment|Verbatim)(?![a-zA-Z])|\\VerbatimEnvironment/.test(body)) setup.verbatim.add(name);
    for (const each of bodies) this.#readBody(each, definition);
    this.#found.examples.sort((a, b) => a.start - b.start);
    return after;
  }

  /** What stands whole in a definition is woven there. */
  #readBody(body: Span & { text: string }, { name, isEnvironment }: Definition): void {
    let passed = 0;
    for (const { 0: whole, 1: mark, 2: environment, index } of body.text.matchAll(
      new RegExp(`%.*|\\\\[\\\\%]|${coqMark.source}`, 'g'),
    )) {
      const opening = { start: body.start + index, end: body.start + index + whole.length };
      if (mark !== 'begin' || opening.start < passed) continue;
      const isWhole = (findClosing(this.#text, opening.end)?.index ?? Infinity) < body.end;
      if (isWhole && !/#\d/.test(body.text.slice(index + whole.length)))
        passed = readEnvironment(this.source, opening, environment!, this.#found);
      else if (isEnvironment) this.setup.wrappers.add(name);
    }
    if (passed === 0) this.#readTermsIn(body);
    if (this.setup.reading.follow && /\\(?:input|include|subfile)(?![a-zA-Z@])/.test(body.text))
      this.#warn(body, `A file that \\${name} takes in is not read, so examples in it are not woven.`);
  }

  #follow(input: Input): number {
    const { source, setup } = this;
    const { follow } = setup.reading;
    const name = expand(input.name.text, setup.macros).replaceAll('"', '').trim();
    const imported =
      input.folder === undefined
        ? undefined
        : join(
            input.command.startsWith('sub') ? (this.within.folder ?? setup.folders[0]!) : setup.folders[0]!,
            expand(input.folder, setup.macros),
          );
    const folders = [...[imported ?? this.within.folder ?? []].flat(), ...setup.folders];
    if (!follow || name.includes('\\jobname') || isGenerated(name, folders)) return input.end;
    if (/[\\#|]/.test(name + (input.folder?.includes('\\') ? expand(input.folder, setup.macros) : ''))) {
      this.#warn(input, 'Only TeX can tell which file this is, so examples in it are not woven.');
      return input.end;
    }
    const isOptional = input.command === 'InputIfFileExists' || setup.optional.has(name.replace(/\.tex$/, ''));
    const path = findInput(name, folders) ?? (isOptional ? null : findInstalled(name, setup.folders[0]!));
    if (!path) {
      // With no TeX to ask, what a preamble takes in is likely to be TeX's own.
      const complain = path === undefined && setup.isInPreamble ? warningAt : errorAt;
      const message = `There is no file "${name}" in ${folders[0] === '.' ? 'the current folder' : folders[0]}. Make it, or remove this \\${input.command}.`;
      if (!isOptional) this.#found.diagnostics.push(complain(source, input, message));
    } else if (!/[\\/]texmf[^\\/]*[\\/]|[\\/]miktex/i.test(path)) {
      const isSubfile = input.command.startsWith('subfile');
      const within = { isSubfile, folder: isSubfile ? dirname(path) : (imported ?? this.within.folder) };
      const part = follow(source, input, path, (other) => new Scanner(other, setup, within).scan());
      if ('severity' in part) this.#found.diagnostics.push(part);
      else
        (this.#found.inclusions ??= []).push({
          start: input.start,
          end: input.end,
          part,
          ...inclusionEdits(input, name, path),
        });
    }
    return input.end;
  }
}
