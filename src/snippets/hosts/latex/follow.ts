import { dirname, join } from 'node:path';
import { errorAt, warningAt } from '../../../source/position.js';
import type { Source } from '../../../source/source.js';
import type { Found } from '../../example.js';
import { expand } from './definitions.js';
import { findInput, findInstalled, inclusionEdits, isGenerated, type Input } from './inputs.js';
import type { LatexFound } from './setup.js';

/** How a file has been taken in. */
export interface Within {
  /** Where `\import` or `\subfile` has led. */
  folder?: string | undefined;
  /** It has a preamble and an end of its own, which are not the document's. */
  isSubfile?: boolean;
}

const belongsToTex = /[\\/](?:texmf[^\\/]*[\\/]|miktex)/i;

/** Has `scan` read the file that `input` names, and adds it, or why it cannot be read, to `found`. */
export function followInput(
  source: Source,
  input: Input,
  within: Within,
  found: LatexFound,
  scan: (source: Source, within: Within) => Found,
): void {
  const { setup, diagnostics } = found;
  const { command } = input;
  const { follow } = setup.reading;
  const name = expand(input.name.text, setup.macros).replaceAll('"', '').trim();
  const imported = expand(input.folder ?? '', setup.macros);
  const base = (command.startsWith('sub') && within.folder) || setup.folders[0]!;
  const folder = input.folder === undefined ? within.folder : join(base, imported);
  const folders = [...(folder ? [folder] : []), ...setup.folders];
  if (follow && (name.includes('\\jobname') || isGenerated(name, folders))) return;
  if (!follow || /[\\#|]/.test(name + imported)) {
    setup.conditionals.forgetSwitches();
    if (follow)
      diagnostics.push(
        warningAt(source, input, 'Only TeX can tell which file this is, so examples in it are not woven.'),
      );
    return;
  }

  const isOptional = command === 'InputIfFileExists' || setup.optional.has(name.replace(/\.tex$/, ''));
  const path = findInput(name, folders) ?? (isOptional ? null : findInstalled(name, setup.folders[0]!));
  if (!path) {
    // With no TeX to ask, what a preamble takes in is likely to be TeX's own.
    const complain = path === undefined && setup.isInPreamble ? warningAt : errorAt;
    const where = folders[0] === '.' ? 'the current folder' : folders[0];
    if (!isOptional)
      diagnostics.push(
        complain(source, input, `There is no file "${name}" in ${where}. Make it, or remove this \\${command}.`),
      );
  } else if (!belongsToTex.test(path)) {
    const isSubfile = command.startsWith('subfile');
    const part = follow(source, input, path, (other) =>
      scan(other, { isSubfile, folder: isSubfile ? dirname(path) : folder }),
    );
    if ('severity' in part) diagnostics.push(part);
    else
      (found.inclusions ??= []).push({
        start: input.start,
        end: input.end,
        part,
        ...inclusionEdits(input, name, path),
      });
  }
}
