// Bundles src/ into dist/. Few files keep start-up short; `import()` splits off what not every run needs.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import Handlebars from 'handlebars';

const root = fileURLToPath(new URL('..', import.meta.url));
const shared = { absWorkingDir: root, bundle: true, outbase: 'src', outdir: 'dist', logLevel: 'warning' };
const forNode = { ...shared, platform: 'node', target: 'node20', packages: 'external' };

// A file named worker.ts is the entry of a thread, so it keeps its path under dist/.
const workers = readdirSync(`${root}/src`, { recursive: true })
  .filter((path) => /(^|[\\/])worker\.ts$/.test(path))
  .map((path) => `src/${path}`);

// The bundler makes a chunk for each set of entries that share some code, and loading each takes a millisecond. If
// every file that is imported on demand imports all that a build needs, that is one chunk in place of seventy.
const sources = readdirSync(`${root}/src`, { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => join(root, 'src', path));
const entries = new Set([
  ...['index.ts', 'pipeline/worker.ts'].map((path) => join(root, 'src', path)),
  ...sources.flatMap((path) =>
    [...readFileSync(path, 'utf8').matchAll(/\bimport\('(\.[^']*)\.js'\)/g)].map(([, to]) =>
      join(dirname(path), `${to}.ts`),
    ),
  ),
]);
const core = ['commands/build/index.ts', 'pipeline/html.ts', 'pipeline/theme.ts']
  .map((path) => `import ${JSON.stringify(join(root, 'src', path))};`)
  .join('');
const oneCore = {
  name: 'one-core',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) =>
      entries.has(path) ? { contents: `${readFileSync(path, 'utf8')}\n${core}`, loader: 'ts' } : undefined,
    ),
};

// The command line is one script, since only for a script can V8 keep the bytecode. See src/cli/code-cache.ts.
async function buildCommandLine() {
  await build({ ...forNode, entryPoints: ['src/cli/main.ts'], format: 'esm' });
  const { outputFiles } = await build({
    ...forNode,
    entryPoints: ['src/cli/run.ts'],
    format: 'cjs',
    define: { 'import.meta.url': 'ownUrl' },
    write: false,
  });
  const code = outputFiles[0].text.replaceAll(/\bimport\("/g, 'importPackage("');
  writeFileSync(`${root}/dist/cli/run.cjs`, `(function (module, require, ownUrl, importPackage) {${code}});\n`);
}

for (const folder of ['chunks', 'cli']) rmSync(`${root}/dist/${folder}`, { recursive: true, force: true });
await Promise.all([
  buildCommandLine(),
  build({
    ...forNode,
    entryPoints: ['src/index.ts', ...workers],
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    plugins: [oneCore],
  }),
  build({
    ...shared,
    entryPoints: ['src/client/main.ts', 'src/client/preview.ts'],
    format: 'iife',
    target: 'es2020',
    minify: true,
  }),
]);

// Compiling the templates here saves every run from loading Handlebars' compiler.
const templates = readdirSync(`${root}/templates`)
  .filter((file) => file.endsWith('.hbs'))
  .map((file) => {
    const code = Handlebars.precompile(readFileSync(`${root}/templates/${file}`, 'utf8'), { preventIndent: true });
    return `exports[${JSON.stringify(file.replace('.hbs', ''))}] = ${code};\n`;
  });
writeFileSync(`${root}/dist/templates.cjs`, templates.join(''));
