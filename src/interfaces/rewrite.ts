import { findRequirements } from '../project/requirements.js';
import { strayAsLatin1 } from '../source/bytes.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { errorAt } from '../source/position.js';
import { isUndone } from '../syntax/command.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { composeStep, type Part } from '../syntax/script.js';
import { expandCommand } from './commands.js';
import type { Expansion } from './expansion.js';
import { isImplementingCommand } from './implementation.js';
import { followProgress } from './progress.js';
import { withoutPrivate } from './text.js';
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

/** `promised` is the file's `.vi`, which its `Use`, `Prove` and `Provide` outside any module refer to. */
export function rewriteFile(user: Library, surroundings: Surroundings, promised?: Library): Script {
  const file = user.parsed;
  const script: Script = { steps: [], loaded: [], expansions: new Map(), caught: new Map() };
  const progress = file.sentences.some(isImplementingCommand)
    ? followProgress(user, surroundings, promised)
    : undefined;
  let waiting: ScriptStep[] = [];

  for (const sentence of file.sentences) {
    if (!sentence.stepOf) script.steps.push(...waiting.splice(0));
    if (!isImplementingCommand(sentence)) {
      addWritten(script, file, sentence, sentence, surroundings, [file]);
      progress?.note(sentence);
      continue;
    }
    try {
      const implementation = progress!.at(sentence);
      if (!implementation) throw misplaced(sentence);
      waiting = addExpansions(script, file, sentence, expandCommand({ implementation, user, sentence, surroundings }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (sentence.command.controls.includes('Fail')) script.caught.set(sentence.index, error.message);
      else return { ...script, refusal: { sentence, diagnostic: errorAt(file.source, sentence, error.message) } };
    }
  }
  script.steps.push(...waiting);
  return script;
}

function misplaced({ command }: Sentence): Refusal {
  const word = command.modifiers.includes('Provide') ? 'Provide' : command.keyword;
  return new Refusal(`${word} belongs inside a module that is ascribed a module type, or in a .v file that has a .vi.`);
}

/** Returns the steps that must wait for the end of the proof that `host` opens. */
function addExpansions(
  script: Script,
  file: ParsedFile,
  host: Sentence,
  expansions: readonly Expansion[],
): ScriptStep[] {
  const step = (parts: Part[], role: ScriptStep['role']): ScriptStep => ({
    ...composeStep(file, host, parts),
    role,
    host,
  });
  const scaffold = (text: string): ScriptStep => step([text], 'scaffold');
  const shown: string[][] = [];
  for (const expansion of expansions) {
    const { before, inside = [], unshown, after } = expansion;
    const main = expansion.main.map((parts, at) => step(parts, unshown?.has(at) ? 'scaffold' : 'expansion'));
    const steps = [before.map(scaffold), main.slice(0, 1), inside.map(scaffold), main.slice(1), after.map(scaffold)];
    for (const each of steps.flat()) script.steps.push(each);
    const offered = main.filter(({ role }) => role === 'expansion').map(({ text }) => text);
    shown.push(expansion.shown === undefined ? offered : [expansion.shown]);
  }
  if (!isUndone(host.command)) script.expansions.set(host.index, strayAsLatin1(shown.flat().join('\n')));
  return expansions.flatMap(({ afterProof = [] }) => afterProof.map(scaffold));
}

/**
 * A `Load` is replaced by the sentences that it reads, since Coq gives no glob data for a loaded file. Where that
 * might change the verdict it stays, and Coq loads the file itself.
 */
function addWritten(
  script: Script,
  file: ParsedFile,
  sentence: Sentence,
  host: Sentence,
  surroundings: Surroundings,
  loading: ParsedFile[],
): void {
  const [requirement] = isPlainLoad(sentence, loading) ? findRequirements({ ...file, sentences: [sentence] }) : [];
  const loaded = requirement && surroundings.load(requirement.name);
  if (!loaded || loading.includes(loaded) || !isSelfContained(loaded)) {
    // What follows a last sentence may be why it has no end, as in `Qed.(* done *)`.
    const end = sentence.complete ? sentence.end : file.source.text.length;
    const { text, copies } = composeStep(
      file,
      sentence,
      withoutPrivate(file, sentence, { start: sentence.start, end }),
    );
    script.steps.push({ text: text.replace(/ $/, ''), file, sentence, copies, role: 'written', host });
    return;
  }
  script.loaded.push(loaded);
  for (const each of loaded.sentences) addWritten(script, loaded, each, host, surroundings, [...loading, loaded]);
}

/** It stands outside proofs, nothing but `Time` is before it, and no `Cd` may have changed what its name means. */
function isPlainLoad({ command, stepOf, provedBy, complete }: Sentence, files: readonly ParsedFile[]): boolean {
  const { keyword, controls, attributes, modifiers } = command;
  if (keyword !== 'Load' || stepOf || provedBy || !complete) return false;
  const changesFolder = ({ sentences }: ParsedFile): boolean => sentences.some((each) => each.command.keyword === 'Cd');
  return (
    controls.every((word) => word === 'Time') &&
    attributes.length + modifiers.length === 0 &&
    !files.some(changesFolder)
  );
}

/** A loaded file may not leave a sentence or a proof open, nor go back. */
function isSelfContained(file: ParsedFile): boolean {
  const goesBack = (sentence: Sentence): boolean =>
    /^(?:Undo|Restart|Reset|Back)$/.test(sentence.command.keyword) ||
    (sentence.command.keyword === 'Abort' && argumentsOf(file, sentence).length > 0);
  return (
    file.sentences.every((sentence) => sentence.complete && !goesBack(sentence)) &&
    file.proofs.every(({ ending }) => ending !== 'open')
  );
}
