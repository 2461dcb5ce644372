// What the packages listings and minted have been told: which listings are Coq, and what in them is LaTeX.
import { argumentAt, argumentsAt, keysIn, withoutBraces } from './arguments.js';
import { expand, type Definition } from './definitions.js';

export interface ListingSettings {
  language?: string;
  isCoq?: boolean;
  /** The marks around LaTeX. */
  escapes?: [string, string] | undefined;
  escapesMath?: boolean;
  /** Marks that only start or end a highlight. */
  unseen?: string[];
}

/** An environment of the author's that stands for a listing. */
export interface ListingEnvironment extends Pick<Definition, 'shape' | 'usual'> {
  /** What it sets, with `#1` for its arguments. */
  keys: string;
  /** Minted does not obey `\lstset`. */
  isMinted: boolean;
  /** The options of a comment before its definition. */
  options?: string | undefined;
}

const coqName = /coq|rocq|gallina|^ssr/i;
const literal = (mark: string): string => mark.replace(/\\([^a-zA-Z])/g, '$1');

export class ListingStyles {
  readonly environments = new Map<string, ListingEnvironment>([
    ['lstlisting', { shape: 'o', usual: '', keys: '#1', isMinted: false }],
    ['minted', { shape: 'om', usual: '', keys: 'language=#2,#1', isMinted: true }],
  ]);
  /** Those of `\lstset`, for each open group. */
  readonly #scopes: ListingSettings[] = [{}];
  readonly #styles = new Map<string, string>();
  readonly #languages = new Map<string, string>();
  /** What `\setminted` has said, by language; the empty name stands for all. */
  readonly #minted = new Map<string, string>();

  constructor(private readonly macros: ReadonlyMap<string, Definition>) {}

  enter(): void {
    this.#scopes.push(this.#scopes.at(-1)!);
  }

  leave(): void {
    if (this.#scopes.length > 1) this.#scopes.pop();
  }

  /** Obeys the command `name`, which ends at `at`, if it is one of theirs. Gives where it ends. */
  read(name: string, text: string, at: number, options: () => string | undefined): number {
    const shape = { lstset: 'm', lstdefinestyle: 'mm', lstdefinelanguage: 'omomm', setminted: 'om', newminted: 'omm' }[
      name
    ];
    if (typeof shape !== 'string') return at;
    const { values, after } = argumentsAt(text, at, name === 'lstdefinelanguage' && !hasBase(text, at) ? 'omm' : shape);
    const [first = '', second = '', third = '', fourth = '', fifth] = values.map((value) => value?.text);
    if (name === 'lstset') this.#scopes.push(this.#apply(this.#scopes.pop()!, first));
    else if (name === 'lstdefinestyle') this.#styles.set(first, second);
    else if (name === 'setminted') this.#minted.set(first, `${this.#minted.get(first) ?? ''},${second}`);
    else if (name === 'lstdefinelanguage')
      this.#languages.set(second.toLowerCase(), fifth === undefined ? third : `language=${fourth},${fifth}`);
    else {
      const environment = { usual: '', keys: `language=${second},${third},#1`, isMinted: true, options: options() };
      this.environments.set(first || `${second}code`, { ...environment, shape: 'o' });
      this.environments.set(`${first || `${second}code`}*`, { ...environment, shape: 'm' });
    }
    return after;
  }

  /** Notes an environment of `\lstnewenvironment`, or one that begins a `minted`. Says whether it is either. */
  define({ definer, name, shape, usual, bodies }: Definition, options: () => string | undefined): boolean {
    const begin = expand(bodies[0]!.text, this.macros);
    const minted = /\\begin\{minted\}/.exec(begin);
    if (!minted && definer !== 'lstnewenvironment') return false;
    const [own, language] = minted ? argumentsAt(begin, minted.index + minted[0].length, 'om').values : [];
    const set = [...begin.matchAll(/\\lstset/g)].map(({ index }) => argumentAt(begin, index + '\\lstset'.length)?.text);
    const keys = minted ? `language=${language?.text},${own?.text ?? ''}` : set.join(',');
    this.environments.set(name, { shape, usual, keys, isMinted: minted !== null, options: options() });
    return true;
  }

  /** Those of one listing, which has these arguments. */
  settingsOf({ keys, usual, isMinted }: ListingEnvironment, values: readonly (string | undefined)[]): ListingSettings {
    const own = keys.replace(/#(\d)/g, (_, number: string) => values[Number(number) - 1] ?? usual);
    if (!isMinted) return this.#apply(this.#scopes.at(-1)!, own);
    const { language = '' } = this.#apply({}, own);
    return this.#apply({}, [this.#minted.get(''), this.#minted.get(language), own].join(','));
  }

  #apply(before: ListingSettings, keys: string, depth = 0): ListingSettings {
    let settings = { ...before };
    for (const [key, value] of depth < 8 ? keysIn(keys) : []) {
      if (key === 'style') settings = this.#apply(settings, this.#styles.get(value) ?? '', depth + 1);
      else if (key === 'mathescape') settings.escapesMath = value !== 'false';
      else if (key === 'language') {
        const language = expand(value, this.macros)
          .replace(/^\[.*\]|[{}]/g, '')
          .toLowerCase();
        const defined = this.#apply({ ...settings, isCoq: false }, this.#languages.get(language) ?? '', depth + 1);
        settings = { ...defined, language, isCoq: defined.isCoq || coqName.test(language) };
      } else if (key === 'escapechar' || key === 'escapeinside') {
        const [open, close = open] = marksIn(value);
        settings.escapes = open ? [open, close!] : undefined;
      } else if (key === 'moredelim' && /^\**\[is\]/.test(value)) {
        settings.unseen = [
          ...(settings.unseen ?? []),
          ...marksIn(value.slice(argumentsAt(value, value.indexOf('['), 'oo').after)),
        ];
      }
    }
    return settings;
  }
}

const hasBase = (text: string, at: number): boolean => argumentsAt(text, at, 'omomm').values[4] !== undefined;

/** `{(*@}{@*)}` and `||` are both two marks. */
const marksIn = (value: string): string[] =>
  (value.match(/\{(?:\\.|[^{}\\])*\}|\\?\S/g) ?? []).map((mark) => literal(withoutBraces(mark))).filter(Boolean);
