import { sealedSentences } from '../../interfaces/privacy.js';
import { hasFlag, isUndone } from '../../syntax/command.js';
import { inductives, isPluginCommand, notations } from '../../syntax/keywords.js';
import {
  argumentsOf,
  declaresLastingInstance,
  isConcrete,
  modulePath,
  type ParsedFile,
  type Sentence,
} from '../../syntax/outline.js';
import { declaresAxiom, switchedOffBy } from '../../syntax/trust.js';
import type { Unit } from '../unit.js';

/** What a library's text says about how to ask Coq for its contents. Names have their modules. */
export interface Subject {
  library: string;
  /** The names that it declares in plain sight. */
  written: Set<string>;
  /** Its inductive types and their constructors, which `Print Namespace` leaves out. */
  inductives: string[];
  abbreviations: string[];
  /** Its sentences that bring notations into force. A client repeats them, to see types as the author does. */
  requires: string[];
  imports: string[];
  /** The scopes that it leaves open for itself alone. */
  localScopes: string[];
  /** Those that it declares as such, for its clients too. */
  instances: string[];
  /** Whether it may have other instances, coercions and canonical structures. In a large library, asking is slow. */
  mayHave: { instance: boolean; coercion: boolean; canonical: boolean };
  /** It may see notations that no other file of its project does. */
  hasOwnSyntax: boolean;
  switchesCheckOff: boolean;
  /** It does that, or declares an axiom, or admits a proof. */
  showsTrust: boolean;
  /** It may make inductive types that it does not write, or it prints its own types as no client would. */
  needsClient: boolean;
  /** Even the names that it writes are to get their types with structure. */
  printsAll?: boolean;
}

const addsSyntax = /\b(?:Notation|Infix|Abbreviation|Scope|Coercion|Module|Include|where)\b|:>|^(?:HB|Elpi)\b/;

export function subjectOfUnit({ library, parsed, script, promised, outside, requires }: Unit): Subject {
  const atTop = script.steps.flatMap(({ host, text }) => (host?.scope.kind === 'file' ? text : []));
  const hasOwnSyntax =
    outside.length > 0 || requires.size === 0 || script.steps.some(({ text }) => addsSyntax.test(text));
  const subject = { ...subjectOf(library, parsed), ...settingsAmong(atTop), hasOwnSyntax };
  // Its scopes have ended with the module that it is compiled in.
  return promised ? { ...subject, localScopes: [], needsClient: true } : subject;
}

const settingsAmong = (sentences: readonly string[]): Pick<Subject, 'requires' | 'imports'> => ({
  requires: sentences.filter((each) => /^(?:From\s+\S+\s+)?Require\s/.test(each)),
  imports: sentences.filter((each) => /^(?:Import|Export)\s+(?!(?:Set|Unset)\b)/.test(each)),
});

export function subjectOf(library: string, file: ParsedFile): Subject {
  const { text } = file.source;
  const sealed = sealedSentences(file);
  const commands = file.sentences.filter(({ stepOf, command }) => !stepOf && !isUndone(command));
  const inSight = commands.filter((each) => !sealed.has(each.index) && isConcrete(file, each.scope));
  const atTop = commands.filter(({ scope }) => scope.kind === 'file');
  const namesOf = (sentence: Sentence, more: string[] = []): string[] =>
    [...sentence.names.map(({ name }) => name), ...more].map((name) => [...modulePath(sentence.scope), name].join('.'));
  const types = inSight.filter(({ command }) => inductives.has(command.keyword));
  const withBuilders = (sentence: Sentence): string[] =>
    namesOf(
      { ...sentence, names: sentence.names.filter(({ role }) => role !== 'field') },
      sentence.names.flatMap(({ role, name }) => (role === 'main' ? `Build_${name}` : [])),
    );
  const isLocal = ({ command }: Sentence): boolean => hasFlag(command, 'Local');
  const textOf = ({ start, end }: Sentence): string => text.slice(start, end);
  const switchesCheckOff = commands.some((sentence) => switchedOffBy(file, sentence));

  return {
    library,
    written: new Set(inSight.flatMap((sentence) => namesOf(sentence))),
    inductives: types.flatMap(withBuilders),
    abbreviations: inSight.flatMap((each) =>
      notations.has(each.command.keyword) && each.scope.kind !== 'section' && !isLocal(each) ? namesOf(each) : [],
    ),
    ...settingsAmong(atTop.map(textOf)),
    localScopes: atTop.flatMap((each) =>
      each.command.keyword === 'Open Scope' && isLocal(each) ? (argumentsOf(file, each)[0]?.text ?? []) : [],
    ),
    instances: inSight.filter(declaresLastingInstance).flatMap((sentence) => namesOf(sentence)),
    mayHave: {
      instance: commands.some(
        (each) =>
          /^Existing Instance/.test(each.command.keyword) ||
          (each.command.keyword === 'Class' && /:>|::/.test(textOf(each))),
      ),
      coercion: /Coercion|SubClass|:>|coercion/.test(text),
      canonical: /[Cc]anonical/.test(text),
    },
    hasOwnSyntax: true,
    switchesCheckOff,
    showsTrust: switchesCheckOff || file.sentences.some((each) => assumes(each) && isConcrete(file, each.scope)),
    needsClient:
      commands.some((sentence) => mayMakeTypes(sentence) && isConcrete(file, sentence.scope)) ||
      atTop.some((each) => notations.has(each.command.keyword) && isLocal(each)),
  };
}

const assumes = (sentence: Sentence): boolean => declaresAxiom(sentence) || /^Admit/.test(sentence.command.keyword);

function mayMakeTypes({ command: { keyword }, module }: Sentence): boolean {
  if (module)
    return keyword !== 'Module Type' && module.parameters.length === 0 && !!(module.sealedBy ?? module.body[0]);
  return /^(?:Include|Load|Function|Use|Prove)/.test(keyword) || isPluginCommand(keyword);
}
