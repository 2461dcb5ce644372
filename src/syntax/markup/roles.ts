// The roles of reStructuredText and MyST, as in :coq:`term`, with those that Alectryon adds.
import type { Span } from '../../source/source.js';
import { qualifiedName } from '../lexer.js';
import { lastPart, qualifierOf } from '../names.js';
import type { Inline } from './tree.js';

/** One that a document derives from another. */
export interface Role {
  base: string;
  options: ReadonlyMap<string, string>;
}

const containers: Record<string, 'emphasis' | 'strong' | 'subscript' | 'superscript'> = {
  ...{ emphasis: 'emphasis', 'title-reference': 'emphasis', title: 'emphasis', t: 'emphasis', dfn: 'emphasis' },
  ...{ strong: 'strong', sub: 'subscript', subscript: 'subscript', sup: 'superscript', superscript: 'superscript' },
};
const wholeName = new RegExp(`^${qualifiedName}$`, 'u');

/** Undefined if the role is not known. `at` is where it stands in its file. */
export function applyRole({ base, options }: Role, written: string, at: Span): Inline[] | undefined {
  const text = written.replace(/\s*\n\s*/g, ' ');
  if (Object.hasOwn(containers, base)) return [{ kind: containers[base]!, content: [{ kind: 'text', text }] }];
  if (/^(?:coq|rocq)$/.test(base === 'code' ? (options.get('language') ?? '') : base))
    return [{ kind: 'code', code: { text } }];
  if (/^(?:code|literal|file|samp|kbd|command|lean\d?|dafny)$/.test(base)) return [{ kind: 'verbatim', text }];
  if (/^(?:|abbreviation|ab|acronym|ac)$/.test(base)) return [{ kind: 'text', text }];
  if (base === 'math') return [{ kind: 'math', tex: text }];
  if (base === 'alectryon-bubble') return [{ kind: 'text', text: '▭' }];
  if (base === 'raw') {
    const formats = (['html', 'latex'] as const).filter((format) => options.get('format')?.includes(format));
    return formats.length > 0 ? formats.map((format) => ({ kind: 'raw', format, text })) : undefined;
  }
  const [, label, target = text] = /^(.+?)\s*<([^<>]+)>$/.exec(text) ?? [];
  if (base === 'coqid') return reference(label, target, options.get('url'));
  if (base !== 'mref' && base !== 'mquote') return undefined;
  const path = (options.get('prefix') ?? '') + target;
  return [{ kind: 'code', code: { text: label ?? text, quotes: { ...at, path, isLabel: label !== undefined } } }];
}

/** `A.B.x`, `A.B#M.x`, or `A.B#` for a library. */
function reference(label: string | undefined, target: string, url: string | undefined): Inline[] | undefined {
  const [before, after] = target.split('#');
  const [library, name] = after === undefined ? [qualifierOf(target), lastPart(target)] : [before!, after];
  const text = label ?? (after === undefined ? target : name || library);
  if (url !== undefined) {
    const filled = url.replace(/\$\{?(modpath|ident)\b\}?/g, (_, part) => (part === 'ident' ? name : library));
    return [{ kind: 'link', url: filled, content: [{ kind: label ? 'text' : 'verbatim', text }] }];
  }
  if (![library, name].every((part) => part === '' || wholeName.test(part))) return undefined;
  return [{ kind: 'code', code: { text, target: { library, name } } }];
}
