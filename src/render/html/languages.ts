import type { BundledLanguage } from 'shiki';
import { escapeHtml } from './escape.js';

/** Colours code in another language than Coq, or gives undefined if it does not know the language. */
export type Highlighter = (text: string, language: string) => string | undefined;

/** The classes of Coq's tokens serve for these too, so that every theme colours them alike. */
const classes: Record<string, string> = {
  keyword: 'kw',
  comment: 'com',
  string: 'str',
  'string-expression': 'str',
  constant: 'num',
  function: 'def',
  inserted: 'str',
  deleted: 'kw',
};

/** Grammars are regular expressions, which may take very long on a very long line. */
const longestColouredLine = 2000;

let latest: { languages: string; highlighter: Promise<Highlighter | undefined> } | undefined;

/** The pages of a site all ask for the same languages, and share one. */
export function loadHighlighter(languages: readonly string[]): Promise<Highlighter | undefined> {
  const key = [...new Set(languages)].sort().join(' ');
  if (latest?.languages !== key) latest = { languages: key, highlighter: createHighlighter(languages) };
  return latest.highlighter;
}

async function createHighlighter(languages: readonly string[]): Promise<Highlighter | undefined> {
  const { bundledLanguages } = await import('shiki/langs');
  const wanted = languages.map((name) => name.toLowerCase());
  const known = new Set(wanted.filter((name) => Object.hasOwn(bundledLanguages, name)));
  if (known.size === 0) return undefined;

  const [{ createHighlighterCore, createCssVariablesTheme }, { createJavaScriptRegexEngine }] = await Promise.all([
    import('shiki/core'),
    import('shiki/engine/javascript'),
  ]);
  const shiki = await createHighlighterCore({
    themes: [createCssVariablesTheme({ name: 'classes' })],
    langs: [...known].sort().map((name) => bundledLanguages[name as BundledLanguage]),
    engine: createJavaScriptRegexEngine({ forgiving: true }),
    warnings: false,
  });
  const renderToken = ({ content, color = '' }: { content: string; color?: string }) => {
    const name = classes[/--shiki-token-([\w-]+)/.exec(color)?.[1] ?? ''];
    return name ? `<span class="${name}">${escapeHtml(content)}</span>` : escapeHtml(content);
  };
  return (text, language) => {
    const lang = language.toLowerCase();
    if (!known.has(lang)) return undefined;
    // A time limit would make the colours depend on the machine's load.
    const limits = { tokenizeMaxLineLength: longestColouredLine, tokenizeTimeLimit: 0 };
    const lines = shiki.codeToTokensBase(text, { lang, theme: 'classes', ...limits });
    return lines.map((tokens) => tokens.map(renderToken).join('')).join('\n');
  };
}
