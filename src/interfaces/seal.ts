import { formatLocation, type Diagnostic } from '../source/diagnostic.js';
import { errorAt, locate } from '../source/position.js';
import type { Span } from '../source/source.js';
import { argumentsOf, modulePath, sentenceAt, type ParsedFile } from '../syntax/outline.js';
import { composeStep } from '../syntax/script.js';
import { isImplementingCommand } from './implementation.js';
import { importHalf, loadingHalf } from './requires.js';
import { implementationName } from './progress.js';
import type { Script } from './rewrite.js';
import type { Library, ScriptStep, Surroundings } from './types.js';

/**
 * The script of a `.v` that has a `.vi`: the interface as a module type, the file as a module sealed with it, and that
 * module's members at top level. `Require` does not belong in a module, so each is moved out.
 */
export function sealScript(user: Library, own: Script, promised: Script, surroundings: Surroundings): Script {
  const file = user.parsed;
  const module = implementationName(user.library);
  const type = module.replace(/Implementation$/, 'Interface');
  const added = (text: string, role: ScriptStep['role'] = 'scaffold'): ScriptStep => ({
    ...composeStep(file, endOf(file), [text]),
    role,
    host: undefined,
  });
  const wrap = (steps: readonly ScriptStep[], opening: string): ScriptStep[] => {
    const halves = steps.map((step) => splitRequire(step, surroundings));
    return [
      ...halves.flatMap(({ hoisted }) => hoisted ?? []),
      added(opening),
      ...halves.flatMap(({ kept }) => kept ?? []),
    ];
  };
  const steps = [
    ...wrap(promised.steps, `Module Type ${type}.`).map((step): ScriptStep => ({
      ...step,
      role: 'scaffold',
      host: undefined,
    })),
    added(`End ${type}.`),
    ...wrap(own.steps, `Module ${module} : ${type}.`),
    ...(own.refusal ? [] : [added(`End ${module}.`, 'seal'), added(`Include ${module}.`)]),
  ];
  return { ...own, steps, loaded: [...promised.loaded, ...own.loaded] };
}

const endOf = (file: ParsedFile): Span => file.sentences.at(-1) ?? { start: 0, end: 0 };

function splitRequire(step: ScriptStep, surroundings: Surroundings): { hoisted?: ScriptStep; kept?: ScriptStep } {
  const { file, host } = step;
  const sentence = sentenceAt(file, step.sentence.start);
  const loading = step.role === 'written' && sentence && loadingHalf(file, sentence);
  if (!loading) return { kept: step };
  const imports = importHalf(file, sentence, surroundings);
  return {
    hoisted: { ...loading, role: 'hoisted', host },
    kept: imports ? { ...composeStep(file, sentence, [imports]), role: 'scaffold', host } : undefined,
  };
}

/** Coq's text, as if the implementation were not in a module of its own. */
export function withoutWrapper(text: string, library: string): string {
  const module = implementationName(library);
  return text.replaceAll(`.${module}`, '').replaceAll(`${module}.`, '');
}

/** Coq's complaint that an implementation does not fit its `.vi`, with the item's place in each. */
export function explainMismatch(message: string, implementation: ParsedFile, promised: ParsedFile): Diagnostic {
  const name = /(?:field|label)\s+(\S+)\s+(?:is\s+missing|do\s+not\s+match)/.exec(message)?.[1];
  const promise = name === undefined ? undefined : declarationOf(promised, name);
  const where = promise ? formatLocation(locate(promised.source, promise)) : promised.source.path;
  const text = `${message}\n${implementation.source.path} must satisfy its interface: see ${where}.`;
  return errorAt(
    implementation.source,
    (name !== undefined && declarationOf(implementation, name)) || endOf(implementation),
    text,
  );
}

/** Coq names a field with or without its submodules, by version; so the outermost with that ending is taken. */
function declarationOf(file: ParsedFile, name: string): Span | undefined {
  const candidates = file.sentences.flatMap((sentence) => {
    const path = modulePath(sentence.scope);
    const declared =
      isImplementingCommand(sentence) && sentence.names.length === 0
        ? argumentsOf(file, sentence).map((word) => ({ ...word, name: word.text }))
        : sentence.names;
    return declared
      .filter((each) => ['', ...path, each.name].join('.').endsWith(`.${name}`))
      .map((span) => ({ span, depth: path.length }));
  });
  return candidates.toSorted((a, b) => a.depth - b.depth)[0]?.span;
}
