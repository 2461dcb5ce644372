// Reads the `<ppdoc>` elements in which the IDE server sends printing trees. They are nearly all of its output, and
// forty times the size of their text, so they do not go through the general parser.
import { PrettyBuilder } from '../../pretty/builder.js';
import type { Box, Pretty } from '../../pretty/types.js';

const references: Record<string, string> = { nbsp: ' ', lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' };
const unescaped = (text: string): string =>
  text.includes('&') ? text.replace(/&(nbsp|lt|gt|amp|apos|quot);/g, (_, name: string) => references[name]!) : text;

const text = '(?:<string>([^<]*)</string>|<string/>)';
const int = '<int>(-?\\d+)</int>';
/** One for each step through a tree. A glue only groups, and `</pair>` ends a box or a tag. */
const step = new RegExp(
  [
    `<ppdoc val="(?:string">${text}</ppdoc>`,
    `break"><pair>${int}${int}</pair></ppdoc>`,
    `box"><pair><ppbox val="(h|v|hv|hov)box"(?:/>|>${int}</ppbox>)`,
    `tag"><pair>${text}`,
    '(glue"><list>)',
    '(newline"/>)',
    'comment"><list>((?:<string>[^<]*</string>)*)</list></ppdoc>',
    'empty"/>',
    '(?:glue|comment)"><list/></ppdoc>)',
    '</(pair|list)></ppdoc>',
  ].join('|'),
  'y',
);

interface Tree {
  pieces: Pretty['pieces'];
  end: number;
}

/** So much of a hypothesis's XML has its name. */
const telling = 240;
const mostRecent = { starts: 500, perStart: 8 };

/** Most hypotheses are those of the last state. They are not read again, and later stages get the very same objects. */
export function createTreeReader(): typeof readTree {
  const recent = new Map<string, { xml: string; pieces: Tree['pieces'] }[]>();
  return (xml, start) => {
    const key = xml.slice(start, start + telling);
    const alike = recent.get(key) ?? [];
    const known = alike.find((each) => xml.startsWith(each.xml, start));
    if (known) return { pieces: known.pieces, end: start + known.xml.length };
    const tree = readTree(xml, start);
    if (!tree) return undefined;
    if (recent.size > mostRecent.starts) recent.clear();
    recent.set(key, [{ xml: xml.slice(start, tree.end), pieces: tree.pieces }, ...alike.slice(0, mostRecent.perStart)]);
    return tree;
  };
}

/** The tree whose element starts at `start`, and where that ends. Undefined if it is not well formed. */
function readTree(xml: string, start: number): Tree | undefined {
  const builder = new PrettyBuilder();
  /** What is open, each with the innermost tag. */
  const open: { isBox: boolean; tag: string | undefined }[] = [];
  step.lastIndex = start;
  do {
    const match = step.exec(xml);
    if (!match) return undefined;
    const [, string, spaces, offset, box, indent, tag, glue, newline, comment, closing] = match;
    const around = open.at(-1)?.tag;
    if (string !== undefined) builder.text(unescaped(string), around);
    else if (closing) {
      if (open.pop()?.isBox) builder.close();
    } else if (glue || tag !== undefined) open.push({ isBox: false, tag: tag ?? around });
    else if (spaces) builder.break(Number(spaces), Number(offset));
    else if (box) {
      builder.open(box as Box, Number(indent ?? 0));
      open.push({ isBox: true, tag: around });
    } else if (newline) builder.newline();
    else if (comment) builder.comment(unescaped(comment.replace(/<[^>]*>/g, '')));
  } while (open.length > 0);
  return { pieces: builder.pieces, end: step.lastIndex };
}
