// The directives that reStructuredText and MyST have in common.
import type { Callout, Inline, Prose } from './tree.js';

export interface Directive {
  /** In small letters. */
  name: string;
  /** What follows the name. */
  argument: string;
  options: ReadonlyMap<string, string>;
  /** What follows the options, as typed. */
  text: string;
  /** The same as prose. With `withArgument`, the argument is its beginning. */
  blocks(withArgument?: boolean): Prose[];
  /** The argument as prose. */
  title(): Inline[];
}

const admonitions: Record<string, [title: string, callout: Callout]> = {
  ...{ note: ['Note', 'note'], hint: ['Hint', 'note'], tip: ['Tip', 'note'], seealso: ['See also', 'note'] },
  ...{ important: ['Important', 'note'], todo: ['To do', 'note'], attention: ['Attention', 'warning'] },
  ...{ caution: ['Caution', 'warning'], danger: ['Danger', 'warning'], error: ['Error', 'warning'] },
  warning: ['Warning', 'warning'],
};
/** They set up what a site has anyway, such as its contents, or only style. */
const silent = /^(?:contents|sectnum|section-numbering|title|meta|highlight|index|alectryon-toggle|target-notes)$/;

const words = (text: string): Inline => ({ kind: 'text', text });
const titled = (...content: Inline[]): Prose => ({ kind: 'paragraph', content: [{ kind: 'strong', content }] });

/** Undefined unless `name` is that of one, such as `note`. */
export function admonition(name: string, blocks: () => Prose[]): Prose | undefined {
  const [title, callout] = Object.hasOwn(admonitions, name) ? admonitions[name]! : [];
  return title ? { kind: 'quote', callout, blocks: [titled(words(title)), ...blocks()] } : undefined;
}

/** Undefined if it is not known. */
export function applyDirective({ name, argument, options, text, blocks, title }: Directive): Prose[] | undefined {
  const callout = (kind: Callout, ...inside: Prose[]): Prose[] => [{ kind: 'quote', callout: kind, blocks: inside }];
  const note = admonition(name, () => blocks(true));
  if (note) return [note];
  if (silent.test(name)) return [];
  switch (name) {
    case 'admonition':
    case 'topic':
    case 'sidebar':
      return callout('note', titled(...title()), ...blocks());
    case 'exercise': {
      const stars = Math.min(Number(options.get('difficulty')) || 0, 5);
      const remarks = [stars > 0 ? ` ${'★'.repeat(stars)}` : '', options.has('optional') ? ' (optional)' : ''];
      return callout('exercise', titled(words('Exercise: '), ...title(), words(remarks.join(''))), ...blocks());
    }
    case 'rubric':
      return [titled(...title()), ...blocks()];
    case 'table':
      return [...(argument ? [titled(...title())] : []), ...blocks()];
    case 'epigraph':
    case 'highlights':
    case 'pull-quote':
      return [{ kind: 'quote', blocks: blocks(true) }];
    case 'compound':
      return blocks(true);
    case 'container':
    case 'class':
      return blocks();
    case 'code':
    case 'code-block':
    case 'sourcecode': {
      const caption = options.has('caption') ? [titled(words(options.get('caption')!))] : [];
      if (/^(?:coq|rocq)$/i.test(argument)) return [...caption, { kind: 'code-block', code: { text } }];
      return [...caption, { kind: 'verbatim-block', text, ...(argument && { language: argument }) }];
    }
    case 'parsed-literal':
      return [{ kind: 'verbatim-block', text: `${argument}\n${text}`.trim() }];
    case 'math':
      return [argument, ...text.split(/\n{2,}/)]
        .filter(Boolean)
        .map((tex) => ({ kind: 'math-block', tex: aligned(tex) }));
    case 'raw': {
      const formats = (['html', 'latex'] as const).filter((format) => argument.split(/\s+/).includes(format));
      return text ? formats.map((format) => ({ kind: 'raw-block', format, text })) : undefined;
    }
    case 'image':
    case 'figure':
      return argument ? [{ kind: 'paragraph', content: [imageOf(argument, options)] }, ...blocks()] : undefined;
    default:
      return undefined;
  }
}

/** docutils lines several equations up at their `&`. */
const aligned = (tex: string): string =>
  tex.includes('\\\\') && !tex.includes('\\begin') ? `\\begin{aligned}${tex}\\end{aligned}` : tex;

export function imageOf(url: string, options: ReadonlyMap<string, string>): Inline {
  const image: Inline = { kind: 'image', url: url.replace(/\s+/g, ''), description: options.get('alt') ?? '' };
  const target = options.get('target');
  return target ? { kind: 'link', url: target, content: [image] } : image;
}

/** The lines `:name: value` that some lines start with, and how many lines those take. */
export function optionsIn(lines: readonly string[]): { options: Map<string, string>; length: number } {
  const options = new Map<string, string>();
  let [length, last] = [0, ''];
  for (const line of lines) {
    const [, name, value = ''] = /^:([\w-]+):(?:\s+(.*))?$/.exec(line) ?? [];
    if (name) options.set((last = name), value);
    else if (last && /^\s+\S/.test(line)) options.set(last, `${options.get(last)} ${line.trim()}`.trim());
    else break;
    length++;
  }
  return { options, length };
}
