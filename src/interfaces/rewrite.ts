import { findRequirements } from '../project/requirements.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { errorAt } from '../source/position.js';
import { isUndone } from '../syntax/command.js';
import { moduleExpressions } from '../syntax/modules.js';
import { argumentsOf, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { composeStep, type Part } from '../syntax/script.js';
import { expandCommand, isImplementingCommand, type Expanded } from './commands.js';
import type { Implementation } from './implementation.js';
import { findSignature, signatureOfFile } from './signature.js';
import { plainText, withoutPrivate } from './text.js';
import { Refusal, type Library, type ScriptStep, type Surroundings } from './types.js';

/** A file as plain Coq. */
export interface Script {
  steps: ScriptStep[];
  /** The files whose text is in it besides its own: what it loads. */
  loaded: ParsedFile[];
  /** What each `Use`, `Prove` and `Provide` stands for, by the index of its sentence. */
  expansions: Map<number, string>;
  /** The refusals that a `Fail` caught, likewise. */
  caught: Map<number, string>;
  /** A refusal that nothing caught. The steps stop before it. */
  refusal?: { sentence: Sentence; diagnostic: Diagnostic };
}

/** The module that holds the contents of a `.v` with a `.vi`. */
export const implementationName = (library: string): string => `${library.split('.').at(-1)}_Implementation`;

/** `promised` is the file's `.vi`, which its `Use`, `Prove` and `Provide` outside any module refer to. */
export function rewriteFile(user: Library, surroundings: Surroundings, promised?: Library): Script {
  const file = user.parsed;
  const script: Script = { steps: [], loaded: [], expansions: new Map(), caught: new Map() };
  const implementations = file.sentences.some(isImplementingCommand)
    ? new Map<Scope, Implementation | undefined>()
    : undefined;
  const implementationAt = ({ scope }: Sentence): Implementation | undefined => {
    while (scope.kind === 'section') scope = scope.parent!;
    if (implementations && !implementations.has(scope))
      implementations.set(scope, beginImplementation(scope, user, surroundings, promised));
    return implementations?.get(scope);
  };
  let waiting: ScriptStep[] = [];

  for (const sentence of file.sentences) {
    if (!sentence.stepOf) script.steps.push(...waiting.splice(0));
    if (!isImplementingCommand(sentence)) {
      addWritten(script, file, sentence, sentence, surroundings, [file]);
      if (implementations) noteDeclarations(implementationAt(sentence), user, sentence, surroundings);
      continue;
    }
    try {
      const expanded = expandUnderControls(implementationAt(sentence), user, sentence, surroundings);
      const toStep = ({ parts, main }: Expanded): ScriptStep => ({
        ...composeStep(file, sentence, parts),
        role: main ? 'expansion' : 'scaffold',
        host: sentence,
      });
      const steps = expanded.filter(({ afterProof }) => !afterProof).map(toStep);
      script.steps.push(...steps);
      waiting = expanded.filter(({ afterProof }) => afterProof).map(toStep);
      const shown = expanded.flatMap(({ main, shown }, at) => (main ? [shown ?? toStep(expanded[at]!).text] : []));
      if (!isUndone(sentence.command)) script.expansions.set(sentence.index, shown.join('\n'));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (sentence.command.controls.includes('Fail')) script.caught.set(sentence.index, error.message);
      else return { ...script, refusal: { sentence, diagnostic: errorAt(file.source, sentence, error.message) } };
    }
  }
  script.steps.push(...waiting);
  return script;
}

/** A `Load` is replaced by the sentences that it reads, so that the checker needs no source files. */
function addWritten(
  script: Script,
  file: ParsedFile,
  sentence: Sentence,
  host: Sentence,
  surroundings: Surroundings,
  loading: ParsedFile[],
): void {
  const isLoad = sentence.command.keyword === 'Load' && !isUndone(sentence.command);
  const [requirement] = isLoad ? findRequirements({ ...file, sentences: [sentence] }) : [];
  const loaded = requirement && surroundings.load(requirement.name);
  if (!loaded || loading.includes(loaded)) {
    script.steps.push({ ...composeStep(file, sentence, withoutPrivate(file, sentence)), role: 'written', host });
    return;
  }
  script.loaded.push(loaded);
  for (const each of loaded.sentences) addWritten(script, loaded, each, host, surroundings, [...loading, loaded]);
}

function beginImplementation(
  scope: Scope,
  user: Library,
  surroundings: Surroundings,
  promised: Library | undefined,
): Implementation | undefined {
  const state = {
    unknownTypes: [] as string[],
    present: new Set<string>(),
    taken: new Set<Sentence>(),
    includesUnknown: false,
  };
  if (scope.kind === 'file') {
    return (
      promised && {
        ...state,
        name: implementationName(user.library),
        signatures: [signatureOfFile(promised, surroundings)],
      }
    );
  }
  const opener = user.parsed.sentences[scope.open]!;
  const { sealedBy, checkedBy } = opener.module!;
  const types = sealedBy ? [sealedBy, ...checkedBy] : checkedBy;
  const signatures = types.flatMap((type) => {
    const signature = findSignature(type, user, opener, surroundings);
    if (!signature) state.unknownTypes.push(type.head.text);
    return signature ?? [];
  });
  return types.length > 0 ? { ...state, name: scope.name, signatures } : undefined;
}

/** What the author declares by hand counts as present too, and a setting that is written out is not repeated. */
function noteDeclarations(
  implementation: Implementation | undefined,
  user: Library,
  sentence: Sentence,
  surroundings: Surroundings,
): void {
  if (!implementation || isUndone(sentence.command) || sentence.stepOf) return;
  if (sentence.command.keyword !== 'Section') for (const { name } of sentence.names) implementation.present.add(name);
  const text = plainText(user.parsed, sentence);
  for (const { items } of implementation.signatures) {
    for (const item of items)
      if (item.texts[0] === text && item.kind === 'setting') implementation.taken.add(item.sentence);
  }
  if (sentence.command.keyword !== 'Include') return;
  for (const expression of moduleExpressions(argumentsOf(user.parsed, sentence))) {
    const included = findSignature(expression, user, sentence, surroundings);
    implementation.includesUnknown ||= !included;
    for (const name of included?.items.flatMap(({ names }) => names) ?? []) implementation.present.add(name);
  }
}

function expandUnderControls(
  implementation: Implementation | undefined,
  user: Library,
  sentence: Sentence,
  surroundings: Surroundings,
): Expanded[] {
  const { command } = sentence;
  if (!implementation) {
    const word = command.modifiers.includes('Provide') ? 'Provide' : command.keyword;
    throw new Refusal(
      `${word} belongs inside a module that is ascribed a module type, or in a .v file that has a .vi.`,
    );
  }
  // A refusal, or a command that is undone, must leave no trace in the implementation.
  const trial = { ...implementation, present: new Set(implementation.present), taken: new Set(implementation.taken) };
  const expanded = expandCommand({ implementation: trial, user, sentence, surroundings });
  if (!isUndone(command)) {
    Object.assign(implementation, trial);
    return expanded;
  }
  // Coq judges the first declaration. What prepares it does run, and settings do not mind being run again.
  const first = expanded.findIndex(({ main }) => main);
  const control: Part = command.controls.includes('Fail') ? 'Fail ' : 'Succeed ';
  if (first < 0) return [{ parts: [control, 'Check Prop.'], main: true }];
  const sectionEnd = expanded.slice(0, first).findLast(({ parts }) => /^(?:Section|End) /.test(String(parts[0])))
    ?.parts[0];
  const closing = String(sectionEnd).startsWith('Section ')
    ? [{ parts: [String(sectionEnd).replace('Section', 'End')], main: false }]
    : [];
  return [...expanded.slice(0, first), { parts: [control, ...expanded[first]!.parts], main: true }, ...closing];
}
