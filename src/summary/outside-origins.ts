import { linkProject, type LinkedProject } from '../links/project.js';
import type { LinkedSummary } from './secrets.js';
import type { Summary } from './summary.js';

/**
 * Gives the members that a project has from installed modules their origins, and returns the installed files by their
 * libraries. They are linked apart from the project, whose own links are not to depend on which of them are needed.
 */
export function addOutsideOrigins(
  project: LinkedProject,
  own: readonly Summary[],
  outside: readonly Summary[],
): Map<string, LinkedSummary> {
  const paths = new Map(outside.map((summary) => [summary, `outside ${summary.declarations.path}`]));
  const whole = linkProject(
    [...outside, ...own].map((each) => ({ ...each.declarations, path: paths.get(each) ?? each.declarations.path })),
  );
  for (const [path, { definitions }] of project.files) {
    const named = new Map(definitions.map((definition) => [definition.name, definition]));
    for (const copy of whole.files.get(path)!.definitions.filter(({ origin }) => origin)) {
      const { origin, rank, kind, sentence, start, end } = copy;
      const known = named.get(copy.name);
      if (!known) definitions.push({ ...copy, isUncited: true });
      else if (known.generated) Object.assign(known, { origin, rank, kind, sentence, start, end });
    }
  }
  return new Map(
    outside.map((summary) => [
      summary.declarations.library,
      { summary, definitions: whole.files.get(paths.get(summary)!)!.definitions, isBehindInterface: false },
    ]),
  );
}
