import { isUndone } from '../syntax/command.js';
import { variables } from '../syntax/keywords.js';
import { moduleExpressions } from '../syntax/modules.js';
import { argumentsOf, enclosing, outsideSections, type Scope, type Sentence } from '../syntax/outline.js';
import { catalogueOf, entriesCalled, isInView } from './catalogue.js';
import type { Implementation } from './implementation.js';
import { findSignature, signatureOfFile, type Signature } from './signature.js';
import { addItem, addName, emptyStock } from './stock.js';
import { plainText } from './text.js';
import type { Library, Surroundings } from './types.js';

/** The module that holds the contents of a `.v` with a `.vi`. */
export const implementationName = (library: string): string => `${library.split('.').at(-1)}_Implementation`;

/** Follows the modules of one file as they are written against their types. */
export interface Progress {
  /** The module that the sentence stands in, if something says what that must hold. */
  at(sentence: Sentence): Implementation | undefined;
  /** Takes note of a sentence of plain Coq. */
  note(sentence: Sentence): void;
}

/** `promised` is the file's `.vi`. */
export function followProgress(user: Library, surroundings: Surroundings, promised: Library | undefined): Progress {
  const begun = new Map<Scope, Implementation | undefined>();
  const begin = (name: string, signatures: Signature[], unknownTypes: string[] = []): Implementation | undefined =>
    signatures.length + unknownTypes.length > 0 ? { name, signatures, unknownTypes, stock: emptyStock() } : undefined;

  const beginModule = (scope: Scope): Implementation | undefined => {
    if (scope.kind === 'file')
      return promised && begin(implementationName(user.library), [signatureOfFile(promised, surroundings)]);
    const opener = user.parsed.sentences[scope.open]!;
    const { sealedBy, checkedBy } = opener.module!;
    const types = sealedBy ? [sealedBy, ...checkedBy] : checkedBy;
    // With no type of its own, a submodule is what the type of the module around it says.
    if (types.length === 0) return begin(scope.name, signaturesOfMember(moduleAround(scope.parent!), scope.name));
    const found = types.map((type) => findSignature(type, user, opener, surroundings));
    return begin(
      scope.name,
      found.filter((each) => each !== undefined),
      types.filter((_, at) => !found[at]).map(({ head }) => head.text),
    );
  };
  const moduleAround = (inner: Scope): Implementation | undefined => {
    const scope = outsideSections(inner);
    if (!begun.has(scope)) begun.set(scope, beginModule(scope));
    return begun.get(scope);
  };
  const at = ({ scope }: Sentence): Implementation | undefined => {
    const module = moduleAround(scope);
    const openSections = enclosing(scope).flatMap(({ kind, name }) => (kind === 'section' ? name : []));
    if (!module || openSections.length === 0) return module;
    // The copy shares the module's stock.
    return { ...module, signatures: module.signatures.map((each) => ({ ...each, openSections })) };
  };

  const note = (sentence: Sentence): void => {
    const implementation = at(sentence);
    if (!implementation || isUndone(sentence.command) || sentence.stepOf) return;
    const { stock, signatures } = implementation;
    const { keyword } = sentence.command;
    const isPassing = keyword === 'Section' || (variables.has(keyword) && sentence.scope.kind === 'section');
    if (!isPassing) for (const { name } of sentence.names) addName(stock, name);
    // A setting that the author has written out is not repeated.
    const text = plainText(user.parsed, sentence);
    for (const signature of signatures) {
      for (const entry of catalogueOf(signature).settingsByText.get(text) ?? [])
        if (isInView(signature, entry)) addItem(stock, entry.item);
    }
    if (keyword !== 'Include') return;
    for (const expression of moduleExpressions(argumentsOf(user.parsed, sentence))) {
      const included = findSignature(expression, user, sentence, surroundings);
      stock.includesUnknown ||= !included;
      for (const name of included?.items.flatMap(({ names }) => names) ?? []) addName(stock, name);
    }
  };
  return { at, note };
}

function signaturesOfMember(around: Implementation | undefined, name: string): Signature[] {
  return (around?.signatures ?? []).flatMap((signature) =>
    entriesCalled(signature, name).flatMap(({ item: { sentence, members } }) =>
      sentence.module && members ? { name: `${signature.name}.${name}`, items: members } : [],
    ),
  );
}
