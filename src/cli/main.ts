#!/usr/bin/env node
import { packageVersion } from '../source/package.js';

const args = process.argv.slice(2);
if (args.length === 1 && (args[0] === '--version' || args[0] === '-V')) {
  // Answered before anything else loads.
  process.stdout.write(`tsqdoc ${packageVersion()}\n`);
} else {
  // A run is over before inlining repays what it costs to compile.
  (await import('node:v8')).setFlagsFromString('--no-turbo-inlining');
  const { run } = await import('./run.js');
  process.exitCode = await run(args);
}
