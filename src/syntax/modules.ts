import type { Span } from '../source/source.js';
import { groupEnd, outerIndices, splitOuter, type Word } from './words.js';

/** A module or module type, perhaps applied: `F A B with Definition t := nat`. */
export interface ModuleExpression extends Span {
  head: Word;
  arguments: Word[];
}

export interface ModuleParameter {
  name: Word;
  type: ModuleExpression | undefined;
  /** `(Import X : T)` or `(Export X : T)`. */
  imported: boolean;
}

/** The parts of `Module`, `Module Type` or `Declare Module`. */
export interface ModuleHeader {
  name: Word;
  /** `Module Import M` or `Module Export M`. */
  opens: 'Import' | 'Export' | undefined;
  parameters: ModuleParameter[];
  /** The type after `:`, which hides the rest of the module. */
  sealedBy: ModuleExpression | undefined;
  /** The types after `<:`, which hide nothing. */
  checkedBy: ModuleExpression[];
  /** What follows `:=`, split at `<+`. Empty where the body follows in sentences, up to an `End`. */
  body: ModuleExpression[];
}

/** `words` are those after the keyword; `name` is the module's among them. */
export function parseModuleHeader(words: readonly Word[], name: Word): ModuleHeader {
  const first = words[0]!.text;
  const opens = first === 'Import' || first === 'Export' ? first : undefined;
  const header: ModuleHeader = { name, opens, parameters: [], sealedBy: undefined, checkedBy: [], body: [] };
  let at = words.indexOf(name) + 1;
  while (words[at]?.text === '(') {
    const end = groupEnd(words, at);
    for (const parameter of parameters(words.slice(at + 1, end - 1))) header.parameters.push(parameter);
    at = end;
  }
  const rest = words.slice(at);
  const marks = clauseMarks(rest);
  marks.forEach((mark, index) => {
    const clause = rest.slice(mark + 1, marks[index + 1]);
    if (rest[mark]!.text === ':') header.sealedBy = moduleExpressions(clause)[0];
    else if (rest[mark]!.text === ':=') header.body = moduleExpressions(clause);
    else for (const type of moduleExpressions(clause)) header.checkedBy.push(type);
  });
  return header;
}

/** Where the clauses start. The `:=` of a `with Definition` or `with Module` constraint starts none. */
function clauseMarks(words: readonly Word[]): number[] {
  const marks: number[] = [];
  let constraints = 0;
  for (const at of outerIndices(words)) {
    const { text } = words[at]!;
    if (text === 'with') constraints++;
    else if (text === ':=' && constraints > 0) constraints--;
    else if (text === ':=') return [...marks, at];
    else if (text === '<:' || (text === ':' && at === 0)) marks.push(at);
  }
  return marks;
}

function parameters(words: readonly Word[]): ModuleParameter[] {
  const colon = words.findIndex((word) => word.text === ':');
  const imported = words[0]?.text === 'Import' || words[0]?.text === 'Export';
  const [type] = moduleExpressions(words.slice(colon + 1));
  const names = outerIndices(words.slice(0, Math.max(colon, 0))).map((at) => words[at]!);
  return names
    .slice(Number(imported))
    .filter(({ kind }) => kind === 'name')
    .map((name) => ({ name, type, imported }));
}

/** The expressions of `A <+ F B`, as after `Include` or `:=`. */
export function moduleExpressions(words: readonly Word[]): ModuleExpression[] {
  return splitOuter(words, '<+').flatMap((part) => {
    const stop = part.findIndex(({ text }) => text === 'with' || text === '[');
    const [head, ...rest] = part.slice(0, stop < 0 ? undefined : stop).filter(({ kind }) => kind === 'name');
    return head ? [{ head, arguments: rest, start: part[0]!.start, end: part.at(-1)!.end }] : [];
  });
}
