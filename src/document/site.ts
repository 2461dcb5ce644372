import type { SymbolTable, Target } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { defaultPrintingRules } from '../syntax/markup/printing.js';
import { plainText } from '../syntax/markup/walk.js';
import type { Secrets } from './concealed.js';
import { linkUsers } from './entries.js';
import { excerpt } from './excerpt.js';
import { codeText } from './highlight.js';
import type { DocumentOptions, GuideInput, SiteInput } from './input.js';
import { interfaceView } from './interface-view.js';
import { libraryPage, readLibrary, type Assembly, type Library } from './library.js';
import { movedLibraries } from './page-names.js';
import type { Part } from './parts.js';
import { printingTable, type PrintingTable } from './printing.js';
import { headingNamer, linkProse, loadProseParser } from './prose.js';
import { targetKey, type Page, type Site, type View } from './tree.js';
import { viewOf } from './views.js';

export interface Assembled {
  sites: Site[];
  /** Those of the markup. */
  diagnostics: Diagnostic[];
  /** For each library's file, in reading order. */
  courses: Course[];
  /** What the interface view leaves out, if there is one. */
  secrets: Secrets | undefined;
}

/** What a file takes over from those before it, and hands on: the printing rules, and the count of headings. */
export interface Course {
  path: string;
  printing: PrintingTable;
  headingsBefore: number;
  headingsAfter: number;
}

/** Makes one site for each view. */
export async function assembleSites(
  input: SiteInput,
  views: readonly View[],
  options: DocumentOptions = {},
): Promise<Assembled> {
  const sources = input.files.map((file) => (file.kind === 'library' ? file.parsed.source : file.source));
  const assembly: Assembly = {
    table: input.symbols,
    options,
    parseProse: await loadProseParser(sources, options),
    printing: printingTable(defaultPrintingRules),
    headings: 0,
    diagnostics: [],
  };
  const courses: Course[] = [];
  const read = input.files.map((file) => {
    if (file.kind !== 'library') return guidePage(file, input.symbols, assembly);
    const { printing, headings: headingsBefore } = assembly;
    const library = readLibrary(file, assembly);
    courses.push({ path: file.path, printing, headingsBefore, headingsAfter: assembly.headings });
    return library;
  });
  const made = views.map((view) => assembleSite(input.title, view, read, assembly));
  return {
    sites: made.map(({ site }) => site),
    diagnostics: assembly.diagnostics,
    courses,
    secrets: made.find(({ secrets }) => secrets)?.secrets,
  };
}

function assembleSite(
  title: string,
  view: View,
  read: readonly (Library | Page)[],
  assembly: Assembly,
): { site: Site; secrets: Secrets | undefined } {
  // Of Foo.v and Foo.vi, the interface view shows the second, and the others show the first.
  const shown = new Map<string, Library>();
  const libraries = read.filter((each) => 'input' in each);
  for (const library of libraries) {
    const isPreferred = library.input.path.endsWith('.vi') === (view === 'interface');
    if (isPreferred || !shown.has(library.input.library)) shown.set(library.input.library, library);
  }
  const { excerpt: wanted } = assembly.options;
  const offered = view === 'interface' ? interfaceView(libraries, new Set(shown.values())) : undefined;
  const viewed = (library: Library): Part[] => offered?.partsOf(library) ?? viewOf(view, library);
  const partsOf = (library: Library): Part[] =>
    wanted ? excerpt(library.input.parsed, library.symbols, viewed(library), wanted) : viewed(library);
  const made = new Map(
    [...shown.values()].map((library) => [library, libraryPage(library, partsOf(library), assembly)]),
  );
  const hasFront = read.some((each) => 'kind' in each && each.kind === 'front');
  const moved = movedLibraries(shown.keys(), hasFront ? 'guide' : assembly.options.noHomePage ? 'none' : 'list');
  for (const { page } of made.values()) page.movedTo = moved.get(page.name);
  linkUsers([...made.values()].map(({ page, contents }) => ({ library: page.name, contents })));

  const redirects = new Map<string, Target>();
  for (const [library, { page }] of made) {
    for (const definition of library.symbols.definitions) {
      if (definition.signature && !page.anchors.has(definition.name))
        redirects.set(targetKey(definition), definition.signature);
    }
  }
  const pages = read.flatMap((each) =>
    'input' in each ? (made.get(each)?.page ?? []) : (offered?.guide(each) ?? each),
  );
  return { site: { title, view, pages, libraries: new Set(shown.keys()), redirects }, secrets: offered?.secrets };
}

function guidePage(
  { kind, path, name, source, status, examples }: GuideInput,
  table: SymbolTable,
  assembly: Assembly,
): Page {
  const { options } = assembly;
  const parsed = assembly.parseProse(source, { start: 0, end: source.text.length }, 'guide');
  assembly.diagnostics.push(...parsed.diagnostics);
  const resolve = (word: string) => table.resolveGlobal(word);
  const blocks = linkProse(parsed.blocks, { path, options, examples, resolve, nameHeading: headingNamer(new Set()) });
  const heading = blocks.find((block) => block.kind === 'heading');
  const title = (heading && plainText(heading.content, codeText)) || path;
  return {
    kind,
    name,
    title,
    sourcePath: path,
    status,
    blocks: [{ kind: 'prose', blocks }],
    anchors: new Set(),
    entries: [],
    requires: [],
  };
}
