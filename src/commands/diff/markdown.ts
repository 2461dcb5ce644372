import type { Change, ChangeKind } from './compare.js';

const titles: Record<ChangeKind, string> = {
  removed: 'Removed',
  renamed: 'Renamed',
  moved: 'Moved',
  retyped: 'Given another type',
  opaque: 'Made opaque',
  deprecated: 'Deprecated',
  assumed: 'Newly assumed',
  added: 'Added',
};

/** As a code span, whatever it holds. */
function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, pad] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return fence + pad + text.replace(/\s+/g, ' ') + pad + fence;
}

/** From the arguments of the attribute. */
function deprecationOf(written: string): string {
  const [since, note] = ['since', 'note'].map(
    (key) => new RegExp(`\\b${key}\\s*=\\s*"((?:[^"]|"")*)"`).exec(written)?.[1],
  );
  return (since ? `, since ${code(since)}` : '') + (note || !since ? `: ${code(note ?? written)}` : '');
}

function lineOf({ change, name, to, kind, before, after, note }: Change): string {
  const subject = kind === 'library' ? `the library ${code(name)}` : code(name);
  if (to !== undefined) return `- ${subject} to ${code(to)}\n`;
  if (change === 'retyped') return `- ${subject}\n  - was ${code(before ?? '')}\n  - is ${code(after ?? '')}\n`;
  if (change === 'deprecated' && note) return `- ${subject}${deprecationOf(note)}\n`;
  return note ? `- ${subject}: ${code(note)}\n` : `- ${subject}\n`;
}

/** For a changelog. A library that comes, goes or moves as a whole stands for its names. */
export function changesInMarkdown(changes: readonly Change[]): string {
  const sections = (Object.keys(titles) as ChangeKind[]).flatMap((kind) => {
    const own = changes.filter(({ change }) => change === kind);
    const wholes = kind === 'assumed' ? [] : own.filter((each) => each.kind === 'library');
    const isPart = ({ name, to }: Change): boolean =>
      wholes.some(
        (whole) => name.startsWith(`${whole.name}.`) && to === (whole.to && whole.to + name.slice(whole.name.length)),
      );
    const lines = own.filter((each) => each.kind === 'library' || !isPart(each)).map(lineOf);
    return lines.length > 0 ? `### ${titles[kind]}\n\n${lines.join('')}` : [];
  });
  return sections.join('\n') || 'The interface is the same.\n';
}
