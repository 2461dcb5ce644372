import { groupBy } from '../source/group.js';
import { lineAt } from '../source/position.js';
import { enclosing, type Sentence } from '../syntax/outline.js';
import { note } from './asides.js';
import { mentionsHidden } from './concealed.js';
import { codeText } from './highlight.js';
import type { LibraryInput, Secrets } from './input.js';
import type { Part } from './parts.js';
import type { Code, Entry, Page, TakenOnTrust } from './tree.js';
import type { Trusted } from './trust.js';

const mostNamed = 12;
const nouns = { axiom: 'axiom', admitted: 'admitted proof', unchecked: 'switched-off check' };

/**
 * Marks what is taken on trust, and what rests on it. A mark follows its sentence, and the proof of that. Where a view
 * hides the sentence, the mark stands in its place, with no name but those that the page shows anyway.
 */
export function withTrustNotes(
  parts: readonly Part[],
  { parsed, findings }: LibraryInput,
  trusted: readonly Trusted[],
  secrets: Secrets | undefined,
): Part[] {
  const proofs = findings?.proofs?.filter(({ restsOn }) => restsOn.length > 0) ?? [];
  if (trusted.length + proofs.length === 0) return [...parts];
  /** For each sentence that is shown, the last part of it and of its proof, but for lists. */
  const ends = new Map<number, Part>();
  const listed = new Set<string>();
  for (const part of parts) {
    for (const { name } of (part.kind === 'aside' && part.entries) || []) listed.add(name);
    if (part.kind !== 'code') continue;
    const { index, stepOf } = part.sentence;
    ends.set(stepOf?.statement ?? index, part);
  }
  const sealAround = ({ scope }: Sentence): number | undefined =>
    enclosing(scope).find(({ open }) => parsed.sentences[open]!.module?.sealedBy)?.open;
  /** The sentence after which something is marked; undefined if that is hidden. */
  const holderOf = (index: number): number | undefined =>
    [index, index < 0 ? undefined : sealAround(parsed.sentences[index]!)].find(
      (at) => at !== undefined && ends.has(at),
    );

  const notes = new Map<Part | undefined, Part[]>();
  const add = (after: Part | undefined, sentence: Sentence | undefined, label: string, code?: Code | string): void => {
    const end = after?.end ?? 0;
    notes.set(after, [...(notes.get(after) ?? []), note({ start: end, end, sentence }, 'trust', label, code)]);
  };
  const isNamed = ({ sentence, definition }: Trusted): boolean =>
    sentence === holderOf(sentence)
      ? !definition?.origin || listed.has(definition.name)
      : listed.has(definition?.name ?? '');

  const inSight = trusted.filter((each) => isNamed(each) || (each.sentence < 0 && each.remark?.startsWith('Compiled')));
  for (const own of groupBy(
    inSight,
    (each) => `${holderOf(each.sentence)} ${each.kind} ${!each.definition && each.remark}`,
  ).values()) {
    const holder = holderOf(own[0]!.sentence) ?? -1;
    add(ends.get(holder), parsed.sentences[holder], ...describe(own, holder));
  }

  const before = ({ sentence }: Trusted): Part | undefined =>
    ends.get(holderOf(sentence) ?? -1) ??
    parts.findLast(({ kind, end }) => kind === 'code' && end <= (parsed.sentences[sentence]?.start ?? 0));
  const shown = new Set(inSight);
  for (const [after, hidden] of groupBy(
    trusted.filter((each) => !shown.has(each) && !each.isEcho),
    before,
  )) {
    const counts = [...groupBy(hidden, ({ kind }) => kind)].map(
      ([kind, { length }]) => `${length} ${nouns[kind]}${length > 1 ? 's' : ''}`,
    );
    add(after, undefined, `Hidden here, and assumed: ${counts.join(', ')}`);
  }

  for (const [holder, own] of groupBy(proofs, ({ sentence }) => holderOf(sentence))) {
    const marked = new Set(trusted.flatMap(({ definition }) => definition?.name ?? []));
    const resting = own.filter(({ name }) => !marked.has(name));
    if (holder === undefined || resting.length === 0) continue;
    const names = [...new Set(resting.flatMap(({ restsOn }) => restsOn.map(({ printed }) => printed)))]
      .sort()
      .join(', ');
    const sentence = parsed.sentences[holder];
    if (secrets && mentionsHidden(names, secrets))
      add(ends.get(holder), sentence, 'Rests on assumptions, of which some are hidden');
    else add(ends.get(holder), sentence, 'Rests on', names);
  }
  return [...(notes.get(undefined) ?? []), ...parts.flatMap((part) => [part, ...(notes.get(part) ?? [])])];
}

/** `own` are of one kind. A name that the sentence `holder` writes need not be repeated. */
function describe(own: readonly Trusted[], holder: number): [label: string, code: Code] {
  const { kind, definition, remark } = own[0]!;
  if (kind === 'unchecked' && !definition) return [remark ?? "Not checked by Coq's kernel", []];
  const named = own.filter(
    (each) => each.definition && (each.definition.generated || each.sentence !== holder || kind === 'unchecked'),
  );
  const code = named.slice(0, mostNamed).flatMap(({ definition, remark }, at): Code => {
    const { library, name } = definition!;
    const token = { text: name, style: 'axiom' as const, link: { library, name } };
    return [{ text: at > 0 ? ', ' : '' }, token, { text: remark ? ` ${remark}` : '' }];
  });
  if (named.length > mostNamed) code.push({ text: `, and ${named.length - mostNamed} more` });
  if (kind === 'unchecked') return ["Not checked by Coq's kernel:", code];
  return [`${kind === 'admitted' ? 'Admitted' : named.length > 1 ? 'Axioms' : 'Axiom'}: taken without proof`, code];
}

/** For the page of assumptions. It names only what the library's own page has an entry for. */
export function trustOf(
  { parsed, findings, listing }: LibraryInput,
  trusted: readonly Trusted[],
  entries: readonly Entry[],
): Page['trust'] {
  const proofs = findings?.proofs;
  const isFromText = findings && !listing?.isWhole;
  if (trusted.length === 0 && !proofs && !isFromText) return undefined;
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const assumed = trusted.flatMap(({ kind, sentence, definition, remark, isEcho }): TakenOnTrust | [] => {
    if (isEcho) return [];
    const entry = definition && byName.get(definition.name);
    const line = sentence < 0 ? undefined : lineAt(parsed.source, parsed.sentences[sentence]!.start);
    if (!entry) return { kind, line, remark: definition ? undefined : remark };
    return {
      kind,
      line,
      remark,
      name: entry.name,
      ...(entry.type ? { type: entry.type } : { statement: codeText(entry.statement) }),
    };
  });
  const shown = proofs?.filter(({ name }) => byName.has(name));
  return { assumed, proofs: shown?.map(({ name, restsOn }) => ({ name, restsOn })), isFromText };
}
