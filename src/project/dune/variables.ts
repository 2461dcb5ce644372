import { delimiter, join, resolve } from 'node:path';
import { readSource } from '../../source/source.js';
import { isFile } from '../folders.js';
import { headOf, type Sexp } from './sexp.js';
import type { Folder } from './types.js';
import { builtPath, holdsFile, type Workspace } from './workspace.js';

const variable = /%\{([^{}]*)\}/g;

/** The variables in a text, as they are written. */
export const variablesIn = (text: string): string[] => text.match(variable) ?? [];

/**
 * The words that `word` stands for in `folder`; undefined if only dune knows one of its `%{…}`. A path comes out
 * absolute, and in the source tree.
 */
export function expand(word: Sexp, folder: Folder, workspace: Workspace): string[] | undefined {
  const written = variablesIn(word.text);
  const values = written.map((text) => valueOf(text.slice(2, -1), folder, workspace));
  if (values.includes(undefined)) return undefined;
  if (written[0] === word.text && !word.quoted) return values[0];
  return [word.text.replace(variable, () => values.shift()!.join(' '))];
}

function valueOf(text: string, folder: Folder, workspace: Workspace): string[] | undefined {
  const [, name, argument = ''] = /^([^:]*)(?::(.*))?$/s.exec(text)!;
  const path = resolve(folder.path, argument);
  const content = (): string | undefined => {
    const file = [path, builtPath(workspace, path)].find((place) => holdsFile(workspace, place));
    return file && readSource(file).text;
  };
  const one = (value: string | undefined): string[] | undefined => (value === undefined ? undefined : [value]);
  switch (name) {
    case 'project_root':
      return [folder.scope];
    case 'workspace_root':
      return [workspace.root];
    case 'profile':
      return [workspace.profile];
    case 'context_name':
      return [workspace.context];
    case 'os_type':
      return [process.platform === 'win32' ? 'Win32' : 'Unix'];
    case 'system':
      return one(systems[process.platform]);
    case 'architecture':
      return one(architectures[process.arch]);
    case 'env': {
      const [key = '', ...fallback] = argument.split('=');
      return [process.env[key] ?? fallback.join('=')];
    }
    case 'bin-available':
      return [String((process.env.PATH ?? '').split(delimiter).some((at) => isFile(join(at, argument))))];
    case 'dep':
    case 'path':
      return [isFile(path) || !isFile(builtPath(workspace, path)) ? path : builtPath(workspace, path)];
    case 'read':
      return one(content());
    case 'read-lines':
    case 'read-strings':
      return content()?.match(/.+/g) ?? (content() === undefined ? undefined : []);
    default:
      return undefined;
  }
}

/** OCaml's names for what Node.js runs on. */
const systems: Partial<Record<string, string>> = { linux: 'linux', darwin: 'macosx' };
const architectures: Partial<Record<string, string>> = { x64: 'amd64', arm64: 'arm64' };

/** dune compares texts, even where they are versions. */
const comparisons = new Map<string, (a: string, b: string) => boolean>([
  ['=', (a, b) => a === b],
  ['<>', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

/** The value of an `enabled_if`; undefined if it hangs on something that only dune knows. */
export function evaluate(condition: Sexp, folder: Folder, workspace: Workspace): boolean | undefined {
  const textOf = (word: Sexp): string | undefined => expand(word, folder, workspace)?.join(' ');
  if (!condition.items) {
    const text = textOf(condition);
    return text === 'true' || (text === 'false' ? false : undefined);
  }
  const operator = headOf(condition);
  const operands = condition.items.slice(1);
  const compare = comparisons.get(operator);
  if (compare) {
    const [a, b] = operands.map(textOf);
    return a === undefined || b === undefined ? undefined : compare(a, b);
  }
  const values = operands.map((operand) => evaluate(operand, folder, workspace));
  if (operator === 'and' && values.includes(false)) return false;
  if (operator === 'or' && values.includes(true)) return true;
  if (values.includes(undefined)) return undefined;
  if (operator === 'not') return !values[0];
  return operator === 'and' || (operator === 'or' ? false : undefined);
}
