// Writes the woven text of each file, and says where it goes.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { isFolder, isInside } from '../../project/folders.js';
import type { Example, Part, Woven, Writing, Written } from '../../snippets/example.js';
import { wovenName } from '../../snippets/parts.js';
import { UsageError, type Diagnostic } from '../../source/diagnostic.js';
import { orUndefined, reading } from '../../source/read.js';
import { decodeSource } from '../../source/source.js';
import type { OutputFile } from '../../source/write.js';
import { hostOf, usualExtension } from './hosts.js';
import { filesIn, type Document } from './weave-inputs.js';
import type { WeaveOptions } from './weave-options.js';

/**
 * - `none`: nothing is written, and a main file gets the text of its parts.
 * - `beside`: each file that has changed gets a woven one beside it.
 * - `file`: the main file goes to `path`, and its parts keep their places around it.
 * - `folder`: what lies under `base` goes under `path`, by the same name.
 */
export type Destination =
  { kind: 'none' | 'beside' } | { kind: 'file'; path: string } | { kind: 'folder'; path: string; base: string };

export function destinationOf(
  inputs: readonly string[],
  documents: readonly Document[],
  { output, beside }: WeaveOptions,
): Destination {
  if (output === undefined) return { kind: beside ? 'beside' : 'none' };
  if (inputs.length === 1 && !isFolder(inputs[0]!) && !isFolder(output)) return { kind: 'file', path: output };
  if (hostOf(output) && !isFolder(output))
    throw new UsageError(
      `There are several documents, so -o names a folder, and ${output} seems to be a file. To join them, use -o -.`,
    );
  const sources = documents
    .flatMap((document) => [document.main, ...changedParts(document)])
    .map(({ source }) => dirname(source.path));
  const folders = [...inputs.filter(isFolder), ...sources].map((folder) => resolve(folder));
  let base = folders[0]!;
  while (base !== dirname(base) && !folders.every((folder) => isInside(base, folder))) base = dirname(base);
  return { kind: 'folder', path: output, base };
}

/** Those that have an example which is not left as it is, or take in one that has. */
function changedParts({ parts }: Document): Set<Part> {
  const changed = new Set(parts.filter(({ found }) => found.examples.some(({ role }) => role !== 'listing')));
  for (let size = 0; size < changed.size;) {
    size = changed.size;
    for (const part of parts) if (part.found.inclusions?.some((each) => changed.has(each.part))) changed.add(part);
  }
  return changed;
}

/** Where each file of a document goes that is written at all. */
function placesOf(document: Document, destination: Destination): Map<Part, string> {
  const { main, parts, kind, isFromFolder } = document;
  const changed = changedParts(document);
  const woven = ({ source }: Part): string => wovenName(source.path, usualExtension(kind));
  const placed = (some: readonly Part[], pathOf: (part: Part) => string) =>
    new Map(some.map((part) => [part, pathOf(part)]));
  if (destination.kind === 'folder') {
    const { path, base } = destination;
    return placed(
      parts.filter(({ source }) => isInside(base, resolve(source.path))),
      ({ source }) => join(path, relative(base, source.path)),
    );
  }
  if (destination.kind !== 'file')
    return placed(
      destination.kind === 'none' ? [] : parts.filter((part) => changed.has(part) || (part === main && !isFromFolder)),
      woven,
    );
  const [from, to] = [dirname(main.source.path), dirname(destination.path)];
  const moves = (part: Part): boolean =>
    resolve(from) !== resolve(to) && isInside(resolve(from), resolve(part.source.path));
  return placed(
    parts.filter((part) => part === main || changed.has(part) || moves(part)),
    (part) => (part === main ? destination.path : join(to, relative(from, woven(part)))),
  );
}

/** `content` is that of the main file. */
export async function writeDocument(
  document: Document,
  woven: ReadonlyMap<Example, Woven>,
  destination: Destination,
  writing: Writing,
): Promise<{ content: Buffer; files: OutputFile[]; diagnostics: Diagnostic[] }> {
  const { main, parts, host } = document;
  const places = placesOf(document, destination);
  const changed = changedParts(document);
  const renamed = new Set(destination.kind === 'folder' ? [] : places.keys());
  const wovenIn = ({ found }: Part): Woven[] => found.examples.flatMap((example) => woven.get(example) ?? []);
  const results = new Map<Part, Written>();
  const write = async (part: Part): Promise<Written> => {
    if (results.has(part)) return results.get(part)!;
    const edits = [];
    for (const { start, end, part: other, renaming, inline } of part.found.inclusions ?? []) {
      if (renamed.has(other)) edits.push(renaming);
      else if (destination.kind === 'none' && changed.has(other))
        edits.push({ start, end, text: inline(decodeSource('', (await write(other)).content).text) });
    }
    const whole = part === main ? parts.flatMap(wovenIn) : undefined;
    results.set(part, await host.write(part, wovenIn(part), { ...writing, edits, whole, renamed }));
    return results.get(part)!;
  };

  const { content, companion } = await write(main);
  const files: OutputFile[] = [];
  for (const [part, path] of places) files.push({ path, content: (await write(part)).content });
  if (companion && places.has(main)) {
    const paths = new Set([main.source.path, places.get(main)!].map((path) => join(dirname(path), companion.name)));
    // One that the author has edited no longer starts as tsqdoc's does.
    const isOurs = (text: string | undefined): boolean =>
      text === undefined || text.startsWith(companion.content.slice(0, 25));
    for (const path of paths)
      if (isOurs(orUndefined(() => readFileSync(path, 'utf8')))) files.push({ path, content: companion.content });
  }
  return { content, files, diagnostics: [...results.values()].flatMap(({ diagnostics = [] }) => diagnostics) };
}

/** A folder that is woven into another takes its other files along, so that the result is whole. */
export function otherFiles(inputs: readonly string[], destination: Destination, options: WeaveOptions): OutputFile[] {
  if (destination.kind !== 'folder') return [];
  return inputs
    .filter(isFolder)
    .flatMap((folder) => filesIn(folder, options))
    .map((path) => ({
      path: join(destination.path, relative(destination.base, path)),
      content: reading(path, () => readFileSync(path)),
    }));
}
