import { InvalidArgumentError, Option, type Command } from 'commander';
import { defaultCacheDir } from '../project/read.js';
import type { CheckerChoice } from '../checker/select.js';
import { limits } from '../source/limits.js';
import { addLoadPathOptions, type LoadPathOptions } from './options.js';

export interface CheckerOptions extends LoadPathOptions {
  checker: CheckerChoice;
  timeoutSeconds: number;
  cacheDir: string;
}

/** What every command that runs Coq takes. */
export function addCheckerOptions(command: Command, { usesUserCache = false } = {}): Command {
  const cacheHelp = `where compiled files and answers are kept${usesUserCache ? ' (default: your cache folder)' : ''}`;
  const choice = new Option('--checker <kind>', 'auto takes an installed Coq or Rocq, else the embedded one');
  return addLoadPathOptions(command)
    .addOption(choice.choices(['auto', 'native', 'embedded']).default('auto'))
    .option('--timeout <seconds>', 'how long one sentence may take', positiveNumber, limits.sentenceSeconds)
    .option('--cache-dir <dir>', cacheHelp, usesUserCache ? undefined : defaultCacheDir);
}

function positiveNumber(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError('It must be a number above 0.');
  return value;
}
