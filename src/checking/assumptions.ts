import { join } from 'node:path';
import { isInUnseenModule } from '../links/definitions.js';
import type { GlobEntry } from '../links/types.js';
import { isImplementingCommand } from '../interfaces/implementation.js';
import { isLocal, privateSentences, sealedSentences } from '../interfaces/privacy.js';
import { isInterface } from '../project/names.js';
import { InputError } from '../source/diagnostic.js';
import { isUndone } from '../syntax/command.js';
import { axioms, theorems } from '../syntax/keywords.js';
import { argumentsOf, enclosing, modulePath, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { entriesOf } from './findings.js';
import { type Unit } from './unit.js';
import type { Outcomes } from './outcome.js';
import type { Compiler } from './compiler.js';

/** What a public theorem rests on, as Coq's `Print Assumptions` names it. */
export interface TheoremAssumptions {
  /** With its library and modules. */
  theorem: string;
  /** Empty if it is closed under the global context. */
  assumptions: string[];
  /** The file and the index of the sentence that states it for the public. */
  path: string;
  sentence: number;
}

/** A functor's or a module type's members are nothing until it is applied, so Coq cannot be asked about them. */
function isConcrete(file: ParsedFile, { scope }: Sentence): boolean {
  return enclosing(scope).every(
    ({ kind, open }) =>
      kind === 'section' || (kind === 'module' && file.sentences[open]!.module!.parameters.length === 0),
  );
}

function theoremNames(unit: Unit, sentence: Sentence): string[] {
  const { keyword } = sentence.command;
  if (keyword === 'Prove' && isImplementingCommand(sentence)) {
    return argumentsOf(unit.parsed, sentence)
      .filter(({ text }) => text !== 'Instance')
      .slice(0, 1)
      .map(({ text }) => text);
  }
  // What an interface promises as an axiom is a theorem of its implementation.
  const isPromise = isInterface(unit) && axioms.has(keyword) && !keyword.startsWith('Parameter');
  const isProved =
    theorems.has(keyword) || keyword === 'Example' || (keyword === 'Instance' && sentence.provedBy !== undefined);
  return (isProved || isPromise) && sentence.provedBy?.ending !== 'Abort' ? sentence.names.map(({ name }) => name) : [];
}

function publicTheorems(unit: Unit, entries: readonly GlobEntry[]): Omit<TheoremAssumptions, 'assumptions'>[] {
  const { parsed, library, path } = unit;
  const privates = privateSentences(parsed);
  const defined = new Map(entries.filter(({ role }) => role === 'definition').map((entry) => [entry.start, entry]));
  const modulesAround = (sentence: Sentence): string[] => {
    const entry = defined.get(sentence.names[0]?.start ?? -1);
    return entry && isInUnseenModule(sentence, entry) ? [entry.path] : modulePath(sentence.scope);
  };
  return parsed.sentences.flatMap((sentence) => {
    const { index, command, stepOf } = sentence;
    if (stepOf || privates.has(index) || isLocal(command) || isUndone(command) || !isConcrete(parsed, sentence))
      return [];
    return theoremNames(unit, sentence).map((name) => ({
      theorem: [library, ...modulesAround(sentence), name].join('.'),
      path,
      sentence: index,
    }));
  });
}

/** Asks Coq, with the implementations linked, about each public theorem of `unit`. `compiled` is the unit that has its library. */
export async function findAssumptions(
  compiler: Compiler,
  linked: Outcomes,
  unit: Unit,
  compiled: Unit,
): Promise<TheoremAssumptions[]> {
  const outcome = linked.of.get(compiled);
  const vo = outcome?.compiled?.vo;
  if (!vo) return [];
  let asked = publicTheorems(unit, (unit === compiled && entriesOf(compiler.cache, unit, outcome)) || []);
  if (asked.length === 0) return [];

  const ask = async (questions: readonly string[]): Promise<string[]> => {
    const key = compiler.key('questions', vo, questions);
    const cached = compiler.cache.get<string[]>(key);
    if (cached) return cached;
    const sentences = [`Require ${unit.library}.`, 'Set Printing Width 1000000.', ...questions];
    const { answers } = await compiler.pool.run(questions.length, () =>
      compiler.withEnvironment(linked.setting([compiled], 'Tsqdoc_questions'), (environment) =>
        compiler.checker.compile({ environment, sentences, voPath: join(environment.scratch, 'questions.vo') }),
      ),
    );
    const error = answers.at(-1)?.error;
    if (error) throw new InputError(`Coq could not answer "${sentences[answers.length - 1]}": ${error.text}`);
    const texts = answers.slice(2).map(({ messages }) =>
      messages
        .filter(({ level }) => level !== 'warning')
        .map(({ text }) => text)
        .join('\n'),
    );
    compiler.cache.put(key, texts);
    return texts;
  };

  // A sealed module shows only some of its theorems.
  const sealed = sealedSentences(unit.parsed);
  const doubtful = asked.filter(({ sentence }) => unit.promised || sealed.has(sentence));
  const located = doubtful.length > 0 ? await ask(doubtful.map(({ theorem }) => `Locate Term ${theorem}.`)) : [];
  const hidden = new Set(doubtful.filter((_, at) => located[at]!.startsWith('No ')));
  asked = asked.filter((each) => !hidden.has(each));
  const answers = await ask(asked.map(({ theorem }) => `Print Assumptions ${theorem}.`));
  return asked.map((each, at) => ({ ...each, assumptions: namesInAnswer(answers[at]!) }));
}

/** Each item starts a line: `name : type`, or a sentence such as `f is assumed to be guarded.` */
function namesInAnswer(answer: string): string[] {
  const items = answer
    .split('\n')
    .filter((line) => /^\S/.test(line) && !/^(?:Closed under|Fetching opaque|[A-Z][\w ]*:$)/.test(line));
  return items
    .map((line) =>
      (/^\S+(?: :|$)/.test(line) ? line.split(' ')[0]! : line.replace(/\.$/, '')).replace(
        /\b\w+_Implementation\./g,
        '',
      ),
    )
    .sort();
}
