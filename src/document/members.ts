// The names that a sentence makes without writing them, as `Include`, a functor or a plugin does, are listed under it.
import type { Listed } from '../answers/listing.js';
import type { Definition, FileSymbols, Target } from '../links/types.js';
import { layOut } from '../pretty/layout.js';
import { compareText } from '../project/folders.js';
import { append } from '../source/group.js';
import { lineAt } from '../source/position.js';
import { inductives } from '../syntax/keywords.js';
import { mapProse } from '../syntax/markup/walk.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { enclosing, modulePath, type Sentence } from '../syntax/outline.js';
import { mentionsHidden, showsHidden } from './concealed.js';
import { colourCode } from './highlight.js';
import type { Assembly, LibraryInput, Secrets } from './input.js';
import type { Part } from './parts.js';
import { isPlumbing } from './plumbing.js';
import type { TermPainter } from './terms.js';
import type { Block, Code, CodeToken, Entry, Term, Text } from './tree.js';

/** A longer list starts out folded. */
const mostUnfolded = 8;
const lineWidth = 84;

/** What Coq has said of a file's names, and which of them are listed. */
export interface Members {
  /** The file's, without those that get their anchors in a list. */
  symbols: FileSymbols;
  /** By the index of the sentence that makes them. */
  made: Map<number, Definition[]>;
  listedAs(definition: Pick<Definition, 'name' | 'kind'>): Listed | undefined;
  isPlumbing(definition: Definition): boolean;
}

export function findMembers({ parsed, symbols, listing, findings }: LibraryInput, assembly: Assembly): Members {
  const { source, sentences } = parsed;
  const listed = new Map(listing?.names.map((each) => [each.name, each]));
  const listedAs: Members['listedAs'] = ({ name, kind }) => (termless.has(kind) ? undefined : listed.get(name));
  let types: Set<string> | undefined;
  const isInductive = (name: string): boolean =>
    (types ??= new Set(symbols.definitions.flatMap((each) => (typeKinds.has(each.kind) ? each.name : [])))).has(name);
  const plumbing = (definition: Definition): boolean => {
    const { start, end } = sentences[definition.sentence]!;
    return definition.generated && isPlumbing(definition, source.text.slice(start, end), isInductive);
  };

  const made = new Map<number, Definition[]>();
  const definitions = symbols.definitions.filter((definition) => {
    const { generated, kind, origin, sentence } = definition;
    if (!generated || assembly.options.mostListed === 0 || (termless.has(kind) && !origin)) return true;
    if (plumbing(definition)) return !origin || !assembly.originOf(origin)?.isHidden;
    const { keyword } = sentences[sentence]!.command;
    if (inductives.has(keyword) || keyword === 'Instance' || findings?.expansions.has(sentence)) return true;
    append(made, sentence, definition);
    return false;
  });
  return { symbols: { ...symbols, definitions }, made, listedAs, isPlumbing: plumbing };
}

const typeKinds = new Set(['inductive', 'record', 'class']);
const termless = new Set([
  'binder',
  'variable',
  'section',
  'notation',
  'abbreviation',
  'tactic',
  'module',
  'module-type',
]);

interface Context {
  input: LibraryInput;
  members: Members;
  painter: TermPainter;
  assembly: Assembly;
  /** Given for the interface view. */
  secrets: Secrets | undefined;
}

/** Makes a function that gives the list that goes under a sentence, if it has one. */
export function memberLists(context: Context): (sentence: Sentence) => Part[] {
  const { input, members, assembly, secrets } = context;
  const { excerpt, mostListed = Infinity } = assembly.options;
  const sealed = secrets && mostListed > 0 ? sealedMembers(input) : undefined;
  const isOffered = ({ origin }: Definition): boolean => !origin || !assembly.originOf(origin)?.isHidden;

  return (sentence) => {
    const all = [...(sealed?.get(sentence.index) ?? []), ...(members.made.get(sentence.index)?.toSorted(byRank) ?? [])];
    if (all.length === 0) return [];
    const offered = secrets ? all.filter(isOffered) : all;
    const wanted = offered.filter(({ name }) => name === excerpt);
    const shown = wanted.length > 0 ? wanted : offered;
    if (shown.length === 0) return [];
    const items = shown.map((definition) => itemOf(definition, sentence, context));
    const block: Block = {
      kind: 'details',
      summary:
        wanted.length > 0 ? '' : `Declares ${shown.length.toLocaleString('en')} ${shown.length > 1 ? 'names' : 'name'}`,
      blocks: listOf(items, mostListed),
      listing:
        (shown.length <= mostUnfolded && (sentence.module || sentence.names.length === 0)) ||
        input.parsed.sentences.length === 1
          ? 'open'
          : 'folded',
    };
    const { end } = sentence;
    return [{ kind: 'aside', start: end, end, sentence, block, entries: items.map(({ entry }) => entry) }];
  };
}

/** In the order in which they are written, where that is known. */
const byRank = (a: Definition, b: Definition): number =>
  (a.rank ?? Infinity) - (b.rank ?? Infinity) ||
  compareText(qualifierOf(a.name), qualifierOf(b.name)) ||
  compareText(a.name, b.name);

/** What clients see of the declarations behind each seal, by the index of the sentence that opens the outermost. */
function sealedMembers({ parsed, symbols }: LibraryInput): Map<number, Definition[]> {
  const found = new Map<number, Definition[]>();
  for (const definition of symbols.definitions) {
    if (!(definition.signature ?? definition.isOffered) || termless.has(definition.kind)) continue;
    const around = enclosing(parsed.sentences[definition.sentence]!.scope).map(({ open }) => parsed.sentences[open]!);
    const seal = around.find(({ module }) => module?.sealedBy);
    const isConcrete = around.every(
      ({ module, command }) => !module?.parameters.length && command.keyword !== 'Module Type',
    );
    if (seal && isConcrete) append(found, seal.index, { ...definition, origin: definition.signature });
  }
  return found;
}

interface Item {
  entry: Entry;
  origin: Target | undefined;
  anchors: string[];
  line: Code;
}

function itemOf(definition: Definition, sentence: Sentence, context: Context): Item {
  const { input, members, assembly } = context;
  const { name, label, kind, origin, aliases = [] } = definition;
  const type = typeOf(members.listedAs(definition), context);
  const around = modulePath(sentence.scope).join('.');
  const anchors = [name, ...aliases];
  const text = qualify(qualifierOf(name), label).slice(around && name.startsWith(`${around}.`) ? around.length + 1 : 0);
  const lineWith = (head: CodeToken): Code =>
    type
      ? layOut(
          {
            pieces: [
              { kind: 'open', box: 'hov', indent: 2 },
              head,
              { text: ' :' },
              { kind: 'break', spaces: 1, offset: 0 },
              ...type,
              { kind: 'close' },
            ],
          },
          lineWidth,
        )
      : [head];
  const doc = origin && assembly.originOf(origin)?.doc;
  const [paragraph] = mapProse([{ kind: 'paragraph', content: doc ?? [] }], {
    code: ({ text }) => colourCode(text),
    example: () => [],
  });
  const summary: Text = paragraph?.kind === 'paragraph' ? paragraph.content : [];
  const isOpaque = sentence.module?.sealedBy !== undefined || kind === 'lemma' || kind === 'axiom';
  const line = lineAt(input.parsed.source, sentence.start);
  return {
    entry: { name, label, kind, generated: true, line, statement: lineWith({ text, style: kind }), summary, isOpaque },
    origin,
    anchors,
    line: lineWith({ text, style: kind, anchors, link: origin }),
  };
}

function typeOf(listed: Listed | undefined, { painter, secrets }: Context): Term['pieces'] | undefined {
  if (!listed || (secrets && mentionsHidden(listed.type, secrets))) return undefined;
  if (!listed.printed) return colourCode(listed.type);
  const term = painter.term(listed.printed);
  return secrets && showsHidden(layOut(term), secrets) ? undefined : term.pieces;
}

/** A comment names the module that each run of them is from. Those after the first `most` keep only their anchors. */
function listOf(items: readonly Item[], most: number): Block[] {
  const blocks: Block[] = [];
  const addLine = (tokens: Code): void => {
    const last = blocks.at(-1);
    if (last?.kind === 'code') last.chunks.push({ tokens: [{ text: '\n' }, ...tokens] });
    else blocks.push({ kind: 'code', chunks: [{ tokens }] });
  };
  let from: string | undefined;
  for (const { origin, line, entry } of items.slice(0, most)) {
    const module = origin && qualify(lastPart(origin.library), qualifierOf(origin.name));
    if (module && module !== from) addLine([{ text: `(* from ${module} *)`, style: 'comment' }]);
    from = module;
    if (entry.summary.length > 0)
      blocks.push({ kind: 'prose', inSentence: true, blocks: [{ kind: 'paragraph', content: entry.summary }] });
    addLine(line);
  }
  const rest = items.slice(most);
  if (rest.length > 0) {
    const anchors = rest.flatMap((item) => item.anchors);
    addLine([
      { text: '', anchors },
      { text: `(* and ${rest.length} more *)`, style: 'comment' },
    ]);
  }
  return blocks;
}
