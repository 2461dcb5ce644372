// What a file takes on trust: axioms, admitted proofs, and checks of the kernel that are switched off.
import type { Assumed } from '../answers/listing.js';
import type { Definition } from '../links/types.js';
import { isInterface } from '../project/names.js';
import { groupBy } from '../source/group.js';
import { prefixesOf } from '../syntax/names.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { admits, declaresAxiom, isInModuleType, switchedOffBy } from '../syntax/trust.js';
import type { Assembly, LibraryInput } from './input.js';

export interface Trusted {
  kind: Assumed['kind'];
  /** The index of the sentence that it belongs to, or -1 for the whole file. */
  sentence: number;
  /** Absent for a switch, and for what has no name outside a seal. */
  definition?: Definition | undefined;
  /** For `unchecked`: a sentence without its period, or what follows the name of the definition. */
  remark?: string | undefined;
  /** It is marked, but is no assumption of its own: an alias, or a promise in a module type. */
  isEcho?: boolean;
}

/** The text shows some, and Coq knows of the others. An interface's own axioms are promises if it is implemented. */
export function trustedIn(input: LibraryInput, assembly: Assembly, implementation?: LibraryInput): Trusted[] {
  if (assembly.options.noTrustNotes) return [];
  const named = input.symbols.definitions.filter(({ kind }) => kind !== 'binder');
  if (implementation && isInterface(input)) {
    const promised = new Map(named.map((each) => [each.name, each]));
    return trustedIn(implementation, assembly).map((each) => {
      const definition = promised.get(each.definition?.name ?? '');
      return { ...each, sentence: definition?.sentence ?? -1, definition };
    });
  }
  const written = inText(input, named);
  const known = new Set(written.map(({ definition }) => definition));
  const others = (input.listing ? fromCoq(input, named) : fromOrigins(input, named, assembly)).filter(
    ({ kind, definition }) => kind === 'unchecked' || !definition || !known.has(definition),
  );
  // Coq gives the names that these sentences make.
  const isNamed = ({ definition, sentence, kind }: Trusted): boolean =>
    !definition && others.some((other) => other.sentence === sentence && other.kind === kind);
  const flags = (input.unsafeFlags ?? []).map((flag): Trusted => ({
    kind: 'unchecked',
    sentence: -1,
    remark: `Compiled with ${flag}`,
  }));
  return [...flags, ...written.filter((each) => !isNamed(each)), ...others];
}

function inText({ parsed, listing }: LibraryInput, named: readonly Definition[]): Trusted[] {
  let bySentence: Map<number, Definition[]> | undefined;
  const ofSentence = (sentence: Sentence, kind: Trusted['kind'], isEcho: boolean): Trusted[] => {
    bySentence ??= groupBy(named, (each) => each.sentence);
    const own = bySentence.get(sentence.index)?.filter(({ generated, kind }) => !generated && kind !== 'module') ?? [];
    return (own.length > 0 ? own : [undefined]).map((definition) => ({
      kind,
      sentence: sentence.index,
      definition,
      // Coq's list has the obligations, and the name that it has made up.
      isEcho: isEcho || (!definition && kind === 'admitted' && !!listing?.assumed.length),
    }));
  };
  return parsed.sentences.flatMap((sentence): Trusted[] => {
    const { stepOf, index } = sentence;
    const isAdmittedObligation = stepOf?.ending === 'Admitted' && stepOf.last === index;
    if (isAdmittedObligation && parsed.sentences[stepOf.statement ?? -1]?.provedBy !== stepOf) {
      const statement = stepOf.statement ?? index;
      return [{ kind: 'admitted', sentence: statement, isEcho: isInModuleType(sentence) }];
    }
    if (admits(sentence)) return ofSentence(sentence, 'admitted', isInModuleType(sentence));
    if (declaresAxiom(sentence)) return isInModuleType(sentence) ? [] : ofSentence(sentence, 'axiom', false);
    const check = switchedOffBy(parsed, sentence);
    return check ? [{ kind: 'unchecked', sentence: index, remark: `Coq's ${check} check is switched off` }] : [];
  });
}

function fromCoq({ listing }: LibraryInput, named: readonly Definition[]): Trusted[] {
  const byName = new Map(listing!.assumed.length > 0 ? named.map((each) => [each.name, each]) : []);
  return listing!.assumed.map(({ name, kind, remark, isAlias }) => {
    const definition = byName.get(name);
    const holder = prefixesOf(name)
      .map((prefix) => byName.get(prefix))
      .findLast(Boolean);
    return { kind, sentence: holder?.sentence ?? -1, definition, remark: definition && remark, isEcho: isAlias };
  });
}

/** With no word from Coq, a member is assumed if it is a copy of an axiom, and nothing can have given it a body. */
function fromOrigins({ parsed, symbols }: LibraryInput, named: readonly Definition[], assembly: Assembly): Trusted[] {
  const takesModuleType = (sentence: Sentence): boolean => {
    const words = argumentsOf(parsed, sentence);
    if (sentence.module?.sealedBy && !declaresAxiom(sentence)) return false;
    const cited = symbols.references.filter(({ start }) => start >= sentence.start && start < sentence.end);
    return !words.some(({ text }) => text === 'with') && cited.some(({ kind }) => kind === 'module-type');
  };
  const taking = new Map<number, boolean>();
  return named.flatMap((definition): Trusted | [] => {
    const { origin, sentence } = definition;
    const written = origin && assembly.originOf(origin);
    if (!written?.assumed) return [];
    if (!taking.has(sentence)) taking.set(sentence, takesModuleType(parsed.sentences[sentence]!));
    return written.isPromise && !taking.get(sentence) ? [] : { kind: written.assumed, sentence, definition };
  });
}
