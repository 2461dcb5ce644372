// markdown-it as tsqdoc sets it up, with the rules that it lacks.
import markdownIt, { type MarkdownIt, type StateBlock, type StateInline } from 'markdown-it';
import deflist from 'markdown-it-deflist';
import footnote from 'markdown-it-footnote';
import { limits } from '../../source/limits.js';

export function createMarkdownIt(withDefinitionLists: boolean): MarkdownIt {
  // markdown-it drops what lies past its own limit, so `tooDeep` must come first.
  const markdown = markdownIt({ html: true, linkify: true, maxNesting: limits.nesting + 3 }).use(footnote);
  if (withDefinitionLists) markdown.use(deflist);
  // Otherwise `Foo.ml` and `Z.to` would be web addresses.
  markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  markdown.normalizeLink = markdown.normalizeLinkText = (url) => url;
  // The tree keeps each note at its mark, so the plugin's list of notes at the end is not needed.
  markdown.core.ruler.disable('footnote_tail');
  markdown.inline.ruler.at('footnote_inline', inlineNote);
  markdown.inline.ruler.at('footnote_ref', noteMark);
  markdown.use(formulas);
  markdown.inline.ruler.before('backticks', 'role', role);
  markdown.block.ruler.before('table', 'too_deep', tooDeep);
  return markdown;
}

/** A plugin that gives tokens of the types `math` and `math_block`. */
export function formulas(markdown: MarkdownIt): void {
  markdown.inline.ruler.after('escape', 'math', inlineMath);
  markdown.block.ruler.before('fence', 'math_block', mathBlock, { alt: ['paragraph', 'blockquote', 'list'] });
}

function lineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]);
}

function tooDeep(state: StateBlock, line: number): boolean {
  if (state.level < limits.nesting) return false;
  Object.assign(state.push('too_deep', '', 0), { content: lineText(state, line), map: [line, line + 1] });
  state.line = line + 1;
  return true;
}

/** From a line that starts with `$$` to one that ends with it, in one paragraph. */
function mathBlock(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  if (!state.src.startsWith('$$', state.bMarks[first]! + state.tShift[first]!)) return false;
  const lines = [lineText(state, first).slice(2)];
  while (!lines.at(-1)!.includes('$$')) {
    const next = first + lines.length;
    if (next >= end || state.isEmpty(next)) return false;
    lines.push(lineText(state, next));
  }
  const tex = lines.join('\n').trimEnd();
  if (tex.indexOf('$$') !== tex.length - 2) return false;
  if (!silent) {
    state.push('math_block', '', 0).content = tex.slice(0, -2).trim();
    state.line = first + lines.length;
  }
  return true;
}

// As in Pandoc: no space inside either sign and no digit after the second, so that prices stay text.
const math = /\$\$((?:\\[^]|[^$\\]){1,5000})\$\$|\$(?![\s>])((?:\\[^]|[^$\\`]){1,5000})(?<!\s)\$(?!\d)/y;

function inlineMath(state: StateInline, silent: boolean): boolean {
  math.lastIndex = state.pos;
  const [whole, display, inline] = math.exec(state.src) ?? [];
  if (!whole || state.pos + whole.length > state.posMax) return false;
  if (!silent) state.push('math', '', 0).content = inline ?? `\\displaystyle ${display!.trim()}`;
  state.pos += whole.length;
  return true;
}

/** `^[a note]`. The plugin's own rule mixes up notes that nest. */
function inlineNote(state: StateInline, silent: boolean): boolean {
  const { pos, posMax } = state;
  const end = state.src.startsWith('^[', pos) ? state.md.helpers.parseLinkLabel(state, pos + 1) : -1;
  if (end < 0) return false;
  if (!silent) {
    state.push('note_open', '', 1).markup = '^[';
    Object.assign(state, { pos: pos + 2, posMax: end });
    state.md.inline.tokenize(state);
    state.push('note_close', '', -1).markup = ']';
  }
  Object.assign(state, { pos: end + 1, posMax });
  return true;
}

const mark = /\[\^([^\s\]]{1,200})\]/y;

/** `[^label]`, where a note has that label. The plugin's own rule is quadratic on marks that never close. */
function noteMark(state: StateInline, silent: boolean): boolean {
  mark.lastIndex = state.pos;
  const [whole, label] = mark.exec(state.src) ?? [];
  const defined = (state.env as { footnotes?: { refs: Record<string, number> } }).footnotes?.refs;
  if (!whole || defined?.[`:${label}`] === undefined || state.pos + whole.length > state.posMax) return false;
  if (!silent) state.push('footnote_ref', '', 0).meta = { label };
  state.pos += whole.length;
  return true;
}

const roleMark = /\{(coq|rocq|coqid|math|code|literal|sub|sup)\}`([^`]{1,2000})`/y;

/** MyST's, as in {math}`x^2`. */
function role(state: StateInline, silent: boolean): boolean {
  roleMark.lastIndex = state.pos;
  const [whole, name, text] = roleMark.exec(state.src) ?? [];
  if (!whole || state.pos + whole.length > state.posMax) return false;
  if (!silent) Object.assign(state.push('role', '', 0), { info: name, content: text });
  state.pos += whole.length;
  return true;
}
