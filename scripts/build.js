// Bundles src/ into dist/. Few files keep start-up short; `import()` splits off what not every run needs.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import Handlebars from 'handlebars';

const root = fileURLToPath(new URL('..', import.meta.url));
const shared = { absWorkingDir: root, bundle: true, outbase: 'src', outdir: 'dist', logLevel: 'warning' };

// A file named worker.ts is the entry of a thread, so it keeps its path under dist/.
const workers = readdirSync(`${root}/src`, { recursive: true })
  .filter((path) => /(^|[\\/])worker\.ts$/.test(path))
  .map((path) => `src/${path}`);

rmSync(`${root}/dist/chunks`, { recursive: true, force: true });
await Promise.all([
  build({
    ...shared,
    entryPoints: ['src/index.ts', 'src/cli/main.ts', ...workers],
    platform: 'node',
    target: 'node20',
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    packages: 'external',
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
