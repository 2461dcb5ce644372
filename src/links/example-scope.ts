import type { Scope } from '../syntax/outline.js';
import { findByScope, type ProjectFacts } from './by-scope.js';
import { modelOf, newNamespace, type FileModel } from './model.js';
import { addImport, requiredLibrary } from './namespaces.js';
import { isLinkable, pageOf, spaces, type ProseResolver } from './prose.js';
import type { Libraries, Place } from './scoping.js';
import type { ExampleScope, Found, ImportedModule } from './types.js';

/** What Coq takes a name in an example to mean. `place` is that of its comment, and undefined in a guide. */
export function findInExample(
  place: Place | undefined,
  name: string,
  { imports, isSketch, isInRequire }: ExampleScope,
  facts: ProjectFacts,
  prose: ProseResolver,
): Found | undefined {
  const { libraries } = facts;
  if (isInRequire) {
    const required = imports.findLast(({ text }) => text === name);
    const library = required && requiredLibrary(required, libraries);
    return library && pageOf(library);
  }

  const loaded = imports.flatMap((each) => (each.required && requiredLibrary(each, libraries)) || []);
  if (place) loaded.push(place.file);
  const isLoaded = (other: FileModel): boolean => loaded.some((each) => facts.requires(each, other));
  const inExample: ProjectFacts = { ...facts, requires: (_, other) => isLoaded(other), trustsOwnNames: true };
  const meant = withImports(place, imports, libraries, (inside) =>
    spaces.flatMap((space) => findByScope(inside, space, name, inExample) ?? []),
  ).find(({ member }) => isLinkable(member));
  if (meant && meant.doubt !== 'serious') return meant.member.definition;
  if (!meant && isSketch) {
    if (place) return prose.inFile(place, name, false);
    return prose.isKnownOutside(name) ? undefined : prose.anywhere(name);
  }

  // Names such as `t_ind` have anchors, though they are no members.
  const [made, rival] = prose
    .entriesCalled(name)
    .filter(({ file, definition }) => definition.generated && isLoaded(file));
  const isVisible = made && !rival && (name.includes('.') || !made.definition.name.includes('.'));
  if (!meant && isVisible && !prose.isKnownOutside(name)) return made.definition;
  return place && !imports.some(({ opens }) => opens) ? prose.standard(place.file, name) : undefined;
}

/**
 * Runs `search` in a section that has an example's imports, and is gone afterwards. The section is opened at `around`,
 * or in an empty file.
 */
function withImports<T>(
  around: Place | undefined,
  imports: readonly ImportedModule[],
  libraries: Libraries,
  search: (inside: Place) => T,
): T {
  const { file, scope: parent, offset } = around ?? startOfEmptyFile();
  const scope: Scope = { kind: 'section', name: '?', parent, open: -2, close: undefined };
  const inside = { file, scope, offset };
  file.namespaces.set(scope, newNamespace(file, '?'));
  try {
    for (const imported of imports) addImport({ ...inside, libraries }, imported, offset);
    return search(inside);
  } finally {
    file.namespaces.delete(scope);
  }
}

function startOfEmptyFile(): Place {
  const file = modelOf({ path: '', library: '', definitions: [], statements: [], citations: [], words: '' });
  return { file, scope: file.scopes.get(-1)!, offset: 1 };
}
