#!/usr/bin/env node
import { packageFile, packageVersion } from '../source/package.js';
import { loadBundle } from './code-cache.js';

const args = process.argv.slice(2);
if (args.length === 1 && (args[0] === '--version' || args[0] === '-V')) {
  // Answered before anything else loads.
  process.stdout.write(`tsqdoc ${packageVersion()}\n`);
} else {
  const { setFlagsFromString } = await import('node:v8');
  // A run is over before inlining repays what it costs to compile.
  setFlagsFromString('--no-turbo-inlining');
  // Left alone, each thread's heap grows to four times what it holds. A short run need not pay for collecting sooner.
  setTimeout(() => setFlagsFromString('--heap-growing-percent=130'), 2000).unref();
  const { run } = loadBundle<typeof import('./run.js')>(packageFile('dist', 'cli', 'run.cjs'));
  process.exitCode = await run(args);
}
