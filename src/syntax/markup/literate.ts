// Which markup the literate comments of a file are in.
import type { Source, Span } from '../../source/source.js';
import { withoutMargin } from './layout.js';

export type LiterateMarkup = 'markdown' | 'rst';

const signs: Record<LiterateMarkup, RegExp> = {
  rst: /^ *\.\.(?: +\S|$)|^ *#\. |\(\\ \*|\*\\ \)|::\n\n +\S|:[\w-]+:`|`__?(?!\w)|\]_(?!\w)|^([^\w\s`=-])\1{3,}\n(?=\n)|^([=*#-])\2{3,}\n.+\n\2{4,}$|(?<!`)``[^`\s][^`\n]*``(?!`)/gm,
  markdown:
    /^ *(?:```|~~~[a-z]|:::+\{)|^#{1,6} +\S|\]\([^\s()]+\)|^\|[ :]*-{2,}|^\$\$|\$[^\s$][^$\n]*\$|^> |\[\^\w+\]|\{\w+\}`/gm,
};

/** By the file's name, as in `Intro_rst.v`, or else by which markup's signs are the commoner. With none, Markdown. */
export function guessMarkup({ path, text }: Source, comments: readonly Span[]): LiterateMarkup {
  const named = /[._](rst|md)\.v$/i.exec(path)?.[1]?.toLowerCase();
  if (named) return named === 'rst' ? 'rst' : 'markdown';
  const prose = comments
    .map(({ start, end }) => {
      const body = { start: start + 3, end: end - (text[end - 3] === '|' ? 3 : 2) };
      return withoutMargin(text, body, text.slice(body.start, body.end).split('\n')).join('\n');
    })
    .join('\n\n');
  // What is shown as code says nothing of the markup around it.
  const running = `${prose}\n\n`
    .replace(/^(`{3,}).*\n(?:.*\n){0,200}?\1$/gm, '$1')
    .replace(/(?<=::\n\n +\S).*\n(?:(?: .*)?\n)*/g, '\n');
  const count = (markup: LiterateMarkup): number => running.match(signs[markup])?.length ?? 0;
  return count('rst') > count('markdown') ? 'rst' : 'markdown';
}
