import type { SymbolTable } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { DocumentOptions, LibraryInput } from './input.js';
import { interfaceView } from './interface-view.js';
import { libraryPage, readLibrary, type Assembly } from './library.js';
import { loadProseParser } from './prose.js';
import type { Assembled, Course } from './site.js';
import type { Entry, Page, Site } from './tree.js';
import { viewOf } from './views.js';

/** What the assembly of one library needs of all the others. Its sites are `withoutContent`. */
export type Skeleton = Pick<Assembled, 'sites' | 'courses' | 'secrets'>;

export function withoutContent(site: Site): Site {
  const none: never[] = [];
  const bare = ({ name, label, kind, generated, usedBy }: Entry): Entry => ({
    name,
    label,
    kind,
    generated,
    usedBy,
    line: 0,
    statement: none,
    summary: none,
  });
  return { ...site, pages: site.pages.map((page) => ({ ...page, blocks: none, entries: page.entries.map(bare) })) };
}

/** The libraries of a project whose code is as it was. */
export interface SameCode {
  /** The paths of those whose comments have been edited. */
  edited: ReadonlySet<string>;
  /** Undefined if the file cannot be had. Once it is given, `table` knows it. */
  read(path: string): Promise<LibraryInput | undefined>;
  table: Pick<SymbolTable, 'files' | 'resolveProse'>;
}

/**
 * Makes the pages of the edited files again, and of those whose headings now have other numbers. The other pages stay
 * empty. Undefined if that is not enough, because what a page offers to the others has changed.
 */
export async function reassemble(
  skeleton: Skeleton,
  { edited, read, table }: SameCode,
  options: DocumentOptions,
): Promise<(Assembled & { remade: Set<Page> }) | undefined> {
  const sites = skeleton.sites.map((site): Site => ({ ...site, pages: [...site.pages] }));
  const remade = new Set<Page>();
  const courses: Course[] = [];
  const diagnostics: Diagnostic[] = [];

  for (const course of skeleton.courses) {
    const { path, printing } = course;
    const headingsBefore = courses.at(-1)?.headingsAfter ?? 0;
    const ownHeadings = course.headingsAfter - course.headingsBefore;
    if (!edited.has(path) && (ownHeadings === 0 || headingsBefore === course.headingsBefore)) {
      courses.push({ path, printing, headingsBefore, headingsAfter: headingsBefore + ownHeadings });
      continue;
    }
    const input = await read(path);
    if (!input) return undefined;
    const parseProse = await loadProseParser([input.parsed.source], options);
    const assembly: Assembly = { table, options, parseProse, printing, headings: headingsBefore, diagnostics };
    const library = readLibrary(input, assembly);
    courses.push({ path, printing, headingsBefore, headingsAfter: assembly.headings });

    for (const { view, pages } of sites) {
      const at = pages.findIndex(({ sourcePath }) => sourcePath === path);
      if (at < 0) continue;
      const parts =
        view === 'interface'
          ? interfaceView([library], new Set([library]), skeleton.secrets).partsOf(library)
          : viewOf(view, library);
      const { page } = libraryPage(library, parts, assembly);
      if (offerOf(page) !== offerOf(pages[at]!)) return undefined;
      page.movedTo = pages[at]!.movedTo;
      page.entries.forEach((entry, index) => (entry.usedBy = pages[at]!.entries[index]!.usedBy));
      remade.add((pages[at] = page));
    }
  }
  return { sites, remade, courses, secrets: skeleton.secrets, diagnostics };
}

/** What other pages link to, and the index lists. */
function offerOf({ anchors, entries }: Page): string {
  return JSON.stringify([[...anchors], entries.map(({ name }) => name)]);
}
