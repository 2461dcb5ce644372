import type { Inline, Prose } from './tree.js';

/**
 * coqdoc's `--lib-subtitles`: if the prose opens with a heading `* Name: Subtitle`, where the name is the library's
 * or its last part, gives the subtitle and the blocks after that heading.
 */
export function splitSubtitle<Code, Example>(
  blocks: readonly Prose<Code, Example>[],
  library: string,
): { subtitle: Inline<Code>[]; rest: Prose<Code, Example>[] } | undefined {
  const [heading, ...rest] = blocks;
  if (heading?.kind !== 'heading' || heading.level !== 1) return undefined;
  const [first, ...others] = heading.content;
  if (first?.kind !== 'text') return undefined;
  const [prefix, name] = /^([^\s:]+)\s*:\s*/.exec(first.text) ?? [];
  if (!prefix || !`.${library}`.endsWith(`.${name}`)) return undefined;
  const text = first.text.slice(prefix.length);
  return { subtitle: text ? [{ kind: 'text', text }, ...others] : others, rest };
}
