import { join } from 'node:path';
import { expect } from 'vitest';
import { selectChecker } from '../../src/checker/select.js';
import { parseGlob } from '../../src/links/glob.js';
import { placeSavedGlob } from '../../src/links/saved-glob.js';
import { linkProject } from '../../src/links/project.js';
import { readNames } from '../../src/links/read.js';
import { findInProse, symbolsOf } from '../../src/links/symbols.js';
import { sourceOfText } from '../../src/source/source.js';
import { parseFile } from '../../src/syntax/outline.js';
import { scriptText } from '../../src/syntax/script.js';
import { environment } from '../support/checker.js';

const parse = (path, text) => parseFile(sourceOfText(path, text));

/** A file for the symbol table: `A.v` is the library `L.A`. */
export function input(path, text, entries = undefined) {
  return { path, library: `L.${path.replace(/\.vi?$/, '')}`, parsed: parse(path, text), entries };
}

/** Compiles the files in order, into `folder`. Each comes back with one sentence a line, and its glob. */
export async function compileFiles(folder, files) {
  const { checker } = await selectChecker('auto');
  const inputs = [];
  try {
    for (const [path, text] of Object.entries(files)) {
      const sentences = parse(path, text).sentences.map(({ start, end }) => text.slice(start, end));
      const file = input(path, scriptText(sentences));
      const loadPaths = [{ flag: 'Q', directory: folder, prefix: 'L' }];
      const { answers, error, glob } = await checker.compile({
        environment: environment({ library: file.library, loadPaths, scratch: folder }),
        sentences,
        voPath: join(folder, `${path}o`),
      });
      const fault = error ?? answers.at(-1)?.error;
      if (fault) throw new Error(`Coq rejected ${sentences[answers.length - 1]} ${fault.text}`);
      inputs.push({ ...file, entries: placeSavedGlob(file.parsed.source, { ...parseGlob(glob), digest: undefined }) });
    }
  } finally {
    await checker.close();
  }
  return inputs;
}

/** Each file's symbols, and what names in prose mean. */
function tableOf(inputs, options) {
  const read = inputs.map((each) => ({ ...each, ...readNames(each, options) }));
  const all = read.map(({ declarations, listed }) => ({ ...declarations, listed }));
  const { files, lookupIn, findAnywhere } = linkProject(all);
  const texts = new Map(
    read.map((each) => [each.path, { ...each, linked: files.get(each.path), lookup: lookupIn(each.path) }]),
  );
  return {
    files: new Map([...texts].map(([path, text]) => [path, symbolsOf(text)])),
    resolveProse: (path, ...question) => findInProse(texts.get(path), ...question),
    resolveGlobal: findAnywhere,
  };
}

/** Questions about the table of these files. A place is a stretch of some file's text with one part in «marks». */
export function inspect(inputs, options = {}) {
  const table = tableOf(inputs, options);
  const show = (target) => target && `${target.library.replace(/^L\./, '')}#${target.name}`;

  function find(place) {
    const [before, marked] = place.split(/[«»]/);
    const plain = place.replace(/[«»]/g, '');
    const found = inputs.flatMap(({ path, parsed }) => {
      const text = parsed.source.text.replaceAll('\n', ' ');
      const starts = new Set([text.indexOf(plain), text.lastIndexOf(plain)]);
      return [...starts].filter((start) => start >= 0).map((start) => ({ path, start: start + before.length }));
    });
    expect(found, `places that read ${plain}`).toHaveLength(1);
    return { ...found[0], end: found[0].start + marked.length };
  }

  function at(place, list) {
    const { path, start, end } = find(place);
    return table.files.get(path)[list].find((each) => each.start === start && each.end === end);
  }

  function definition(target) {
    const [library, name] = target.split(/#(.*)/);
    const { path, parsed } = inputs.find((each) => each.library === `L.${library}`);
    const found = table.files.get(path).definitions.find((each) => each.name === name);
    const sentence = found && parsed.sentences[found.sentence];
    return found && { ...found, madeBy: parsed.source.text.slice(sentence.start, sentence.end) };
  }

  return {
    table,
    definition,
    reference: (place) => at(place, 'references'),
    link: (place) => show(at(place, 'references')?.target),
    anchor: (place) => show(at(place, 'definitions')),
    prose: (place, name) => show(table.resolveProse(find(place).path, find(place).start, name)),
    global: (name) => show(table.resolveGlobal(name)),
  };
}

/** What holds of every table, whatever it was made from. */
export function expectWellFormed(inputs, table) {
  const anchors = new Map();
  for (const { path, library } of inputs) {
    const names = table.files.get(path).definitions.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(names).toEqual([...new Set(names)]);
    anchors.set(library, new Set(['', ...names]));
  }
  for (const { path, parsed } of inputs) {
    const { definitions, references } = table.files.get(path);
    const dead = references.filter(({ target }) => anchors.get(target.library)?.has(target.name) === false);
    expect(dead).toEqual([]);
    const spans = [...definitions.filter(({ generated }) => !generated), ...references].sort(
      (a, b) => a.start - b.start,
    );
    const misplaced = spans.filter(
      ({ start, end }, at) => start >= end || start < (spans[at - 1]?.end ?? 0) || end > parsed.source.text.length,
    );
    expect(misplaced).toEqual([]);
  }
}
