import type { BundledTheme, ThemeRegistration } from 'shiki';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/suggest.js';
import type { HtmlOptions } from './options.js';

/** For each of the style sheets' colours, the TextMate scopes to take it from, the best first. */
const scopes = {
  command: ['storage.type', 'keyword'],
  keyword: ['keyword.control', 'keyword'],
  tactic: ['support.function', 'entity.name.function'],
  comment: ['comment.block'],
  string: ['string.quoted.double'],
  number: ['constant.numeric'],
  module: ['entity.name.namespace', 'entity.name.type'],
  definition: ['entity.name.function'],
  lemma: ['entity.name.function'],
  axiom: ['entity.name.function'],
  type: ['entity.name.type', 'support.type'],
  constructor: ['variable.other.enummember', 'constant.language'],
  variable: ['variable.other'],
};

/** Style rules that give code the colours of shiki's themes. */
export async function colorRules({ light, dark }: HtmlOptions['colors'] = {}): Promise<string> {
  const rule = async (name: string | undefined, selector: string) =>
    name ? `${selector} {\n${declarations(await loadColors(name))}}\n` : '';
  const system = async (name: string | undefined, scheme: string) =>
    name ? `@media (prefers-color-scheme: ${scheme}) {\n${await rule(name, ':root:not([data-theme])')}}\n` : '';
  const rules = await Promise.all([
    rule(light, ':root[data-theme="light"]'),
    rule(dark, ':root[data-theme="dark"]'),
    system(light, 'light'),
    system(dark, 'dark'),
  ]);
  return rules.some(Boolean) ? `@media screen {\n${rules.join('')}}\n` : '';
}

async function loadColors(name: string): Promise<ThemeRegistration> {
  const { bundledThemes } = await import('shiki/themes');
  if (Object.hasOwn(bundledThemes, name)) return (await bundledThemes[name as BundledTheme]()).default;
  const suggestion = didYouMean(name, Object.keys(bundledThemes));
  throw new InputError(`There is no colour theme "${name}".${suggestion} See https://shiki.style/themes for all.`);
}

function declarations(theme: ThemeRegistration): string {
  const rules = theme.tokenColors ?? theme.settings ?? [];
  const defaults = rules.find(({ scope }) => !scope)?.settings;
  const isDark = theme.type === 'dark';
  const text = theme.colors?.['editor.foreground'] ?? defaults?.foreground ?? (isDark ? '#ddd' : '#222');
  const background = theme.colors?.['editor.background'] ?? defaults?.background ?? (isDark ? '#1e1e1e' : '#fff');

  const byScope = new Map<string, string>();
  for (const { scope = [], settings } of rules) {
    const selectors = typeof scope === 'string' ? scope.split(',') : scope;
    if (settings?.foreground) for (const selector of selectors) byScope.set(selector.trim(), settings.foreground);
  }
  // A rule for `entity.name` holds for `entity.name.type` unless that has its own.
  const colorOf = (scope: string): string | undefined =>
    byScope.get(scope) ?? (scope.includes('.') ? colorOf(scope.replace(/\.[^.]*$/, '')) : undefined);

  const colors = Object.entries(scopes).map(([name, wanted]) => [name, wanted.map(colorOf).find(Boolean) ?? text]);
  const all = [['text', text], ['background', background], ...colors];
  return all.map(([name, color]) => `  --code-${name}: ${color};\n`).join('');
}
