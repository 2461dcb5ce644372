import { join } from 'node:path';
import { InputError } from '../../source/diagnostic.js';
import { findFiles, isFile } from '../folders.js';
import { isLogicalName } from '../names.js';
import { report } from './report.js';
import { fieldOf, headOf, wordsIn, type Sexp } from './sexp.js';
import type { Folder, Reading, Theory } from './types.js';
import { evaluate, expand, variablesIn } from './variables.js';
import { builtPath, isBuilt } from './workspace.js';

/** Those that tsqdoc follows, and then those that cannot change what Coq accepts. */
const knownFields = new Set(
  `name modules modules_flags flags theories plugins libraries stdlib no_corelib boot enabled_if package public_name
   prelude mode synopsis generate_project_file extracted_modules extracted_files coqdep_flags rocqdep_flags
   coqdoc_flags coqdoc_header coqdoc_footer rocqdoc_flags rocqdoc_header rocqdoc_footer`.split(/\s+/),
);

/** The theories and extractions of a folder that are enabled. */
export function theoriesIn(reading: Reading, folder: Folder): Theory[] {
  return folder.stanzas.flatMap((stanza) => {
    const head = headOf(stanza) === 'coqlib' ? 'coq.theory' : headOf(stanza);
    const [language, kind] = head.split('.');
    // `coq.pp` makes OCaml for a plugin, which is taken as dune built it.
    if ((language !== 'coq' && language !== 'rocq') || kind === 'pp') return [];
    if (kind !== 'theory' && kind !== 'extraction') {
      report(reading, 'warning', stanza.items![0]!, `tsqdoc does not know the stanza ${head}, and leaves it out.`);
      return [];
    }
    const fields = stanza.items!.slice(1);
    const isExtraction = kind === 'extraction';
    const name = isExtraction ? extractionName(stanza, language) : theoryName(stanza);
    const theory: Theory = { name, language, isExtraction, folder, fields };
    return isEnabled(reading, theory) ? theory : [];
  });
}

function theoryName(stanza: Sexp): Sexp {
  const [name] = fieldOf(stanza.items!, 'name') ?? [];
  if (name?.text && isLogicalName(name.text)) return name;
  throw new InputError('A theory needs a logical name, as in "(name MyLib)".', (name ?? stanza).location());
}

/** The logical name under which dune compiles the prelude. */
function extractionName(stanza: Sexp, language: Theory['language']): Sexp {
  const [prelude] = fieldOf(stanza.items!, 'prelude') ?? [];
  if (prelude?.text && isLogicalName(prelude.text)) {
    return { ...prelude, text: language === 'coq' ? 'DuneExtraction' : `Dune_Extraction_${prelude.text}` };
  }
  throw new InputError('An extraction needs a module, as in "(prelude Extract)".', (prelude ?? stanza).location());
}

function isEnabled(reading: Reading, { name, folder, fields }: Theory): boolean {
  const { workspace } = reading;
  const [condition] = fieldOf(fields, 'enabled_if') ?? [];
  if (!condition) return true;
  const value = evaluate(condition, folder, workspace);
  if (value !== undefined) return value;
  const words = wordsIn([condition]).filter((word) => !expand(word, folder, workspace));
  const unknown = words.flatMap(({ text }) => variablesIn(text)).join(' and ') || 'this condition';
  // Once dune has built, what it compiled shows what it decided.
  const search = { wants: (file: string) => /\.(?:vos?|glob|v\.d)$/.test(file), enters: () => true };
  const built = builtPath(workspace, folder.path);
  const isTaken =
    !isBuilt(workspace) || isFile(join(built, `.${name.text}.theory.d`)) || findFiles(built, search).length > 0;
  const outcome = isTaken ? 'is taken to be enabled' : 'is left out, since dune has not built it';
  report(reading, 'warning', condition, `Only dune knows the value of ${unknown}. ${name.text} ${outcome}.`);
  return isTaken;
}

/** Warns of each field that may make dune's verdict differ from tsqdoc's. */
export function checkFields(reading: Reading, { name, fields }: Theory): void {
  for (const field of fields.filter((field) => !knownFields.has(headOf(field)))) {
    const word = field.items?.[0] ?? field;
    const message = `tsqdoc does not know the field ${word.text}, and checks ${name.text} without it.`;
    report(reading, 'warning', word, message);
  }
  const [mode] = fieldOf(fields, 'mode') ?? [];
  if (mode && mode.text !== 'vo' && mode.text !== 'native') {
    const message = `tsqdoc does not follow (mode ${mode.text}): it checks every proof of ${name.text}.`;
    report(reading, 'warning', mode, message);
  }
}

/** Whether a field such as `(boot)` or `(boot true)` is set. */
function isSet({ fields }: Theory, name: string): boolean {
  const field = fieldOf(fields, name);
  return field !== undefined && field[0]?.text !== 'false';
}

export const isBoot = (theory: Theory): boolean => isSet(theory, 'boot');

export const isPublic = ({ fields }: Theory): boolean => fieldOf(fields, 'package', 'public_name') !== undefined;

export function loadsPrelude(theory: Theory): boolean {
  return fieldOf(theory.fields, 'stdlib')?.[0]?.text !== 'no' && !isSet(theory, 'no_corelib');
}
