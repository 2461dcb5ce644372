import { byteLength } from '../source/bytes.js';
import type { GlobEntry } from '../links/types.js';
import { implementationName } from '../interfaces/progress.js';
import type { ScriptStep } from '../interfaces/types.js';
import { lastAtOrBefore, utf8Offsets } from '../source/position.js';
import type { Span } from '../source/source.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { scriptText, traceExactly } from '../syntax/script.js';
import type { Unit } from './unit.js';

/** Where each step starts in the script's text. */
function stepStarts(steps: readonly ScriptStep[]): number[] {
  let next = 0;
  return steps.map(({ text }) => (next += text.length + 1) - text.length - 1);
}

/** Moves glob entries from the script's bytes to the author's text. */
export function entriesInSource(unit: Unit, entries: readonly GlobEntry[]): GlobEntry[] {
  const { parsed } = unit;
  const { steps } = unit.script;
  const offsetOf = utf8Offsets(scriptText(steps.map(({ text }) => text)));
  const starts = stepStarts(steps);
  const wrapper = new RegExp(`^${implementationName(unit.library)}(?:\\.|$)`);
  const mentions = new Map<Sentence, Map<string, Span>>();
  const firstMentions = (host: Sentence): Map<string, Span> => {
    if (!mentions.has(host))
      mentions.set(
        host,
        new Map(
          argumentsOf(parsed, host)
            .map((word) => [word.text, word] as const)
            .reverse(),
        ),
      );
    return mentions.get(host)!;
  };
  const placed: GlobEntry[] = [];
  for (const entry of entries) {
    const start = offsetOf(entry.start);
    const index = lastAtOrBefore(starts, start, (each) => each);
    const step = steps[index];
    if (!step?.host || step.role === 'scaffold' || step.role === 'question') continue;
    const place = traceExactly(step, { start: start - starts[index]!, end: offsetOf(entry.end) - starts[index]! });
    const path = unit.promised ? entry.path.replace(wrapper, '') : entry.path;
    if (place?.file === parsed) placed.push(moved(entry, path, place));
    else if (entry.role === 'definition' && entry.kind !== 'binder') {
      // `Use x` names what it defines; `UseAll` and `Load` do not.
      const named = step.role === 'expansion' ? firstMentions(step.host).get(entry.name) : undefined;
      placed.push(moved(entry, path, named ?? { start: step.host.start, end: step.host.start }));
    }
  }
  return placed;
}

function moved({ role, kind, library, name }: GlobEntry, path: string, { start, end }: Span): GlobEntry {
  return { role, kind, start, end, library, path, name };
}

/** The reverse, for a script that holds only the file's own sentences. */
export function entriesInScript(unit: Unit, entries: readonly GlobEntry[]): GlobEntry[] {
  const copies: { start: number; end: number; byte: number }[] = [];
  let byte = 0;
  for (const { text, copies: own } of unit.script.steps) {
    let at = 0;
    for (const copy of own) {
      byte += byteLength(text.slice(at, copy.at));
      at = copy.at;
      copies.push({ start: copy.start, end: copy.end, byte });
    }
    byte += byteLength(text.slice(at)) + 1;
  }
  const bytesBefore = utf8Lengths(unit.parsed.source.text);
  const byteAt = (offset: number, inside: number): number => {
    const copy = copies[lastAtOrBefore(copies, inside, ({ start }) => start)];
    return copy ? copy.byte + bytesBefore[Math.min(offset, copy.end)]! - bytesBefore[copy.start]! : 0;
  };
  return entries.map((entry) =>
    moved(entry, entry.path, { start: byteAt(entry.start, entry.start), end: byteAt(entry.end, entry.end - 1) }),
  );
}

/** For each offset, how many bytes the text before it has in UTF-8. */
function utf8Lengths(text: string): Uint32Array {
  const lengths = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isHalfOfPair = code >= 0xd800 && code < 0xe000;
    lengths[at + 1] = lengths[at]! + (code < 0x80 ? 1 : code < 0x800 || isHalfOfPair ? 2 : 3);
  }
  return lengths;
}
