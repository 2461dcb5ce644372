import { resolve } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import type { LoadPath } from '../project/types.js';
import { UsageError } from '../source/diagnostic.js';
import { usableCache } from './default-cache.js';
import { HelpShown } from './print.js';

/** `usage` is what follows the command's name in its help. */
export function createCommand(name: string, usage: string, description: string): Command {
  return new Command(`tsqdoc ${name}`)
    .usage(usage)
    .description(description)
    .exitOverride()
    .configureOutput({ outputError: () => {} });
}

/** Gives the options and the other arguments. A wrong call is a UsageError. */
export function parseArguments<Options>(command: Command, args: string[]): { options: Options; operands: string[] } {
  const { rest, pairs } = takePairs(command, args);
  try {
    command.parse(rest, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) throw new HelpShown();
    const cause = error.message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replace(/\.?$/, '.');
    const explained = withOwnSpelling(command, cause) ?? cause.replace(/\n\((.*)\)\.$/, '. $1');
    throw new UsageError(`${explained} See "${command.name()} --help".`);
  }
  const loadPaths = pairs
    .filter(([flag]) => flag === '-Q' || flag === '-R')
    .map(([flag, directory, prefix]) => ({ flag: flag[1], directory: resolve(directory), prefix }));
  const externals = pairs.filter(([flag]) => flag === '--external').map(([, url, prefix]) => ({ url, prefix }));
  const given = command.opts();
  if (command.getOptionValueSource('cacheDir') === 'default' && given['check'] !== false) {
    given['cacheDir'] = usableCache(given['cacheDir']);
  }
  const options = { ...given, loadPaths, externals, pluginPaths: given['I'] ?? [], timeoutSeconds: given['timeout'] };
  return { options: options as Options, operands: command.args };
}

/** Options that other tools have taught people, and what does their job here. */
const habits: [RegExp, string][] = [
  [/^(?:-o|--out(?:put)?(?:-?dir)?)$/, '--directory'],
  [/^--(html|latex|pdf)$/, '--format $1'],
];

function withOwnSpelling(command: Command, cause: string): string | undefined {
  const [refusal, flag = ''] = /^Unknown option '([^'=]*)[^']*'/.exec(cause) ?? [];
  const own = habits.flatMap(([habit, spelling]) => (habit.test(flag) ? [flag.replace(habit, spelling)] : []))[0];
  const isOffered = own && command.options.some(({ long }) => long === own.split(' ')[0]);
  return isOffered ? `${refusal}. Did you mean ${own}?` : undefined;
}

/** Commander has no options of two values, such as `-Q <dir> <lib>`, so they are taken out before it runs. */
function takePairs(command: Command, args: string[]): { rest: string[]; pairs: [string, string, string][] } {
  const paired = command.options.filter(({ flags }) => flags.split('<').length === 3);
  const rest: string[] = [];
  const pairs: [string, string, string][] = [];
  for (let at = 0; at < args.length; at++) {
    const option = paired.find(({ short, long }) => args[at] === short || args[at] === long);
    if (!option) rest.push(args[at]!);
    else if (at + 2 >= args.length) throw new UsageError(`${args[at]} takes two values: ${option.flags}.`);
    else pairs.push([args[at]!, args[++at]!, args[++at]!]);
  }
  return { rest, pairs };
}

/** An option that takes two values: `pairOption('--external', '<url> <prefix>', …)`. */
export function pairOption(flag: string, values: string, description: string): Option {
  const option = new Option(flag, description);
  option.flags = `${flag} ${values}`;
  return option;
}

/** For an option that may be given many times. */
export const collect = (value: string, values: string[] = []): string[] => [...values, value];

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

export interface LoadPathOptions {
  loadPaths: LoadPath[];
  pluginPaths: string[];
}

export function addLoadPathOptions(command: Command): Command {
  return command
    .addOption(pairOption('-Q', '<dir> <lib>', 'map a folder to a logical name'))
    .addOption(pairOption('-R', '<dir> <lib>', 'the same, and let Require leave the prefix out'))
    .option('-I <dir>', 'a folder of OCaml plugins', (dir: string, dirs: string[] = []) => [...dirs, resolve(dir)]);
}

export const addPortOption = (command: Command): Command =>
  command.option('-p, --port <port>', 'the port on localhost (default: 8000, or any free one)', parsePort);

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('It must be a number from 0 to 65535.');
  return Number(text);
}
