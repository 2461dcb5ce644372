import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { z } from 'zod';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
import { readSource } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { isInside, realPath, relativePath } from './folders.js';
import { placeJson, type JsonPlace } from './json.js';
import { pathMatcher } from './patterns.js';
import type { Settings } from './settings-schema.js';
import { isAllowed, searchTerritory, withoutDuplicates } from './sources.js';
import type { Project } from './types.js';

export type { Settings };

const fileName = 'tsqdoc.json';

/** The `tsqdoc.json` in `root`, or no settings. `coqbin` comes back absolute; other paths stay relative to `root`. */
export async function loadSettings(root: string): Promise<Settings> {
  if (!existsSync(join(root, fileName))) return {};
  const source = readSource(join(root, fileName), fileName);
  if (source.text.trim() === '') return {};
  const top = placeJson(source);
  const data: unknown = JSON.parse(source.text);
  const { settingsSchema, settingsVersion } = await import('./settings-schema.js');

  const version = (data as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > settingsVersion) {
    const message = `These settings are in format ${version}, and this tsqdoc reads format ${settingsVersion}. Update tsqdoc.`;
    throw new InputError(message, locate(source, placeAt(top, ['version']).value));
  }
  const { data: settings, error } = settingsSchema.safeParse(data);
  if (settings) return settings.coqbin ? { ...settings, coqbin: resolve(root, settings.coqbin) } : settings;

  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0]!;
  if (issue.code !== 'unrecognized_keys') {
    const subject = issue.path.length > 0 ? `The setting "${issue.path.join('.')}"` : `The content of ${fileName}`;
    const fault = issue.message.replace(/^(?:Invalid \w+|Too small): /, '');
    throw new InputError(`${subject} is wrong: ${fault}.`, locate(source, placeAt(top, issue.path).value));
  }
  const key = issue.keys[0]!;
  const known = keysAt(settingsSchema, issue.path);
  const hint = didYouMean(key, known) || ` The keys here are ${known.join(', ')}.`;
  throw new InputError(`There is no setting "${key}".${hint}`, locate(source, placeAt(top, [...issue.path, key]).key!));
}

/** The place of the value at `path`; of the nearest one around it, if it is missing. */
function placeAt(top: JsonPlace, path: readonly PropertyKey[]): JsonPlace {
  return path.reduce((place, step) => place.members.get(String(step)) ?? place, top);
}

function keysAt(schema: z.ZodObject, [key]: readonly PropertyKey[]): string[] {
  // Objects lie at most one key deep, inside optional values and arrays.
  let inner = key === undefined ? schema : schema.shape[String(key)];
  while ('unwrap' in inner) inner = inner.unwrap();
  return Object.keys(inner.shape);
}

/** The project without the files that `exclude` matches, and without what was found wrong with them. */
export function applyExclude(project: Project, exclude: readonly string[] = []): Project {
  if (exclude.length === 0) return project;
  const matchers = exclude.map(pathMatcher);
  // An interface goes with its implementation.
  const isExcluded = (path: string): boolean =>
    matchers.some((matches) => matches(path) || matches(path.replace(/\.vi$/, '.v')));
  const duplicates = project.duplicates ?? [];
  const judgedAgain = new Set(duplicates.map(({ path }) => path));
  return withoutDuplicates({
    ...project,
    files: [...project.files, ...duplicates].filter(({ path }) => !isExcluded(path)),
    diagnostics: project.diagnostics.filter(
      ({ location }) => !location || !(isExcluded(location.file) || judgedAgain.has(location.file)),
    ),
  });
}

/**
 * The Markdown files that `guides` names and `exclude` does not, relative to `root`, in the order of the patterns and
 * then by path. None lies outside `root` or in a folder of `skip`.
 */
export function expandGuides(
  root: string,
  { guides = [], exclude = [] }: Settings,
  skip: readonly string[] = [],
): { paths: string[]; diagnostics: Diagnostic[] } {
  if (guides.length === 0) return { paths: [], diagnostics: [] };
  const top = realPath(root);
  const territory = { root: top, allowed: [top], skip: skip.map(realPath) };
  const pages = searchTerritory(territory, top, (name) => /\.(?:md|markdown)$/i.test(name))
    .filter((file) => isAllowed(territory, file))
    .map((file) => relativePath(top, file));
  const diagnostics: Diagnostic[] = [];
  const paths = guides.flatMap((pattern, index) => {
    const matched = pages.filter(pathMatcher(pattern));
    if (matched.length > 0) return matched;
    const isOutside = !isInside(top, realPath(resolve(top, pattern)));
    const message = isOutside
      ? `The guide "${pattern}" lies outside the project. Move it in, or take it out of "guides".`
      : `The guide "${pattern}" matches no Markdown file.${didYouMean(pattern, pages)}`;
    diagnostics.push({ severity: 'error', message, location: locateSetting(top, ['guides', index]) });
    return [];
  });
  const excluded = exclude.map(pathMatcher);
  return { paths: [...new Set(paths)].filter((path) => !excluded.some((matches) => matches(path))), diagnostics };
}

/** Where a setting such as `['order', 2]` stands in the `tsqdoc.json` of `root`, for a message about its value. */
export function locateSetting(root: string, path: readonly PropertyKey[]): Diagnostic['location'] {
  if (!existsSync(join(root, fileName))) return undefined;
  const source = readSource(join(root, fileName), fileName);
  return locate(source, placeAt(placeJson(source), path).value);
}
