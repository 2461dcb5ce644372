import { renderChapter, renderDocument, type Chapter } from '../render/latex/index.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import type { OutputFile } from '../source/write.js';
import { digestOfPart, keyOf } from '../store/store.js';
import type { Format } from './format.js';
import { jsonOf } from './parts.js';
import type { LatexFormat } from './site-plan.js';
import { imageKey, imagesOf, readImage } from './urls.js';

/** What becomes of the chapters. Only the thread that writes the site needs it. */
export interface Book {
  /** Of the files, without an extension. */
  name: string;
  style: string;
  /** Makes a PDF of the first file. Without it, the LaTeX is all. */
  typeset?(files: OutputFile[]): Promise<Uint8Array>;
}

export function latexFormat({ options }: LatexFormat, book: Book = { name: '', style: '' }): Format {
  const { name, style, typeset } = book;
  const stemOf = (number: number): string => (number > 0 ? `${name}-interface` : name);
  return {
    key: keyOf(options),
    sharedKey: keyOf(name, style, typeset !== undefined),
    draw: async (assembled, { layout: { libraries }, surroundings, ask }) => ({
      files: [],
      views: assembled.map(({ page }, number) => {
        // The labels of its own modules depend on these.
        ask.librariesUnder(page.name);
        const router = surroundings.routers[number]!;
        const findAddress = (url: string, from: string) => ask.findAddress(number, url, from);
        const chapter = renderChapter(page, { libraries, router, findAddress, reachesOthers: true }, options);
        return { parts: { chapter: JSON.stringify(chapter) } };
      }),
      warnings: [],
    }),
    pathsOf: () => [],
    sharedPaths: ({ views }) => ['coqdoc.sty', ...views.map((_, number) => `${stemOf(number)}.tex`)],

    async finish(results, { views, plan }, ledger) {
      const { title } = plan;
      const diagnostics: Diagnostic[] = [];
      let entry: string | undefined;
      for (const [number, { pages }] of views.entries()) {
        const stem = stemOf(number);
        const parts = pages.map((page) => results.get(page.stem)!.views[number]!.parts.chapter!);
        const key = keyOf(options, title, style, parts.map(digestOfPart));
        const render = () => {
          const chapters = parts.map((part) => jsonOf(ledger.store, part) as Chapter);
          return renderDocument(chapters, title, { ...options, style, fileName: `${stem}.tex`, title, toc: true });
        };
        const warnings = await ledger.run(`${stem}.tex`, key, () => {
          const { files, diagnostics: result } = render();
          return { files, result };
        });
        diagnostics.push(...warnings);
        try {
          const images = imagesOf(results.values());
          const { root } = plan.project!;
          if (typeset) {
            await ledger.run(
              `${stem}.pdf`,
              keyOf(
                key,
                images.map((image) => imageKey(root, image)),
              ),
              async () => {
                const content = await typeset([...render().files, ...images.map((image) => readImage(root, image))]);
                return { files: [{ path: `${stem}.pdf`, content }], result: null };
              },
            );
          }
          entry ??= `${stem}.${typeset ? 'pdf' : 'tex'}`;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          diagnostics.push(error.diagnostic);
        }
      }
      return { entry, diagnostics };
    },
  };
}
