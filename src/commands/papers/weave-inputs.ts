// Reads the documents that a call names.
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { findFiles, isFile, isFolder, isForeignFolder, realPath } from '../../project/folders.js';
import { defaultCacheDir } from '../../project/read.js';
import type { Host, Part } from '../../snippets/example.js';
import { createFollower, partsOf, wovenName } from '../../snippets/parts.js';
import { InputError, UsageError } from '../../source/diagnostic.js';
import { orUndefined } from '../../source/read.js';
import { decodeSource, readSource } from '../../source/source.js';
import { hostNamed, hostOf, loadHost, usualExtension, type HostName } from './hosts.js';
import type { WeaveOptions } from './weave-options.js';

/** A main file, with all that it takes in. */
export interface Document {
  main: Part;
  parts: Part[];
  kind: HostName;
  host: Host;
  /** It was not named, but lies in a folder that was. */
  isFromFolder: boolean;
}

/** In reading order. A file that another takes in, or that an earlier call wrote, is no document. */
export async function readDocuments(inputs: readonly string[], options: WeaveOptions): Promise<Document[]> {
  const { content, listings, separate } = options;
  const named = inputs.flatMap((input) =>
    content === undefined && isFolder(input)
      ? documentsIn(input, options).map((path) => ({ path, isFromFolder: true }))
      : { path: input, isFromFolder: false },
  );
  const passed = new Set(named.map(({ path }) => resolve(wovenName(path))));
  const documents: Document[] = [];
  for (const { path, isFromFolder } of named) {
    if (passed.has(resolve(path))) continue;
    passed.add(resolve(path));
    const source = content === undefined ? readSource(path) : decodeSource(path, Buffer.from(content));
    const kind = kindOf(path, options);
    const host = await loadHost(
      kind,
      wantsPage(path, kind, inputs.length > 1 || isFromFolder ? undefined : options.output),
    );
    const main = {
      source,
      found: host.find(source, { listings, follow: separate ? undefined : createFollower(source) }),
    };
    documents.push({ main, parts: partsOf(main), kind, host, isFromFolder });
  }
  const taken = new Set(documents.flatMap(({ parts }) => parts.slice(1).map(({ source }) => realPath(source.path))));
  const mains = documents.filter(({ main }) => !taken.has(realPath(main.source.path)));
  // Files that only take each other in have an error to report.
  return mains.length > 0 ? mains : documents.slice(0, 1);
}

function kindOf(path: string, { host }: WeaveOptions): HostName {
  const kind = host ? hostNamed(host) : hostOf(path);
  if (kind) return kind;
  const remedy = 'Give a .tex, .md, .rst, .html or .typ file, or name the kind with --host.';
  throw new UsageError(`Cannot tell what kind of document ${path} is. ${remedy}`);
}

function wantsPage(input: string, kind: HostName, output = ''): boolean {
  const wanted = hostOf(output) ?? kind;
  if (/\.pdf$/i.test(output) || (wanted !== kind && !(kind === 'markdown' && wanted === 'html'))) {
    const allowed = kind === 'markdown' ? '.md or .html' : usualExtension(kind);
    throw new UsageError(`${input} cannot be woven into ${output}. Give an output that ends in ${allowed}.`);
  }
  return wanted !== kind;
}

/** All files under a folder, but for those of tools and of the output. */
export function filesIn(folder: string, { output, cacheDir = defaultCacheDir }: WeaveOptions): string[] {
  const skipped = [output ?? [], cacheDir].flat().map((each) => realPath(resolve(each)));
  const enters = (name: string, path: string): boolean =>
    !isForeignFolder(name) && !skipped.includes(realPath(resolve(path)));
  return findFiles(folder, { wants: () => true, enters });
}

/** In the order of mdBook's summary if there is one, and else in that of their names, where 2 comes before 10. */
function documentsIn(folder: string, options: WeaveOptions): string[] {
  const isWoven = (path: string): boolean => /\.v\.\w+$/.test(path) && isFile(path.replace(/\.v(\.\w+)$/, '$1'));
  const isWanted = (path: string): boolean =>
    hostOf(path) !== undefined && (!options.host || hostOf(path) === hostNamed(options.host));
  const paths = filesIn(folder, options).filter((path) => isWanted(path) && !isWoven(path));
  if (paths.length === 0) throw new InputError(`There is no .tex, .md, .rst, .html or .typ file in ${folder}.`);
  const summary = orUndefined(() => readFileSync(join(folder, 'SUMMARY.md'), 'utf8')) ?? '';
  const listed = [...summary.matchAll(/\]\(<?([^()<>]+)>?\)/g)].map(([, path]) =>
    join(folder, path!.replaceAll('%20', ' ')),
  );
  const rank = (path: string): number => (listed.includes(path) ? listed.indexOf(path) : listed.length);
  // A folder's own page opens it.
  const nameOf = (path: string): string => (/^(?:index|readme)\./i.test(basename(path)) ? join(path, '..', ' ') : path);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return paths.sort((a, b) => rank(a) - rank(b) || compare(nameOf(a), nameOf(b)));
}

/** The documents that share Coq's state, in order. Only pages of a book do: a paper is whole, and Sphinx keeps pages apart. */
export function sharingState(documents: readonly Document[], { separate }: WeaveOptions): Document[][] {
  const standsAlone = ({ kind, main }: Document): boolean => kind === 'latex' || main.found.startsAfresh === true;
  const groups: Document[][] = [];
  documents.forEach((document, at) => {
    const before = documents[at - 1];
    if (separate || !before || standsAlone(document) || standsAlone(before)) groups.push([]);
    groups.at(-1)!.push(document);
  });
  return groups;
}
