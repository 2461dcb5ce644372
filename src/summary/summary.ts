import type { Listing } from '../answers/listing.js';
import { displayAt } from '../document/asides.js';
import { hiddenSentences, type Hiding } from '../document/concealed.js';
import type { Assembly, Origin } from '../document/input.js';
import { splitWithProse } from '../document/library.js';
import { printingTable } from '../document/printing.js';
import type { Declarations, Mentions } from '../links/declarations.js';
import { readNames } from '../links/read.js';
import type { SymbolInput } from '../links/text.js';
import { lineAt } from '../source/position.js';
import { classifyComment } from '../syntax/markup/comments.js';
import type { PrintingRule } from '../syntax/markup/tree.js';
import { visitProse } from '../syntax/markup/walk.js';
import type { ParsedFile } from '../syntax/outline.js';
import { covers } from '../syntax/regions.js';
import { addListed } from './listed.js';
import { Origins } from './origins.js';
import { statedRelations, typesIn, type StatedRelation } from './stated-relations.js';

/** Raise it, and the cache's, whenever a summary or a page's summary changes its shape or meaning. */
export const summaryVersion = 3;

/** All that the pages of other files may know of one file. It is made from that file alone, and is plain JSON. */
export interface Summary {
  version: typeof summaryVersion;
  declarations: Declarations;
  /** Those of its statements that the interface view leaves out, by their index. */
  hidden: Record<number, Hiding>;
  /** The starts of the statements and definitions that no view shows. */
  unseen: number[];
  /** The line of each of those starts in a private statement. */
  privateLines: Record<number, number>;
  /** What the members of its modules hand on to their copies, by the index of their sentences. */
  origins: Record<number, Origin>;
  relations: StatedRelation[];
  /** Those of its constants that are types. */
  types: string[];
  /** How many headings it has. */
  headings: number;
  /** Its printing directives, in order. One with no rule removes the token's. */
  printing: { token: string; rule?: PrintingRule }[];
}

const noRules = printingTable(new Map());

/** `mentions` are for the file's own page. */
export function summarise(
  input: SymbolInput & { listing?: Listing | undefined },
  assembly: Pick<Assembly, 'options' | 'parseProse'>,
): { summary: Summary; mentions: Mentions } {
  const { library, parsed, listing } = input;
  const { declarations, mentions } = readNames(input, { keepBinders: assembly.options.binderEntries });
  addListed(declarations, parsed, listing);
  const origins = new Origins(parsed);
  const summary: Summary = {
    version: summaryVersion,
    declarations,
    hidden: {},
    unseen: [],
    privateLines: {},
    origins: {},
    relations: statedRelations(parsed, mentions, listing),
    types: typesIn(listing),
    headings: 0,
    printing: assembly.options.safe ? directivesIn(parsed).map(({ token }) => ({ token })) : directivesIn(parsed),
  };
  const { hidden, flags, blocks } = splitWithProse(
    { library, parsed, printing: noRules, skipsCode: true },
    assembly,
    (prose, { kind, body }) => {
      if (kind !== 'box' && kind !== 'remark') origins.addComment(prose, body.start);
      visitProse(prose, {
        block: (block) => void (block.kind === 'heading' && !block.isUncounted && summary.headings++),
      });
      return [];
    },
  );
  summary.origins = origins.all();

  const { hidingOf } = hiddenSentences(parsed, hidden);
  const note = (sentence: number, start: number): void => {
    if (covers(hidden, start) || !displayAt(parsed, { flags, blocks }, parsed.sentences[sentence]!).in)
      summary.unseen.push(start);
    if (summary.hidden[sentence]?.isPrivate) summary.privateLines[start] = lineAt(parsed.source, start);
  };
  for (const { index, start } of declarations.statements) {
    const hiding = hidingOf(index);
    if (hiding) summary.hidden[index] = hiding;
    note(index, start);
  }
  for (const { sentence, start } of declarations.definitions) note(sentence, start);
  return { summary, mentions };
}

function directivesIn({ source, tokens }: ParsedFile): Summary['printing'] {
  if (!source.text.includes('printing')) return [];
  return tokens.comments().flatMap((token) => {
    const comment = classifyComment(source.text, token);
    return comment.kind === 'printing' ? { token: comment.token, rule: comment.rule } : [];
  });
}
