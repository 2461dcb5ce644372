import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { groupBy } from '../../source/group.js';
import { orUndefined } from '../../source/read.js';
import { compareText, findFiles, isFile, isForeignFolder, isInside } from '../folders.js';
import { fitsGlob } from './globs.js';
import { report } from './report.js';
import { fieldOf, fieldsOf, headOf, wordsIn, type Sexp } from './sexp.js';
import type { Tree } from './tree.js';
import type { Folder, Reading } from './types.js';
import { evaluate, expand, variablesIn } from './variables.js';

/** One way in which a `rule` or `copy_files` makes a file. Paths are those of the source tree. */
export interface Rule {
  target: string;
  /** Where the target is named. */
  at: Sexp;
  /** The files that the rule may read. Some may not exist. */
  inputs(): string[];
  /** The file of which the target is an exact copy. */
  original?: string | undefined;
  /** Only dune can tell whether its `enabled_if` holds. */
  isDoubtful: boolean;
  /** The rule gives way to a file of that name in the source tree. */
  isFallback: boolean;
}

/** The rules of the folder at a path, by their targets. Those of one target have different conditions. */
export type Rules = (path: string) => ReadonlyMap<string, Rule[]>;

/** A folder's rules are read when they are first asked for. */
export function createRules(reading: Reading, tree: Tree): Rules {
  const { workspace } = reading;
  const known = new Map<string, Map<string, Rule[]>>();

  const rulesIn: Rules = (path) => {
    if (!known.has(path)) {
      // Folders may copy from one another.
      known.set(path, new Map());
      const folder = tree.get(path);
      const rules = folder?.stanzas.flatMap((stanza) => rulesOf(stanza, folder)) ?? [];
      known.set(
        path,
        groupBy(rules, ({ target }) => target),
      );
    }
    return known.get(path)!;
  };

  function rulesOf(stanza: Sexp, folder: Folder): Rule[] {
    const kind = headOf(stanza);
    if (!['rule', 'copy_files', 'copy_files#'].includes(kind)) return [];
    const fields = stanza.items!.slice(1);
    const [condition] = fieldOf(fields, 'enabled_if') ?? [];
    const isEnabled = condition ? evaluate(condition, folder, workspace) : true;
    if (isEnabled === false) return [];
    const common = { isDoubtful: !isEnabled, isFallback: fieldOf(fields, 'mode')?.[0]?.text === 'fallback' };
    if (kind === 'rule') {
      const inputs = (): string[] => inputsOf(fields, folder);
      return targetsOf(fields).flatMap((at) =>
        pathsOf(at, folder).map((target) => ({ ...common, target, at, inputs, original: originalOf(fields, folder) })),
      );
    }
    const [at] = fieldOf(fields, 'files') ?? fields;
    const files = at ? pathsOf(at, folder).flatMap(filesFitting) : [];
    return files.map((file) => ({
      ...common,
      target: join(folder.path, basename(file)),
      at: at!,
      inputs: () => [file],
      original: kind === 'copy_files' ? file : undefined,
    }));
  }

  /** With a warning if there is no telling what a word that may name sources stands for. */
  function pathsOf(word: Sexp, folder: Folder): string[] {
    const texts = /^%\{(?:targets?|null)\}$|%\{ext_\w+\}$/.test(word.text) ? [] : expand(word, folder, workspace);
    if (!texts && /(?:\.v|[*}])$/.test(word.text)) {
      const message = `tsqdoc cannot tell what ${word.text} stands for, so any source that it names is left out.`;
      report(reading, 'warning', word, message);
    }
    return (texts ?? []).map((text) => resolve(folder.path, text));
  }

  /** The sources and targets that fit a path whose last part is a glob. */
  function filesFitting(pattern: string): string[] {
    const folder = dirname(pattern);
    const present = (orUndefined(() => readdirSync(folder)) ?? []).map((name) => join(folder, name)).filter(isFile);
    const files = new Set([...present, ...rulesIn(folder).keys()]);
    return [...files].filter((file) => fitsGlob(basename(pattern), basename(file))).sort(compareText);
  }

  function originalOf(fields: readonly Sexp[], folder: Folder): string | undefined {
    const [from] = fieldOf(fieldOf(fields, 'action') ?? fields, 'copy') ?? [];
    const text = from && expand(from, folder, workspace)?.[0];
    return text && resolve(folder.path, text);
  }

  /** Every word of the rule is taken for a file's name, which spares knowing each kind of action and dependency. */
  function inputsOf(fields: readonly Sexp[], folder: Folder): string[] {
    const texts = (words: readonly Sexp[]): string[] =>
      words.flatMap((word) => [
        ...(expand(word, folder, workspace) ?? []),
        ...variablesIn(word.text).map((written) => written.slice(written.indexOf(':') + 1, -1)),
      ]);
    const paths = (words: readonly Sexp[]): string[] =>
      texts(words)
        .map((text) => resolve(folder.path, text))
        .filter((path) => isInside(workspace.root, path));
    const search = { wants: () => true, enters: (name: string) => !isForeignFolder(name) };
    const lists = listsIn(fields);
    return [
      // A program that the project builds is as new as the OCaml in its folder.
      ...paths(wordsIn(fields)).flatMap((path) =>
        /\.(?:exe|bc)$/.test(path) ? filesFitting(join(dirname(path), '*.ml{,i,l,y}')) : path,
      ),
      ...paths(fieldsOf(lists, 'glob_files').flat()).flatMap(filesFitting),
      ...paths(fieldsOf(lists, 'glob_files_rec').flat()).flatMap((pattern) =>
        findFiles(dirname(pattern), { ...search, wants: (name) => fitsGlob(basename(pattern), name) }),
      ),
      ...paths(fieldsOf(lists, 'source_tree').flat()).flatMap((path) => findFiles(path, search)),
    ];
  }

  return rulesIn;
}

const listsIn = (nodes: readonly Sexp[]): Sexp[] =>
  nodes.flatMap((node) => (node.items ? [node, ...listsIn(node.items)] : []));

/** The files that a rule names as targets, and those that dune infers from its action. */
function targetsOf(fields: readonly Sexp[]): Sexp[] {
  const actions = listsIn(fields);
  const writers = ['with-stdout-to', 'with-stderr-to', 'with-outputs-to', 'write-file'];
  const words = [
    ...fieldsOf(fields, 'target', 'targets').flat(),
    ...fieldsOf(actions, ...writers).flatMap((operands) => operands.slice(0, 1)),
    ...fieldsOf(actions, 'copy', 'copy#').flatMap((operands) => operands.slice(1, 2)),
  ];
  // `diff?` consumes the file that it compares.
  const consumed = new Set(fieldsOf(actions, 'diff?').map(([, file]) => file?.text));
  return words.filter(({ items, text }) => !items && !consumed.has(text));
}
