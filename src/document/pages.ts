import { isInterface } from '../project/names.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { PageContents } from './entries.js';
import { excerpt, trustedWithin } from './excerpt.js';
import { describedIn } from './glossary.js';
import { withTitle } from './guide-title.js';
import type { Assembly, GuideInput, LibraryInput } from './input.js';
import { guideInInterface, interfaceView } from './interface-view.js';
import { libraryPage, readLibrary } from './library.js';
import { patternsOf, type PatternData } from './patterns.js';
import { headingNamer, linkProse } from './prose.js';
import { createTermPainter } from './terms.js';
import type { Page, View } from './tree.js';
import { trustedIn } from './trust.js';
import { viewOf } from './views.js';

/** A library's or a guide's page in one view. */
export interface AssembledPage {
  page: Page;
  uses: PageContents['uses'];
  /** The names whose bodies the view has cut. */
  bodiless: string[];
  /** What search by pattern knows of it, if Coq has listed it. */
  patterns?: PatternData | undefined;
}

export interface Assembled {
  /** One for each view. */
  pages: AssembledPage[];
  /** Those of the markup. */
  diagnostics: Diagnostic[];
}

/** Of Foo.v and Foo.vi, the interface view shows the second, and the others show the first. */
export function shownIn<File extends { path: string }>(view: View, files: readonly File[]): File {
  return files.findLast(({ path }) => isInterface({ path }) === (view === 'interface')) ?? files[0]!;
}

/** `files` are those of one library. */
export function assembleLibrary(files: readonly LibraryInput[], views: readonly View[], assembly: Assembly): Assembled {
  const read = new Map(files.map((file) => [file, readLibrary(file, assembly)]));
  const pages = views.map((view) => {
    const library = read.get(shownIn(view, files))!;
    const { parsed, symbols } = library.input;
    const viewed =
      view === 'interface' || library.input.isDependency ? interfaceView(library, assembly.secrets) : undefined;
    const { parts = viewOf(view, library), bodiless = [], concealed: secrets } = viewed ?? {};
    const wanted = assembly.options.excerpt;
    const described = describedIn(parts, library.input.library);
    const kept = wanted ? excerpt(parsed, symbols, parts, wanted, described.get(wanted)) : parts;
    const all = trustedIn(
      library.input,
      assembly,
      files.find((file) => !isInterface(file)),
    );
    const trusted = wanted ? trustedWithin(all, kept, wanted) : all;
    const { page, contents } = libraryPage(library, kept, assembly, { trusted, secrets, described });
    return {
      page,
      uses: contents.uses,
      bodiless,
      patterns: patternsOf(library.input.listing, page.entries, secrets, assembly.secrets),
    };
  });
  return { pages, diagnostics: [...read.values()].flatMap(({ diagnostics }) => diagnostics) };
}

export function assembleGuide(guide: GuideInput, views: readonly View[], assembly: Assembly): Assembled {
  const { kind, path, name, source, status, examples } = guide;
  const { options, findAnywhere: resolve } = assembly;
  const parsed = assembly.parseProse(source, { kind: 'guide', body: { start: 0, end: source.text.length } });
  const painter = createTermPainter((global) => assembly.findGlobal(global));
  const linked = linkProse(parsed.blocks, {
    path,
    options,
    examples,
    resolve,
    painter,
    nameHeading: headingNamer(new Set()),
  });
  const { blocks, title, hasOwnTitle } = withTitle(linked);
  const whole: Page = {
    kind,
    name,
    title: title || path,
    hasOwnTitle,
    sourcePath: path,
    status,
    blocks: [{ kind: 'prose', blocks }],
    anchors: new Set(),
    entries: [],
    requires: [],
  };
  const pageIn = (view: View): Page => (view === 'interface' ? guideInInterface(whole, assembly.secrets) : whole);
  return {
    pages: views.map((view) => ({ page: pageIn(view), uses: [], bodiless: [] })),
    diagnostics: parsed.diagnostics,
  };
}
