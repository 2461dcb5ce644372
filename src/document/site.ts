import type { Target } from '../glob/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { defaultPrintingRules } from '../syntax/markup/printing.js';
import { plainText } from '../syntax/markup/walk.js';
import { linkUsers } from './entries.js';
import { excerpt } from './excerpt.js';
import { codeText } from './highlight.js';
import type { DocumentOptions, GuideInput, SiteInput } from './input.js';
import { interfaceView } from './interface-view.js';
import { libraryPage, readLibrary, type Assembly, type Library } from './library.js';
import type { Part } from './parts.js';
import { printingTable } from './printing.js';
import { headingNamer, linkProse, loadProseParser } from './prose.js';
import { targetKey, type Page, type Site, type View } from './tree.js';
import { gallinaView, lightView } from './views.js';

/** Makes one site for each view. The diagnostics are those of the markup. */
export async function assembleSites(
  input: SiteInput,
  views: readonly View[],
  options: DocumentOptions = {},
): Promise<{ sites: Site[]; diagnostics: Diagnostic[] }> {
  const sources = input.files.map((file) => (file.kind === 'library' ? file.parsed.source : file.source));
  const assembly: Assembly = {
    table: input.symbols,
    options,
    parseProse: await loadProseParser(sources, options),
    printing: printingTable(defaultPrintingRules),
    headings: 0,
    diagnostics: [],
  };
  const read = input.files.map((file) =>
    file.kind === 'library' ? readLibrary(file, assembly) : guidePage(file, assembly),
  );
  return {
    sites: views.map((view) => assembleSite(input.title, view, read, assembly)),
    diagnostics: assembly.diagnostics,
  };
}

function assembleSite(title: string, view: View, read: readonly (Library | Page)[], assembly: Assembly): Site {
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
  return { title, view, pages, libraries: new Set(shown.keys()), redirects };
}

function viewOf(view: View, { input, parts }: Library): Part[] {
  if (view === 'gallina') return gallinaView(parts);
  return view === 'light' ? lightView(input.parsed, parts) : parts;
}

function guidePage({ kind, path, name, source, status, examples }: GuideInput, assembly: Assembly): Page {
  const { table, options } = assembly;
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
