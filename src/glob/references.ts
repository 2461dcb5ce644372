import { lastAtOrBefore } from '../source/position.js';
import type { Sentence } from '../syntax/outline.js';
import { binderLabel, createBinders, isBinderName } from './binders.js';
import { isModuleKind, kindOfGlobWord } from './kinds.js';
import { isLocal, lastPart, namespaceOf, qualify, type FileModel } from './model.js';
import { notationSymbols, symbolSpans } from './notations.js';
import { libraryNamed, modulesCalled, type Libraries, type Place } from './scoping.js';
import { findByPath, findFromOutside, findInOwnFile } from './targets.js';
import type { GlobEntry, Reference, SymbolKind, Target } from './types.js';

/** What is shared while the references of all files are resolved. */
export interface Resolution {
  libraries: Libraries;
  /** The symbols of each notation seen so far. */
  symbols: Map<string, string[]>;
  keepBinders: boolean;
}

/** The file's references that have a target. A target in the project is its `Definition`. They may still overlap. */
export function resolveCitations(file: FileModel, resolution: Resolution): Reference[] {
  const { libraries } = resolution;
  const { sentences, source } = file.parsed;
  const binders = createBinders(file);
  const references: Reference[] = [];

  function targetOfName(entry: GlobEntry, sentence: Sentence, kind: SymbolKind): Target | undefined {
    const { library, path, name, start, end } = entry;
    const written = source.text.slice(start, end);
    if (isBinderName(name)) return written === binderLabel(name) ? binders.bound(sentence, entry) : undefined;
    // Coq also cites what it inserts, at the place of something else.
    if (lastPart(written) !== lastPart(name || path || library)) return undefined;
    if (!name && !path) return { library, name: '' };
    if (library !== file.library) {
      const cited = libraryNamed(libraries, library);
      return cited ? findByPath(cited.root, qualify(path, name), kind) : { library, name: qualify(path, name) };
    }
    const place: Place = { file, scope: file.headerScopes.get(sentence) ?? sentence.scope, offset: start };
    if (kind === 'variable') return binders.variable(place, name);
    if (sentence.delimits?.close === sentence.index) return namespaceOf(file, sentence.delimits).definition;
    if (!isModuleKind(kind)) return findInOwnFile(place, { path, written, kind }, libraries);
    return findFromOutside(place, path, kind) ?? modulesCalled(place, written, libraries)[0]?.definition;
  }

  function targetOfNotation({ library, path, name, start }: GlobEntry): Target | undefined {
    const cited = library === file.library ? file : libraryNamed(libraries, library);
    if (!cited) return { library, name: qualify(path, name) };
    const all = cited.notations.get(qualify(path, name)) ?? [];
    if (cited !== file) return all.find((notation) => !isLocal(cited, notation)) ?? all[0];
    // A `where` clause comes after the uses in its sentence.
    return all[
      Math.max(
        0,
        lastAtOrBefore(all, start, ({ sentence }) => sentences[sentence]!.start),
      )
    ];
  }

  let index = 0;
  let previous: GlobEntry | undefined;
  for (const entry of file.citations) {
    while ((sentences[index + 1]?.start ?? Infinity) <= entry.start) index++;
    const { start, end, name } = entry;
    if (!entry.library || (previous?.start === start && previous.end === end)) continue;
    const isLibrary = !name && !entry.path;
    const kind = isLibrary ? 'library' : kindOfGlobWord(entry.kind);
    const target = kind === 'notation' ? targetOfNotation(entry) : targetOfName(entry, sentences[index]!, kind);
    if (!target) continue;
    if (kind === 'notation') {
      let symbols = resolution.symbols.get(name);
      if (!symbols) resolution.symbols.set(name, (symbols = notationSymbols(name)));
      for (const { start, end } of symbolSpans(source.text, entry, symbols))
        references.push({ start, end, target, kind });
    } else {
      references.push({ start, end, target, kind });
      previous = entry;
    }
  }
  if (resolution.keepBinders) {
    for (const [index, entries] of file.binders) for (const entry of entries) binders.define(sentences[index]!, entry);
  }
  return references;
}
