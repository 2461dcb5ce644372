// Bundles src/ into dist/. Few files keep start-up short; `import()` splits off what not every run needs.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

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
  existsSync(`${root}/src/client/main.ts`) &&
    build({ ...shared, entryPoints: ['src/client/main.ts'], format: 'iife', target: 'es2020', minify: true }),
]);
