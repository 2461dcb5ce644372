import { resolve } from 'node:path';
import { withoutPrivate } from '../interfaces/text.js';
import type { ScriptStep } from '../interfaces/types.js';
import { isInside, relativePath } from '../project/folders.js';
import type { Project } from '../project/types.js';
import { hasErrors, type Diagnostic } from '../source/diagnostic.js';
import { append } from '../source/group.js';
import { pause } from '../source/pause.js';
import type { Sentence } from '../syntax/outline.js';
import { writeOutput } from '../store/output.js';
import { MemoryStore } from '../store/store.js';
import { planUnits } from '../checking/plan.js';
import { scanAll } from '../checking/scan.js';
import { providersOf, type Unit } from '../checking/unit.js';
import { defaultOutDir, readSources, type ProjectOptions } from '../project/read.js';
import { refuseInvalidOptions } from './valid-options.js';

/**
 * Writes a project as plain Coq, with a `_CoqProject`. Each `.v` that has a `.vi` is sealed with it, and a `.vi` with
 * no `.v` becomes a file of axioms. It runs no checker, and writes nothing if there are errors.
 */
export async function expand(options: ProjectOptions = {}): Promise<{ files: string[]; diagnostics: Diagnostic[] }> {
  refuseInvalidOptions(options);
  const { outDir = defaultOutDir } = options;
  const sources = await readSources(options);
  const store = new MemoryStore();
  const { units } = planUnits(sources, await scanAll(sources, store), [], store);
  const faults: Diagnostic[] = [];
  const linked = providersOf(units, 'linked');
  const texts = new Map<Unit, string>();
  for (const unit of units) {
    const { parsed, script } = unit;
    faults.push(...parsed.diagnostics, ...(script.refusal ? [script.refusal.diagnostic] : []));
    if (!hasErrors(faults) && linked.get(unit.library) === unit) texts.set(unit, plainSource(unit));
    await pause();
  }
  const diagnostics = [...sources.diagnostics, ...faults];
  if (hasErrors(diagnostics)) return { files: [], diagnostics };

  const written = [...linked.values()];
  const files = written.map((unit) => ({ path: inside(unit.path).replace(/\.vi$/, '.v'), content: texts.get(unit)! }));
  const paths = files.map(({ path }) => path);
  writeOutput(outDir, [
    ...files,
    { path: '_CoqProject', content: projectFile(sources.project, written, paths, outDir) },
  ]);
  return { files: paths, diagnostics };
}

/** What the command line maps from outside the project goes under `outside/`. */
const inside = (path: string): string => path.replace(/^(?:\.\.(?:\/|$))+/, 'outside/');

function projectFile(
  { root, loadPaths, pluginPaths }: Project,
  units: readonly Unit[],
  paths: readonly string[],
  outDir: string,
): string {
  const quote = (word: string): string => (/^[^\s"#]+$/.test(word) ? word : `"${word}"`);
  const fromOutput = (folder: string): string => relativePath(resolve(outDir), folder) || '.';
  const place = (folder: string): string =>
    units.some(({ path }) => isInside(folder, resolve(root, path)))
      ? inside(relativePath(root, folder)) || '.'
      : fromOutput(folder);
  const lines = [
    ...loadPaths.map(({ flag, directory, prefix }) => `-${flag} ${quote(place(directory))} ${quote(prefix)}`),
    ...pluginPaths.map((folder) => `-I ${quote(fromOutput(folder))}`),
    // A project file has one list of flags for all files.
    ...units[0]!.flags.map((flag) => `-arg ${quote(/\s/.test(flag) ? `'${flag}'` : flag)}`),
    ...paths.map(quote),
  ];
  return `${lines.join('\n')}\n`;
}

/** The author's text, comments and layout included, with only those sentences replaced that Coq would not take. */
function plainSource({ parsed, script }: Unit): string {
  const { text } = parsed.source;
  const steps = script.steps.filter(({ role }) => role !== 'question');
  const isInPlace = ({ host, role }: ScriptStep): boolean => host !== undefined && role !== 'hoisted';
  const stepsOf = new Map<Sentence, ScriptStep[]>();
  let latest = parsed.sentences[0];
  for (const step of steps.filter(isInPlace)) {
    // The check of a `Provide` comes after its proof.
    if (step.host!.index > latest!.index) latest = step.host;
    append(stepsOf, latest!, step);
  }

  let at = 0;
  const body = parsed.sentences.map((sentence) => {
    const before = text.slice(at, sentence.start);
    at = sentence.end;
    const indentation = /\n([ \t]*)$/.exec(before)?.[1] ?? '';
    const written = (step: ScriptStep): string =>
      step.role === 'written' && step.sentence === sentence
        ? withoutPrivate(parsed, sentence)
            .map(({ start, end }) => text.slice(start, end))
            .join('')
        : step.text;
    return before + (stepsOf.get(sentence) ?? []).map(written).join(`\n${indentation}`);
  });
  const sealAt = steps.findIndex(({ role }) => role === 'seal');
  const lines = (some: readonly ScriptStep[]): string => some.map((step) => `${step.text}\n`).join('');
  if (sealAt < 0) return body.join('') + text.slice(at);
  return `${lines(steps.slice(0, sealAt).filter((step) => !isInPlace(step)))}\n${body.join('')}${text.slice(at)}\n${lines(steps.slice(sealAt))}`;
}
