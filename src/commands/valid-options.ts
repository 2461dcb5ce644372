import { inspect } from 'node:util';
import { UsageError } from '../source/diagnostic.js';
import { didYouMean } from '../source/suggest.js';

/** By the name of an option, the words that it takes. */
type Choices = Record<string, readonly string[]>;

const counts = ['jobs', 'foldAt', 'timeoutSeconds'];
const switches = `check goals safe withDependencies assumptions forbidAdmitted timing latin1 strict listings toplevel
  printing html separate transitive stdout bodyOnly toc index`.split(/\s+/);
const paths = ['path', 'outDir', 'cacheDir', 'project', 'output', 'directory', 'folder', 'coqbin'];

/** A caller in plain JavaScript has no types to catch a misspelt value, which would else be taken for the default. */
export function refuseInvalidOptions(options: object, own: Choices = {}): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new UsageError(`The options must be an object, not ${inspect(options)}.`);
  const choices: Choices = { checker: ['auto', 'native', 'embedded'], ...own };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (Object.hasOwn(choices, name)) refuseOtherWords(name, value, choices[name]!);
    else if (counts.includes(name) && !(Number(value) > 0)) refuse(name, value, 'a number above 0');
    else if (name === 'width' && !(Number(value) >= 0)) refuse(name, value, 'a number of columns');
    else if (switches.includes(name) && typeof value === 'string') refuse(name, value, 'true or false');
    else if (paths.includes(name) && typeof value !== 'string') refuse(name, value, 'a path');
    else if (name === 'port' && !(/^\d+$/.test(`${value}`) && value <= 65535))
      refuse(name, value, 'a number from 0 to 65535');
    else if (name === 'shard' && !(value.index >= 1 && value.index <= value.count))
      refuse(name, value, '{ index, count }, with an index from 1 to the count');
    else if (name === 'loadPaths') refuseInvalidLoadPaths(value);
  }
}

function refuse(name: string, value: unknown, wanted: string, hint = ''): never {
  throw new UsageError(`The option ${name} takes ${wanted}, not ${inspect(value)}.${hint}`);
}

function refuseOtherWords(name: string, value: unknown, words: readonly string[]): void {
  if (!words.includes(value as string))
    refuse(name, value, `one of ${words.join(', ')}`, didYouMean(`${value}`, words));
}

function refuseInvalidLoadPaths(loadPaths: unknown): void {
  const isWhole = (each: Record<string, unknown> | undefined): boolean =>
    typeof each?.['directory'] === 'string' && typeof each['prefix'] === 'string';
  if (!Array.isArray(loadPaths) || !loadPaths.every(isWhole))
    refuse('loadPaths', loadPaths, 'a list of { flag, directory, prefix }');
  for (const { flag } of loadPaths) refuseOtherWords('flag of a load path', flag, ['Q', 'R']);
}
