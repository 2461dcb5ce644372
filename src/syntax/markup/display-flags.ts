// Alectryon's flags, which say what to show of a sentence and of Coq's output for it.
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';

/** `(text)` stands anywhere in a term, `{pattern}` is all of it, and `#pattern` is its name or number. */
export interface Search {
  kind: 'part' | 'whole' | 'name';
  text: string;
}

/** Shows or hides what its path leads to. A step that is present with no search matches everything. */
export interface Selector {
  shows: boolean;
  path: Partial<Record<'s' | 'in' | 'msg' | 'g' | 'h' | 'ccl', Search | null>>;
}

/** A word such as `no-hyps`, or a selector such as `-.g#2.h#IH`. */
export type Flag = string | Selector;

const filters = ['in', 'out', 'goals', 'hyps', 'ccls', 'messages'];
export const flagWords: readonly string[] = [
  ...['fold', 'unfold', 'all', 'none', 'fails', 'succeeds'],
  ...[...filters, 'all'].flatMap((name) => (name === 'all' ? 'no-all' : [name, `no-${name}`])),
];

/** A search may hold spaces. It ends at its own closing bracket, or else at the first after which the flag can end. */
const bracketed = (open: string, close: string): string => {
  const other = `[^${open}${close}]`;
  const paired = `(?:${other}|${open}(?:${other}|${open}${other}*${close})*${close})+`;
  return String.raw`${open}(${paired}|.+?)${close}(?=\.[a-z]|\[|[\s,]|$)`;
};
const step = String.raw`\.([a-z]+)(?:#([^.\s]+)|${bracketed('\\(', '\\)')}|${bracketed('\\{', '\\}')})?`;
const path = new RegExp(String.raw`[-+]?(?:${step})+`, 'ys');
const searchesOf: Record<string, readonly (Search['kind'] | undefined)[]> = {
  s: ['part', 'whole'],
  in: [undefined],
  msg: [undefined, 'part', 'whole'],
  g: ['part', 'whole', 'name'],
  h: ['part', 'whole', 'name'],
  ccl: [undefined],
};
const shapes = /^(?:s )?(?:in |msg |(?:g )?(?:h |ccl )?)$/;

/** The end of what may be one flag with its period, if one starts at `at`. */
export function dottedFlagEnd(text: string, at: number): number | undefined {
  path.lastIndex = at;
  if (!path.test(text)) return undefined;
  return path.lastIndex + /^[^\s,]*/.exec(text.slice(path.lastIndex, path.lastIndex + 200))![0].length;
}

/** Reads one flag as a comment has it: `.unfold`, `.no-in.no-hyps` or `-.h#H`. */
export function readDottedFlag(written: string): { flags: Flag[] } | { problem: string } {
  const words = written.split('.').slice(1);
  if (written[0] === '.' && words.every((word) => flagWords.includes(word))) return { flags: words };
  const steps = [...written.matchAll(new RegExp(step, 'gs'))];
  if (!steps[0] || !Object.hasOwn(searchesOf, steps[0][1]!)) {
    const unknown = words.find((word) => !flagWords.includes(word)) ?? written;
    return { problem: `Unknown flag "${written}".${didYouMean(unknown, flagWords)}` };
  }
  const selector: Selector = { shows: written[0] !== '-', path: {} };
  let isSound = steps.map(([whole]) => whole).join('') === written.replace(/^[-+]/, '');
  for (const [, kind = '', name, part, whole] of steps) {
    const search: Search | undefined =
      (name && { kind: 'name', text: name }) ||
      (part && { kind: 'part', text: part }) ||
      (whole ? { kind: 'whole', text: whole } : undefined);
    isSound &&= Object.hasOwn(searchesOf, kind) && searchesOf[kind]!.includes(search?.kind);
    if (isSound) selector.path[kind as keyof Selector['path']] = search ?? null;
  }
  if (isSound && shapes.test(steps.map(([, kind]) => `${kind} `).join(''))) return { flags: [selector] };
  return {
    problem: `The flag "${written}" cannot be read, and is ignored. Write one such as -.h#name, -.g#2 or -.msg(text).`,
  };
}

export interface FlagComment {
  flags: Flag[];
  /** The spans lie in the text that was read. */
  problems: (Span & { message: string })[];
}

/** Reads what stands between a comment's marks. Undefined if it is no list of flags, but words that start with a period. */
export function readFlagComment(text: string, { start, end }: Span): FlagComment | undefined {
  const inside = text.slice(start, end);
  if (!/^\s*[-+]?\.[a-z]/.test(inside) || inside.length > 2000) return undefined;
  const comment: FlagComment = { flags: [], problems: [] };
  let dotted = 0;
  let others = 0;
  const item = /[^\s,]+/g;
  for (let match; (match = item.exec(inside));) {
    const flagEnd = dottedFlagEnd(inside, match.index);
    if (flagEnd === undefined) others++;
    else dotted++;
    item.lastIndex = flagEnd ?? item.lastIndex;
    const read = readDottedFlag(inside.slice(match.index, item.lastIndex));
    if ('flags' in read) comment.flags.push(...read.flags);
    else comment.problems.push({ start: start + match.index, end: start + item.lastIndex, message: read.problem });
  }
  return others === 0 || (others <= dotted && comment.flags.length > 0) ? comment : undefined;
}

/** Reads the flags of a block, whose words need no period. `offset` is where they stand in their file. */
export function readBlockFlags(written: string, offset: number): FlagComment {
  const block: FlagComment = { flags: [], problems: [] };
  const item = /[^\s,]+/g;
  for (let match; (match = item.exec(written));) {
    const flagEnd = dottedFlagEnd(written, match.index);
    item.lastIndex = flagEnd ?? item.lastIndex;
    const word = written.slice(match.index, item.lastIndex);
    const read =
      flagEnd !== undefined
        ? readDottedFlag(word)
        : flagWords.includes(word)
          ? { flags: [word] }
          : { problem: `Unknown flag "${word}".${didYouMean(word, flagWords)}` };
    if ('flags' in read) block.flags.push(...read.flags);
    else block.problems.push({ start: offset + match.index, end: offset + item.lastIndex, message: read.problem });
  }
  return block;
}
