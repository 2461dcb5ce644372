import { resolve } from 'node:path';
import { readSource } from '../../source/source.js';
import { valueCounts } from '../coqc-flags.js';
import type { Argument } from '../flags.js';
import { relativePath } from '../folders.js';
import { nameParts } from '../names.js';
import { placeOf } from './generated.js';
import { buildFirst, report } from './report.js';
import type { Rules } from './rules.js';
import { fieldOf, headOf, orderedSet, parseSexps, type Sexp } from './sexp.js';
import { lineage } from './tree.js';
import type { Folder, Module, Reading, Theory } from './types.js';
import { expand, variablesIn } from './variables.js';
import { holdsFile } from './workspace.js';

/** The flags of a theory: each `env` on the way down to it may change what `:standard` stands for. */
export function theoryFlags(reading: Reading, rules: Rules, { folder, fields, language }: Theory): Argument[] {
  const folders = lineage(folder);
  const envs = [
    ...reading.workspace.envs.map((env) => ({ env, at: folders[0]! })),
    ...folders.map((at) => ({ env: fieldOf(at.stanzas, 'env') ?? [], at })),
  ];
  // dune starts from `-q`, which only keeps Coq from reading a start-up file, as tsqdoc does anyway.
  const standard = envs.reduce<Argument[]>((flags, { env, at }) => {
    const settings = fieldOf(env, reading.workspace.profile, '_') ?? [];
    checkEnv(reading, settings, language);
    return evaluateFlags(reading, rules, at, fieldOf(fieldOf(settings, language) ?? [], 'flags'), flags);
  }, []);
  return evaluateFlags(reading, rules, folder, fieldOf(fields, 'flags'), standard);
}

/** What `modules_flags` makes of the theory's flags. dune goes by the file's own name, in whatever subfolder. */
export function moduleFlags(reading: Reading, rules: Rules, module: Module, flags: Argument[]): Argument[] {
  const { folder, fields } = module.theory;
  const own = fieldOf(fieldOf(fields, 'modules_flags') ?? [], nameParts(module.name.text).at(-1)!);
  return evaluateFlags(reading, rules, folder, own, flags);
}

/** Warns of what an `env` does to Coq other than through flags. */
function checkEnv(reading: Reading, settings: readonly Sexp[], language: string): void {
  const warn = (at: Sexp, message: string): void => report(reading, 'warning', at, message);
  for (const field of fieldOf(settings, language) ?? []) {
    if (/^(?:flags|(?:coq|rocq)(?:dep|doc)_\w+)$/.test(headOf(field))) continue;
    warn(field, `tsqdoc does not know the field ${headOf(field) || field.text}, and checks without it.`);
  }
  for (const pair of fieldOf(settings, 'env-vars') ?? []) {
    if (!/^(?:COQ|ROCQ|OCAMLPATH$|OCAMLFIND|PATH$)/.test(headOf(pair))) continue;
    warn(pair, `tsqdoc does not set ${headOf(pair)} for Coq. If the project needs it, set it before you run tsqdoc.`);
  }
  for (const binary of fieldOf(settings, 'binaries') ?? []) {
    if (!/(?:^|\/)(?:coqc|rocq)(?:\.exe)?$/.test((binary.items?.at(-1) ?? binary).text)) continue;
    warn(binary, 'tsqdoc does not run the compiler that this names. It runs the checker that it is given.');
  }
}

/** `standard` itself if there is no field. */
function evaluateFlags(
  reading: Reading,
  rules: Rules,
  folder: Folder,
  field: readonly Sexp[] | undefined,
  standard: Argument[],
): Argument[] {
  if (!field) return standard;
  const unknown = new Set<Argument>();

  const wordsOf = (node: Sexp): Argument[] => {
    const texts = node.items ? undefined : expand(node, folder, reading.workspace);
    if (texts) return texts.map((text) => ({ ...node, text }));
    const what = variablesIn(node.text).join(' and ') || 'an :include within an included file';
    const remedy = /%\{read/.test(node.text) ? ` ${buildFirst}` : '';
    report(reading, 'warning', node, `tsqdoc cannot tell the value of ${what}, and leaves this flag out.${remedy}`);
    unknown.add(node);
    return [node];
  };

  const included = (name: Sexp): Argument[] => {
    const path = resolve(folder.path, expand(name, folder, reading.workspace)?.[0] ?? name.text);
    const file = placeOf(reading, rules, path);
    if (file === undefined) return [];
    if (holdsFile(reading.workspace, file)) {
      return orderedSet(parseSexps(readSource(file, relativePath(reading.root, file))), standard, wordsOf);
    }
    report(reading, 'error', name, `The workspace has no ${name.text} to take flags from, and no rule makes it.`);
    return [];
  };

  const words = orderedSet(field, standard, (node) => (node.items?.[1] ? included(node.items[1]) : wordsOf(node)));
  return withValues(words).flatMap((group) => (group.some((word) => unknown.has(word)) ? [] : group));
}

/** Each flag with its values, since one is no use without the others. */
function withValues(words: readonly Argument[]): Argument[][] {
  const groups: Argument[][] = [];
  for (let at = 0; at < words.length; at += groups.at(-1)!.length) {
    groups.push(words.slice(at, at + 1 + (valueCounts.get(words[at]!.text) ?? 0)));
  }
  return groups;
}
