import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type Handlebars from 'handlebars';
import { isFolder } from '../project/folders.js';
import type { Theme } from '../render/html/options.js';
import type { OutputFile } from '../render/types.js';
import { describeFailure, InputError, UsageError } from '../source/diagnostic.js';
import { packageFile } from '../source/package.js';
import { didYouMean } from '../source/suggest.js';
import { keyOf } from '../store/store.js';
import { builtInThemes, noSuchTheme } from './theme-folder.js';

/** The sheets in themes/base, in the order in which they are joined. A theme's own `theme.css` follows them. */
const baseSheets = ['variables', 'layout', 'prose', 'code', 'lists', 'panels', 'print'].map((name) => `${name}.css`);

/** What is taken from a theme folder. Sources and notes that lie in it are not published. */
const themeFile = /\.(?:hbs|css|js|woff2?|ttf|otf|png|jpe?g|gif|svg|webp|avif|ico)$/i;

const require = createRequire(import.meta.url);

/**
 * Reads a built-in theme by its name, or the user's from a folder. The user's templates
 * and style sheets replace the default theme's of the same name; further sheets are appended, and assets copied.
 */
export function loadTheme(nameOrFolder = 'default'): Theme {
  const isBuiltIn = builtInThemes.includes(nameOrFolder);
  const own = isBuiltIn ? [] : readThemeFolder(nameOrFolder);
  const isTemplate = ({ path }: OutputFile) => path.endsWith('.hbs');
  const isSheet = ({ path }: OutputFile) => /^[^/]*\.css$/.test(path);

  const sheets = new Map(baseSheets.map((name) => [name, readFileSync(packageFile('themes', 'base', name), 'utf8')]));
  sheets.set(
    'theme.css',
    readFileSync(packageFile('themes', isBuiltIn ? nameOrFolder : 'default', 'theme.css'), 'utf8'),
  );
  for (const sheet of own.filter(isSheet)) sheets.set(sheet.path, textOf(sheet));

  return {
    renderPage: loadTemplates(own.filter(isTemplate), nameOrFolder),
    templatesDigest: keyOf(own.filter(isTemplate).map((file) => [file.path, textOf(file)])),
    style: [...sheets.values()].join('\n'),
    script: readFileSync(packageFile('dist', 'client', 'main.js'), 'utf8'),
    files: own.filter((file) => !isTemplate(file) && !isSheet(file)),
    loadMath,
  };
}

function readThemeFolder(folder: string): OutputFile[] {
  if (!isFolder(folder)) throw new UsageError(noSuchTheme(folder));
  // Symbolic links are not followed, so that a theme cannot publish a file from elsewhere.
  const read = (inner: string): OutputFile[] =>
    readdirSync(join(folder, inner), { withFileTypes: true })
      .filter((entry) => !entry.name.startsWith('.'))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = inner + entry.name;
        if (entry.isDirectory()) return read(`${path}/`);
        return entry.isFile() && themeFile.test(path) ? [{ path, content: readFileSync(join(folder, path)) }] : [];
      });
  try {
    const files = read('');
    if (files.some(({ path }) => /\.hbs$|^[^/]*\.css$/.test(path))) return files;
  } catch (error) {
    throw new InputError(`Cannot read the theme "${folder}": ${describeFailure(error)}.`);
  }
  throw new InputError(`The theme folder "${folder}" has no template (.hbs) and no style sheet (.css).`);
}

function textOf({ content }: OutputFile): string {
  return typeof content === 'string' ? content : new TextDecoder().decode(content);
}

/** The built-in templates are compiled with tsqdoc, so Handlebars' compiler is loaded only for a user's. */
function loadTemplates(own: OutputFile[], themeName: string): Theme['renderPage'] {
  const library = require(own.length > 0 ? 'handlebars' : 'handlebars/dist/handlebars.runtime.min.js');
  const handlebars = (library as typeof Handlebars).create();
  const compiled = require(packageFile('dist', 'templates.cjs')) as Record<string, TemplateSpecification>;
  const partials = Object.fromEntries(
    Object.entries(compiled).map(([name, code]) => [name, handlebars.template(code)]),
  );

  const usable = Object.keys(compiled);
  for (const file of own) {
    const name = basename(file.path, '.hbs');
    if (!usable.includes(name) && !own.some((other) => other !== file && textOf(other).includes(name))) {
      const remedy = `${didYouMean(name, usable)} The templates are ${usable.join(', ')}.`;
      throw new InputError(`Nothing uses the template ${join(themeName, file.path)}.${remedy}`);
    }
    // Indenting a partial would change the code inside it.
    const template = handlebars.compile(textOf(file), { preventIndent: true });
    partials[name] = (data, options) => {
      try {
        return template(data, options);
      } catch (error) {
        if (error instanceof InputError) throw error;
        throw new InputError(`The template ${join(themeName, file.path)} has a fault: ${describeFailure(error)}`);
      }
    };
  }
  return (data) => partials.page!(data, { partials });
}

export function loadMath(): ReturnType<Theme['loadMath']> {
  const path = require.resolve('katex/dist/katex.min.css');
  // Every current browser reads the first of the three formats.
  const style = readFileSync(path, 'utf8').replace(/,url\([^)]*\) format\("(?:woff|truetype)"\)/g, '');
  const fonts = [...style.matchAll(/url\(([^)]*)\)/g)].map(([, font]) => ({
    path: font!,
    content: readFileSync(join(dirname(path), font!)),
  }));
  return { style, fonts };
}
