import { findRequirements, type Requirement } from '../project/requirements.js';
import { append, groupBy } from '../source/group.js';
import { isUndone } from '../syntax/command.js';
import { notations } from '../syntax/keywords.js';
import type { ParsedFile, Scope, Sentence } from '../syntax/outline.js';
import { privateSentences } from './privacy.js';

/** What every `Use`, `Prove` and `Provide` asks of a whole file. It is found once, so that none reads the file again. */
export interface Lookup {
  /** By name, the sentences that declare it, in order. */
  declarations: Map<string, Sentence[]>;
  /** By scope, the commands that decide how later text is read: imports, scopes, options, local notations. */
  readingCommands: Map<Scope, Sentence[]>;
  requires: Extract<Requirement, { kind: 'require' }>[];
  privates: ReadonlySet<number>;
}

const lookups = new WeakMap<ParsedFile, Lookup>();

export function lookupOf(file: ParsedFile): Lookup {
  let lookup = lookups.get(file);
  if (!lookup) {
    lookup = {
      declarations: new Map(),
      readingCommands: groupBy(file.sentences.filter(isReadingCommand), ({ scope }) => scope),
      requires: findRequirements(file).filter((each) => each.kind === 'require'),
      privates: privateSentences(file),
    };
    for (const sentence of file.sentences)
      for (const { name } of sentence.names) append(lookup.declarations, name, sentence);
    lookups.set(file, lookup);
  }
  return lookup;
}

function isReadingCommand({ command, stepOf, start }: Sentence): boolean {
  if (stepOf || isUndone(command)) return false;
  const isLocalNotation = notations.has(command.keyword) && command.keywordStart > start;
  return isLocalNotation || readingKeywords.test(command.keyword);
}

const readingKeywords = /^(?:Require|From|Import|Export|Open Scope|Close Scope|Set|Unset|Implicit|Generalizable)$/;
