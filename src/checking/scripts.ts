import { displayOf } from '../document/display.js';
import { withTypeQuestions } from '../interfaces/questions.js';
import { rewriteFile, type Script } from '../interfaces/rewrite.js';
import { sealScript } from '../interfaces/seal.js';
import type { ScriptStep, Surroundings } from '../interfaces/types.js';
import { relativePath } from '../project/folders.js';
import { readProjectFile, type Sources } from '../project/read.js';
import { findRequirements } from '../project/requirements.js';
import type { Resolver } from '../project/resolve.js';
import { sourceOfText } from '../source/source.js';
import { keyOf, ownKey, stored, type Store } from '../store/store.js';
import { flaggedBlocks } from '../syntax/code-blocks.js';
import { isPluginCommand, queries } from '../syntax/keywords.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { parseFile, sentenceAt, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { replaceInStep } from '../syntax/script.js';
import { findFootprint, mayNamePath, type FootprintContext } from './footprint.js';
import type { ScriptFacts, Unit } from './unit.js';

/** Whether its output is that of the author's sentence. */
export const isAuthors = ({ role }: ScriptStep): boolean => role === 'written' || role === 'expansion';

const isInProof = (step: ScriptStep): boolean =>
  isAuthors(step) && (step.host!.stepOf ?? step.host!.provedBy) !== undefined;

/** Only a session gives the structure of an answer, and says what its names mean. */
const isQuery = ({ role, host }: ScriptStep): boolean => role === 'written' && queries.has(host?.command.keyword ?? '');

/** The last sentence outside a proof whose flags ask for "x is defined" and its like, which only a session says. */
function lastFlagged(parsed: ParsedFile): Sentence | undefined {
  const flagged = parsed.tokens.comments().flatMap((token) => {
    const comment = classifyComment(parsed.source.text, token);
    const sentence = comment.kind === 'flags' ? sentenceAt(parsed, token.start) : undefined;
    if (comment.kind !== 'flags' || !sentence || sentence.stepOf || sentence.provedBy) return [];
    return displayOf(comment.flags, parsed.source.text.slice(sentence.start, sentence.end)).chatter ? sentence : [];
  });
  const blocks = flaggedBlocks(parsed.source.text, () => parsed.tokens.comments());
  const block = blocks.findLast(({ flags }) => displayOf([], '', flags).chatter);
  const inBlock = block && sentenceAt(parsed, block.end - 1);
  return inBlock && inBlock.index > (flagged.at(-1)?.index ?? -1) ? inBlock : flagged.at(-1);
}

export const isOfPlugin = ({ host, role }: ScriptStep): boolean =>
  role === 'written' && !host!.stepOf && isPluginCommand(host!.command.keyword);

/** Only a session is told why a command under `Fail` failed. */
const isFailing = ({ host, role }: ScriptStep): boolean =>
  role !== 'scaffold' && host?.command.controls.includes('Fail') === true;

/** Writes a project's units out as plain Coq. */
export class Scripts {
  /** A script lasts as long as its file's tree. `plain` has the paths as they are written. */
  readonly #scripts = new WeakMap<ParsedFile, { plain: readonly ScriptStep[]; script: Script }>();
  readonly #loaded = new Map<string, ParsedFile>();

  constructor(
    private readonly sources: Sources,
    private readonly resolver: Resolver,
    private readonly store: Store,
    private readonly visible: Surroundings['visible'],
  ) {}

  of(unit: Unit): Script {
    return this.#made(unit).script;
  }

  /** They are stored if they depend on the unit's own text alone. */
  factsOf(unit: Unit): ScriptFacts {
    const { scan, promised, saved, path, library, prefersSiblings } = unit;
    const isSelfContained = !promised && !scan.loads && !scan.implements;
    const siblings = prefersSiblings && scan.requires.map((name) => this.#siblingOf(name, unit));
    const read = () => {
      const { plain, script } = this.#made(unit);
      const sentences = plain.map(({ text }) => text);
      const flagged = lastFlagged(unit.parsed);
      return {
        digest: keyOf(sentences, script.refusal !== undefined),
        length: plain.length,
        last: {
          inProof: plain.findLastIndex(isInProof),
          failing: plain.findLastIndex(isFailing),
          query: plain.findLastIndex(isQuery),
          question: plain.findLastIndex(({ role }) => role === 'question'),
          flagged: plain.findLastIndex((step) => isAuthors(step) && step.host === flagged),
          ofPlugin: plain.findLastIndex(isOfPlugin),
        },
        withPaths: sentences.filter(mayNamePath),
      };
    };
    const { withPaths, digest, ...facts } = isSelfContained
      ? stored(this.store, ownKey('script', saved.digest, path, library, siblings), read)
      : read();
    // What the paths name is for the disk to say, in each run.
    const { footprint, replacements } = findFootprint(withPaths, this.#contextOf(unit));
    return { ...facts, digest: keyOf(digest, replacements.flat()), isSelfContained, footprint };
  }

  #made(unit: Unit): { plain: readonly ScriptStep[]; script: Script } {
    const { parsed } = unit;
    let made = this.#scripts.get(parsed);
    if (!made) {
      const script = this.#rewrite(unit);
      const plain = unit.prefersSiblings ? script.steps.map((step) => this.#withSiblings(step, unit)) : script.steps;
      const { replacements } = findFootprint(
        plain.map(({ text }) => text),
        this.#contextOf(unit),
      );
      const steps = plain.map((step, at) =>
        replacements[at]!.reduceRight((changed, { span, text }) => replaceInStep(changed, span, text), step),
      );
      this.#scripts.set(parsed, (made = { plain, script: { ...script, steps } }));
    }
    return made;
  }

  #rewrite(unit: Unit): Script {
    const surroundings: Surroundings = {
      resolve: (requirement) => this.resolver.require(requirement, unit)?.library,
      visible: this.visible,
      load: (name) => {
        const path = this.resolver.load(name, unit);
        return path === undefined ? undefined : this.#parse(path);
      },
    };
    const own = rewriteFile(unit, surroundings, unit.promised);
    if (unit.promised) return sealScript(unit, own, rewriteFile(unit.promised, surroundings), surroundings);
    return own.refusal ? own : { ...own, steps: withTypeQuestions(unit, own.steps) };
  }

  /** Where a short name means the file beside this one, and Coq would not know, the step gives the full name. */
  #withSiblings(step: ScriptStep, unit: Unit): ScriptStep {
    if (!step.text.includes('Require')) return step;
    return findRequirements(parseFile(sourceOfText('', step.text))).reduceRight((changed, requirement) => {
      const sibling = requirement.kind === 'require' && this.#siblingOf(requirement, unit);
      if (!sibling) return changed;
      const { name, span } = requirement;
      return replaceInStep(changed, { start: span.start, end: span.start }, sibling.slice(0, -name.length));
    }, step);
  }

  #siblingOf(name: { from?: string; name: string }, unit: Unit): string | undefined {
    const found = this.resolver.require(name, unit);
    return found?.isSibling ? found.library : undefined;
  }

  #contextOf(unit: Unit): FootprintContext {
    return { file: unit, root: this.sources.project.root, resolver: this.resolver, parse: (path) => this.#parse(path) };
  }

  #parse(path: string): ParsedFile {
    const { project, latin1 } = this.sources;
    if (!this.#loaded.has(path))
      this.#loaded.set(path, parseFile(readProjectFile(project.root, relativePath(project.root, path), { latin1 })));
    return this.#loaded.get(path)!;
  }
}
