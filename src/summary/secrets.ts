import { isHarmless, reachOfSecret } from '../document/concealed.js';
import type { Secrets } from '../document/input.js';
import { syntaxKey } from '../document/patterns.js';
import { targetKey } from '../document/tree.js';
import type { PrivateName } from '../interfaces/privacy.js';
import type { Statement } from '../links/declarations.js';
import type { Definition } from '../links/types.js';
import { append } from '../source/group.js';
import { lastPart } from '../syntax/names.js';
import type { Summary } from './summary.js';

/** A file of a linked project. */
export interface LinkedSummary {
  summary: Summary;
  /** With their final names. */
  definitions: readonly Definition[];
  /** It is the implementation of a `.vi`. */
  isBehindInterface: boolean;
}

/** What the interface view leaves out of a project. Only a file's page can tell which further bodies it cuts. */
export function findSecrets(files: readonly LinkedSummary[]): Secrets {
  /** By library, then by name. */
  const targets = new Map<string, Map<string, 'private' | 'local'>>();
  const spellings = new Set<string>();
  const shown = files.filter(({ isBehindInterface }) => !isBehindInterface);
  for (const file of files) {
    const qualified = qualifierIn(file.summary);
    for (const definition of file.definitions) {
      if (file.isBehindInterface) {
        if (!isHarmless(definition.kind)) spellings.add(qualified(definition));
        continue;
      }
      const hiding = file.summary.hidden[definition.sentence];
      const reach = hiding && reachOfSecret(definition, hiding);
      if (!reach) continue;
      const own = targets.get(definition.library) ?? new Map<string, 'private' | 'local'>();
      targets.set(definition.library, own.set(definition.name, hiding.isPrivate ? 'private' : 'local'));
      spellings.add(qualified(definition));
      if (reach === 'project') spellings.add(definition.label);
    }
  }

  // A copy of a hidden member is hidden too.
  const copies = new Set<Definition>();
  for (const definition of targets.size > 0 ? shown.flatMap(({ definitions }) => definitions) : []) {
    const { library, name, origin } = definition;
    const secrecy = origin && targets.get(origin.library)?.get(origin.name);
    if (!secrecy) continue;
    targets.set(library, (targets.get(library) ?? new Map<string, 'private' | 'local'>()).set(name, secrecy));
    spellings.add(`${lastPart(library)}.${name}`.split('.').slice(-2).join('.'));
    copies.add(definition);
  }

  const labels = new Set([...spellings].map(lastPart));
  for (const { summary, definitions } of labels.size > 0 ? shown : []) {
    const qualified = qualifierIn(summary);
    for (const definition of definitions) {
      const { label, kind, sentence, signature } = definition;
      if (!labels.has(lastPart(label)) || kind === 'binder' || copies.has(definition)) continue;
      if (summary.hidden[sentence] && !signature && !definition.isOffered) continue;
      spellings.delete(label);
      spellings.delete(qualified(definition));
    }
  }

  let opaque: Set<string> | undefined;
  let syntax: string[] | undefined;
  return {
    unseenSyntax: () => (syntax ??= unseenSyntax(files)),
    hasTargets: () => targets.size > 0,
    secrecyOf: ({ library, name }) => targets.get(library)?.get(name),
    hasSpellings: () => spellings.size > 0,
    isSpelling: (name) => spellings.has(name),
    isBodiless: (name) => (opaque ??= new Set(shown.flatMap(opaqueNames))).has(name),
  };
}

function unseenSyntax(files: readonly LinkedSummary[]): string[] {
  const [unseen, seen] = [new Set<string>(), new Set<string>()];
  for (const { summary, definitions } of files) {
    const starts = new Set(summary.unseen);
    for (const { kind, name, label, start, sentence } of definitions) {
      if (kind !== 'notation' && kind !== 'abbreviation') continue;
      const key =
        kind === 'notation'
          ? syntaxKey(
              name.split(':')[2] ?? '',
              label.split(' ').filter((item) => item !== '_'),
            )
          : label;
      (starts.has(start) || summary.hidden[sentence]?.isPrivate ? unseen : seen).add(key);
    }
  }
  return [...unseen].filter((key) => !seen.has(key));
}

/** Makes a function that gives `Module.x`, by the innermost module, or else by the file. */
function qualifierIn({ declarations }: Summary): (definition: Definition) => string {
  let statements: Map<number, Statement> | undefined;
  return ({ sentence, label }) => {
    statements ??= new Map(declarations.statements.map((statement) => [statement.index, statement]));
    let opener = statements.get(statements.get(sentence)!.scope);
    while (opener?.opens?.kind === 'section') opener = statements.get(opener.scope);
    return `${opener?.opens?.name ?? lastPart(declarations.library)}.${label}`;
  };
}

/** What has a proof, or is sealed. */
function opaqueNames({ summary, definitions }: LinkedSummary): string[] {
  const proved = new Set(summary.declarations.statements.flatMap(({ index, provedAt }) => (provedAt ? index : [])));
  return definitions
    .filter(({ kind, sentence, signature }) => kind !== 'binder' && (signature || proved.has(sentence)))
    .map(({ label }) => label);
}

/** The project's private definitions, by `targetKey`. */
export function findPrivateNames(files: readonly LinkedSummary[]): Map<string, PrivateName[]> {
  const names = new Map<string, PrivateName[]>();
  for (const { summary, definitions, isBehindInterface } of files) {
    const { path, library } = summary.declarations;
    for (const definition of definitions) {
      const { kind, label, sentence, start } = definition;
      if (kind === 'binder' || !summary.hidden[sentence]?.isPrivate) continue;
      append(names, targetKey(definition), {
        label,
        library,
        path,
        line: summary.privateLines[start]!,
        isBehindInterface,
      });
    }
  }
  return names;
}
