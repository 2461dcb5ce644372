import type { AnalysedFile } from '../../checking/analysis.js';
import { shownIn } from '../../document/pages.js';
import { targetKey } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import type { LinkedFiles } from '../../pipeline/linked.js';
import { shownDefinitions } from '../../summary/project.js';

export const fullName = ({ library, name }: Target): string => (name ? `${library}.${name}` : library);
export const endsWith = (full: string, wanted: string): boolean => `.${full}`.endsWith(`.${wanted}`);

/** What the interface view of some files offers, by full names. */
export class PublicNames {
  /** As the summaries have them. A sealed module's member leads to its declaration in the signature. */
  readonly #targets = new Map<string, Target>();

  constructor(
    readonly files: readonly AnalysedFile[],
    readonly linked: LinkedFiles,
  ) {
    const sealed: [string, Target][] = [];
    for (const file of linked.index.shownIn('interface')) {
      const { library, definitions } = file;
      const shown = new Set(shownDefinitions(file, 'interface'));
      this.#targets.set(library, { library, name: '' });
      for (const definition of definitions) {
        const { name, kind, signature } = definition;
        if (signature && !shown.has(definition)) sealed.push([fullName(definition), signature]);
        if (shown.has(definition) && !['variable', 'section', 'binder'].includes(kind))
          this.#targets.set(fullName(definition), { library, name });
      }
    }
    for (const [name, signature] of sealed) this.#targets.set(name, signature);
  }

  get all(): string[] {
    return [...this.#targets.keys()];
  }

  /** The file that is a library's page in the interface view. */
  fileOf(library: string): AnalysedFile | undefined {
    const own = this.files.filter((file) => file.library === library);
    return own.length > 0 ? shownIn('interface', own) : undefined;
  }

  /** Those that are called `wanted`, or else those that end so. A page has the last word on what it shows. */
  async matching(wanted: string): Promise<Map<string, Target>> {
    const anchors = new Map<string, ReadonlySet<string> | undefined>();
    const isOnItsPage = async ({ library, name }: Target): Promise<boolean> => {
      const file = this.fileOf(library);
      if (name === '' || !file) return true;
      if (!anchors.has(library)) anchors.set(library, (await this.linked.assemble(file, 'interface')).page.anchors);
      return anchors.get(library)!.has(name);
    };
    const exact = this.#targets.get(wanted);
    if (exact && (await isOnItsPage(exact))) return new Map([[wanted, exact]]);
    const found = new Map<string, Target>();
    for (const [name, target] of this.#targets)
      if (endsWith(name, wanted) && (await isOnItsPage(target))) found.set(name, target);
    return found;
  }
}

export const isOneTarget = (matches: ReadonlyMap<string, Target>): boolean =>
  new Set([...matches.values()].map(targetKey)).size === 1;
