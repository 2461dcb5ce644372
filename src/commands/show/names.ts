import type { AnalysedFile } from '../../checking/analysis.js';
import { shownIn } from '../../document/pages.js';
import { targetKey } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import type { LinkedFiles } from '../../pipeline/linked.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { shownDefinitions } from '../../summary/project.js';
import type { Libraries } from '../libraries.js';

export const fullName = ({ library, name }: Target): string => (name ? `${library}.${name}` : library);
export const endsWith = (full: string, wanted: string): boolean => `.${full}`.endsWith(`.${wanted}`);

/** What the interface view of some files offers, by full names. */
export class PublicNames {
  /** As the summaries have them. */
  readonly #targets = new Map<string, Target>();
  /** A sealed module's member that its page does not list, such as a functor's, leads to its signature. */
  readonly #signatures = new Map<string, Target>();

  /** Those that are shown only if nothing else fits, the worst last: what nothing uses, and an alias's members. */
  readonly #demerits = new Map<string, number>();
  readonly files: readonly AnalysedFile[];
  readonly linked: LinkedFiles;
  readonly diagnostics: Diagnostic[];

  constructor({ files, linked, diagnostics }: Libraries) {
    [this.files, this.linked, this.diagnostics] = [files, linked, diagnostics];
    for (const file of linked.index.shownIn('interface')) {
      const { library, definitions } = file;
      const shown = new Set(shownDefinitions(file, 'interface'));
      const aliases = new Set(
        file.summary.declarations.statements.flatMap(({ module, index }) => (module?.body.length ? index : [])),
      );
      this.#targets.set(library, { library, name: '' });
      for (const definition of definitions) {
        const { name, kind, sentence, signature, isOffered, isUncited } = definition;
        const isSealed = !shown.has(definition) && (signature ?? isOffered) !== undefined;
        if (!(isSealed || shown.has(definition)) || ['variable', 'section', 'binder'].includes(kind)) continue;
        this.#targets.set(fullName(definition), { library, name });
        if (isSealed && signature) this.#signatures.set(fullName(definition), signature);
        if (isUncited || isSealed) this.#demerits.set(fullName(definition), aliases.has(sentence) ? 2 : 1);
      }
    }
  }

  get all(): string[] {
    return [...this.#targets.keys()];
  }

  /** The file that is a library's page in the interface view. */
  fileOf(library: string): AnalysedFile | undefined {
    const own = this.files.filter((file) => file.library === library);
    return own.length > 0 ? shownIn('interface', own) : undefined;
  }

  /** Undefined if no name fits. Throws if several do. */
  async theOne(wanted: string): Promise<Target | undefined> {
    const matches = [...(await this.#matching(wanted))];
    const demeritOf = (name: string): number => this.#demerits.get(name) ?? 0;
    const least = matches.reduce((best, [name]) => Math.min(best, demeritOf(name)), Infinity);
    const best = matches.filter(([name]) => demeritOf(name) === least);
    if (new Set(best.map(([, target]) => targetKey(target))).size <= 1) return best[0]?.[1];
    const listed = best.slice(0, 20).map(([name]) => `\n  ${name}`);
    throw new InputError(
      `"${wanted}" fits ${best.length} names. Give more of the one that you mean:${listed.join('')}`,
    );
  }

  /** Those that are called `wanted`, or else those that end so. A page has the last word on what it shows. */
  async #matching(wanted: string): Promise<Map<string, Target>> {
    const anchors = new Map<string, ReadonlySet<string> | undefined>();
    const isOnItsPage = async ({ library, name }: Target): Promise<boolean> => {
      const file = this.fileOf(library);
      if (name === '' || !file) return true;
      if (!anchors.has(library)) anchors.set(library, (await this.linked.assemble(file, 'interface')).page.anchors);
      return anchors.get(library)!.has(name);
    };
    const found = new Map<string, Target>();
    const add = async (name: string): Promise<void> => {
      for (const target of [this.#targets.get(name), this.#signatures.get(name)])
        if (target && !found.has(name) && (await isOnItsPage(target))) found.set(name, target);
    };
    await add(wanted);
    for (const name of found.size > 0 ? [] : this.#targets.keys()) if (endsWith(name, wanted)) await add(name);
    return found;
  }
}
