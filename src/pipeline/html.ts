import { assetFile, fileOf, homeFile, hrefOf, statesFile } from '../render/html/addresses.js';
import { renderAssets } from '../render/html/assets.js';
import { cardsFile, usersJson } from '../render/html/cards.js';
import { extraFiles } from '../render/html/extras.js';
import { isScripted, usesThemeFrame } from '../render/html/frame.js';
import { ownPagesOf, type Navigation } from '../render/html/navigation.js';
import type { HtmlOptions } from '../render/html/options.js';
import { renderPage } from '../render/html/own-page.js';
import { patternsFile, searchFile } from '../render/html/search.js';
import { prepareTools } from '../render/html/tools.js';
import { inventoryFile } from '../render/inventory.js';
import { movedWarnings } from '../render/page-files.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { pause } from '../source/pause.js';
import { hashOf } from '../store/files.js';
import type { Ledger } from '../store/ledger.js';
import { keyOf } from '../store/store.js';
import { usesByLibrary } from '../summary/page-summary.js';
import type { HierarchyNode } from '../summary/relations.js';
import { writeCards } from './cards.js';
import type { Format } from './format.js';
import type { Layout } from './layout.js';
import type { Draw, Drawn, PageResult, ViewResults } from './make-page.js';
import { askedOfCoq, writeOutsideCards, type Outside } from './outside-cards.js';
import { inventoryPart, inventoryView, writeInventoryFile } from './site-inventory.js';
import { writePatterns, writeSearch } from './search.js';

const navigationsOf = ({ views }: Layout): Navigation[] => views.map(({ navigation }) => navigation!);

export function htmlFormat(options: HtmlOptions, outside: Outside = {}): Format {
  const { theme, colors, ...plain } = options;
  const key = keyOf(plain, theme.templatesDigest);
  const sharedKey = keyOf(
    key,
    outside.coq?.key,
    [...(outside.inventoried?.values() ?? [])],
    colors,
    hashOf(theme.style),
    hashOf(theme.script),
    theme.files.map(({ path, content }) => [path, hashOf(content)]),
  );
  const scripted = isScripted(options);
  return {
    key,
    sharedKey,
    draw: (...args) => draw(options, ...args),
    pathsOf: (page, layout) =>
      navigationsOf(layout).flatMap(({ folder }, view) => {
        const mayHaveStates =
          view === 0 && page.sources.some((each) => 'status' in each && each.status.kind !== 'unchecked');
        const data = scripted ? [cardsFile(page, options), ...(mayHaveStates ? [statesFile(page)] : [])] : [];
        return [fileOf(page), ...data].map((file) => folder + file);
      }),
    prepare({ linked }) {
      // Coq is asked about the names in code while the pages are made.
      const { files, libraries } = linked.index;
      const cited = () =>
        [...files.keys()].flatMap((path) =>
          linked.index.linked.files.get(path)!.meanings.flatMap((meaning) => meaning?.target ?? []),
        );
      if (scripted)
        outside.coq
          ?.describe(askedOfCoq(cited().filter(({ library, name }) => name && !libraries.has(library))))
          .catch(() => undefined);
    },
    sharedPaths: (layout) => [
      ...(options.ofProject ? [inventoryFile] : []),
      ...['style.css', ...(scripted ? ['main.js'] : [])].map((name) => assetFile(name, options)),
      ...navigationsOf(layout).flatMap((own) =>
        [
          ...Object.values(ownPagesOf(own)),
          own.home,
          ...(scripted ? [searchFile(options), patternsFile(options)] : []),
          ...(usesThemeFrame(options) ? [assetFile('tree.js', options)] : []),
        ].flatMap((file) => (file === undefined ? [] : own.folder + file)),
      ),
    ],
    async finish(results, layout, ledger) {
      const views = layout.views.map(({ navigation, pages }, number) => ({
        navigation: navigation!,
        pages: pages.map(({ stem }) => results.get(stem)!.views[number]!),
      }));
      const warnings = [...layout.warnings];
      for (const view of scripted ? views : []) {
        await writeCards(view, options, ledger);
        await writeSearch(view, options, ledger);
        await writePatterns(view, options, ledger);
      }
      warnings.push(
        ...(await writeExtras(
          views,
          layout.linked.index.relations.hierarchy,
          options,
          keyOf(key, navigationsOf(layout)),
          ledger,
        )),
      );
      if (options.ofProject) await writeInventoryFile(views, layout, ledger);
      await writeOutsideCards(views, outside, options, ledger);
      warnings.push(...(await writeAssets(results, options, sharedKey, ledger)));
      const diagnostics = [...new Set(warnings)].map((message): Diagnostic => ({ severity: 'warning', message }));
      return { entry: homeFile, diagnostics: [...movedWarnings(layout.views[0]!, '.html'), ...diagnostics] };
    },
  };
}

async function draw(
  options: HtmlOptions,
  ...[assembled, { layout, surroundings, ask, secrets }]: Parameters<Draw>
): Promise<Drawn> {
  const pages = assembled.map(({ page }) => page);
  const tools = await prepareTools(pages, options, ask.languagesWith);
  const views = navigationsOf(layout);
  const rendered = pages.map((page, number) => {
    const neighbours = ask.neighbours(number, page.movedTo ?? page.name);
    const counterpart = pages.find((_, other) => other !== number);
    const router = surroundings.routers[number]!;
    return renderPage(
      page,
      { own: views[number]!, views, router, libraries: layout.libraries, counterpart, ...neighbours },
      tools,
    );
  });
  return {
    files: rendered.flatMap(({ files }) => files),
    views: rendered.map(({ data, outside }, number) => {
      if (!data) return { parts: {} };
      const uses = usesByLibrary(assembled[number]!);
      const { patterns } = assembled[number]!;
      const parts = {
        ...(patterns && {
          types: JSON.stringify({ library: pages[number]!.name, names: patterns.names, types: patterns.types }),
        }),
        ...(patterns?.syntax && { syntax: JSON.stringify(patterns.syntax) }),
        ...(options.ofProject &&
          number === inventoryView(layout) &&
          inventoryPart(assembled[number]!, layout, secrets)),
        cards: JSON.stringify(data.cards),
        search: JSON.stringify(data.search),
        // A line for each library, so that a reader need parse none.
        uses: [...uses.values()].map((each) => usersJson(hrefOf(pages[number]!), each)).join('\n'),
      };
      return { uses: [...uses.keys()], outside: outside.length > 0 ? outside : undefined, parts };
    }),
    warnings: tools.warnings(),
  };
}

/** Gives the warnings. */
async function writeExtras(
  views: readonly ViewResults[],
  hierarchy: readonly HierarchyNode[],
  options: HtmlOptions,
  key: string,
  ledger: Ledger,
): Promise<string[]> {
  const summarised = views.map(({ navigation, pages }) => ({
    navigation,
    hierarchy,
    pages: pages.map(({ summary }) => summary),
  }));
  const warnings: string[] = [];
  const files = extraFiles(summarised, options, (message) => warnings.push(message));
  ledger.destination.expect(files.map(({ path }) => path));
  for (const { path, inputs, render } of files) {
    await ledger.run(path, hashOf(key + inputs), () => ({ files: [render()], result: null }));
    await pause();
  }
  return warnings;
}

/** The theme's own files come last, so that they can give way to all others. Gives the warnings about those. */
async function writeAssets(
  results: ReadonlyMap<string, PageResult>,
  options: HtmlOptions,
  key: string,
  ledger: Ledger,
): Promise<string[]> {
  const { files } = options.theme;
  const hasMath = [...results.values()].some(({ views }) => views.some(({ summary }) => summary.hasMath));
  await ledger.run('assets', keyOf(key, hasMath), async () => ({
    files: await renderAssets(options, hasMath),
    result: null,
  }));

  const taken = new Set(files.length > 0 ? ledger.paths() : []);
  const warnings: string[] = [];
  for (const { path, content } of files) {
    const file = { path: assetFile(path, options), content };
    if (taken.has(file.path))
      warnings.push(`The theme's file ${path} is left out, because tsqdoc writes one of that name. Rename it.`);
    else await ledger.run(`theme ${file.path}`, hashOf(content), () => ({ files: [file], result: null }));
  }
  return warnings;
}
