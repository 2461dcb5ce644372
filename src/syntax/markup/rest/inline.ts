import { applyRole } from '../roles.js';
import type { Inline } from '../tree.js';
import { bareUrlAt } from '../urls.js';
import { count, dedented, nameOf, textOf, warnOnce, type Line, type RestDocument } from './document.js';

const opens = String.raw`(?<=^|[\s\-:/'"<([{\p{Pi}\p{Ps}\p{Pd}])`;
const closes = String.raw`(?=$|[\s\-.,:;!?\\/'")\]}>\p{Pf}\p{Pe}\p{Pd}\p{Po}])`;
const simpleName = String.raw`[\p{L}\p{N}]{1,60}(?:[-_.:+][\p{L}\p{N}]{1,60}){0,12}`;
/** What stands between two marks has no space at either end. */
const inside = (name: string): string => String.raw`(?<${name}>(?=\S)[^]{1,2000}?(?<=[^\s\\]|\\\\))`;

const markup = new RegExp(
  [
    String.raw`\\(?<escaped>[^])`,
    String.raw`(?<url>\bhttps?://)`,
    `${opens}(?:${[
      String.raw`\x60\x60(?<literal>(?=\S)[^]{1,2000}?(?<=\S))\x60\x60`,
      String.raw`\*\*${inside('strong')}\*\*`,
      String.raw`(?<![(["'](?=\*[)\]"']))\*(?!\*)${inside('emphasis')}\*`,
      String.raw`_\x60${inside('target')}\x60`,
      String.raw`(?::(?<role>${simpleName}):)?\x60(?!\x60)${inside('quoted')}\x60(?::(?<roleAfter>${simpleName}):|(?<link>__?))?`,
      String.raw`\[(?<note>\*|#?(?:${simpleName})|#)\]_`,
      String.raw`\|(?<substitution>[^\s|](?:[^|]{0,80}[^\s|])?)\|(?<substitutionLink>__?)?`,
      String.raw`(?<word>${simpleName})(?<wordLink>__?)`,
    ].join('|')})${closes}`,
    String.raw`${opens}(?<unclosed>\x60)(?=[^\s\x60"')\]])`,
  ].join('|'),
  'gu',
);

const unescaped = (text: string): string => text.replace(/\\(?:\s|([^]))/g, '$1');
const plain = (text: string): Inline[] => [{ kind: 'text', text }];

/** The inlines of a paragraph. */
export function inlinesOf(lines: readonly Line[], document: RestDocument): Inline[] {
  const text = textOf(lines).trim();
  const content: Inline[] = [];
  const add = (nodes: readonly Inline[]): void => {
    for (const node of nodes) {
      const last = content.at(-1);
      if (node.kind === 'text' && last?.kind === 'text')
        content[content.length - 1] = { ...last, text: last.text + node.text };
      else if (node.kind !== 'text' || node.text) content.push(node);
    }
  };
  const search = new RegExp(markup);
  let from = 0;
  let line = 0;
  for (let match; (match = search.exec(text));) {
    const before = text.slice(from, match.index);
    line += before.split('\n').length - 1;
    const url = match.groups!.url && bareUrlAt(text, match.index);
    if (url) search.lastIndex = match.index + url.length;
    const { start, end } = lines[Math.min(line, lines.length - 1)]!;
    const read = url
      ? [{ kind: 'link', url, content: plain(url) } as const]
      : markupOf(match, { start, end, text }, document);
    add([...plain(before), ...(read ?? plain(match[0]))]);
    line += match[0].split('\n').length - 1;
    from = search.lastIndex;
  }
  add(plain(text.slice(from)));
  return content;
}

/** Undefined if it is to be shown as typed. */
function markupOf({ 0: typed, groups }: RegExpExecArray, at: Line, document: RestDocument): Inline[] | undefined {
  const { escaped, literal, strong, emphasis, target, quoted, link, note, substitution, word, unclosed } = groups!;
  const asTyped = (kind: string, reason: string): undefined =>
    void warnOnce(document, kind, at, `${reason}, so it is shown as typed.`);
  if (escaped !== undefined) return plain(escaped.trim());
  if (literal) return [{ kind: 'verbatim', text: literal.replace(/\n\s*/g, ' ') }];
  if (strong) return [{ kind: 'strong', content: plain(unescaped(strong)) }];
  if (emphasis) return [{ kind: 'emphasis', content: plain(unescaped(emphasis)) }];
  if (target) {
    document.targets.set(nameOf(target), '');
    return plain(unescaped(target));
  }
  if (unclosed) return asTyped('unclosed', 'This "`" is not closed');
  if (note) return noteOf(note, document) ?? asTyped('note', `No note has the label of ${typed}`);
  if (substitution) {
    const content = document.substitutions.get(nameOf(substitution));
    const mark = groups!.substitutionLink;
    if (!content) return asTyped('substitution', `Nothing defines ${typed}`);
    return mark ? (linkOf(substitution, mark, document, content) ?? content) : content;
  }
  if (word ?? link) {
    const found = linkOf(word ?? quoted!, groups!.wordLink ?? link!, document);
    // A name of Coq's may end in an underscore.
    return found ?? (word ? undefined : asTyped('link', `No target is named by ${typed}`));
  }
  if (!quoted) return undefined;
  const name = (groups!.role ?? groups!.roleAfter ?? document.defaultRole).toLowerCase();
  const role = document.roles.get(name) ?? { base: name, options: new Map() };
  const read = applyRole(role, quoted.replaceAll('\\`', '`'), { start: at.start, end: at.end });
  return read ?? asTyped(`role ${name}`, `The role "${name}" is not understood here`);
}

/** `mark` is `_`, or `__` for a link with no name. */
function linkOf(written: string, mark: string, document: RestDocument, shown?: Inline[]): Inline[] | undefined {
  const [, label, address] = /^(?:([^]*?)\s+)?<([^<>]+)>$/.exec(written) ?? [];
  const isAlias = address?.endsWith('_') && !/^[a-z]+:/i.test(address);
  const embedded = isAlias ? address : address?.replace(/\s+/g, '');
  if (label && embedded && mark === '_') document.targets.set(nameOf(label), embedded);
  const anonymous = (): string | undefined => document.anonymousTargets[count(document, 'anonymous link')];
  let url = embedded ?? (mark === '__' ? anonymous() : document.targets.get(nameOf(written)));
  for (let steps = 0; url !== undefined && /^(?![a-z]+:|#).*_$/is.test(url); steps++)
    url = steps < 10 ? document.targets.get(nameOf(url.replace(/^`|`?_$/g, ''))) : undefined;
  const content = shown ?? plain(unescaped(label ?? embedded ?? written));
  return url === undefined ? undefined : url === '' ? content : [{ kind: 'link', url, content }];
}

/** A citation, such as `[Knuth84]_`, keeps its label. */
function noteOf(written: string, document: RestDocument): Inline[] | undefined {
  if (!/^(?:\d+$|[#*])/.test(written)) return plain(`[${written}]`);
  if (document.isInNote) return undefined;
  const label = /^[#*]$/.test(written) ? `${written} ${count(document, `mark ${written}`)}` : nameOf(written);
  document.cited.add(label);
  const lines = document.notes.get(label);
  return lines && [{ kind: 'footnote', content: inlinesOf(dedented(lines), { ...document, isInNote: true }) }];
}
