// A site's public interface as one JSON file. docs/browsing.md describes it to users, who rely on it.
import { mentionsHidden } from '../document/concealed.js';
import { codeText } from '../document/highlight.js';
import type { Secrets } from '../document/input.js';
import type { AssembledPage } from '../document/pages.js';
import type { Entry } from '../document/tree.js';
import type { SymbolKind } from '../links/types.js';
import { typeAt } from '../patterns/packed.js';
import { hashOf } from '../store/files.js';
import { lastPart, qualify } from '../syntax/names.js';
import { fileOf } from './html/addresses.js';
import { anchorId } from './router.js';
import { plainInlines, qualifiedName } from './wording.js';

export const inventoryFile = 'tsqdoc-inventory.json';
export const inventoryFormat = 'tsqdoc-inventory';
export const inventoryVersion = 1;

export interface Inventory {
  format: typeof inventoryFormat;
  version: typeof inventoryVersion;
  title: string;
  libraries: InventoryLibrary[];
}

export interface InventoryLibrary {
  /** The logical name. */
  name: string;
  /** Its file in the site. */
  page: string;
  /** Coq has refused it, or something that it needs. */
  failed?: boolean | undefined;
  /** How many of the things that it assumes have no public name. */
  hiddenAssumptions?: number | undefined;
  names: InventoryName[];
}

export interface InventoryName {
  /** With its modules. For a notation, its pattern. */
  name: string;
  kind: SymbolKind;
  /** Its id on the page, where that is not its name. */
  anchor?: string | undefined;
  /** Coq's, with sections closed. */
  type?: string | undefined;
  /** A digest of that type without notations, qualifiers or the names of bound variables; and the qualified names in it. */
  shape?: string | undefined;
  mentions?: string[] | undefined;
  /** As it is written, if it has no type. */
  statement?: string | undefined;
  summary?: string | undefined;
  opaque?: boolean | undefined;
  /** What its attribute says. */
  deprecated?: string | undefined;
  assumed?: 'axiom' | 'admitted' | 'unchecked' | undefined;
  /** The full names of its assumptions, if those were asked for. */
  restsOn?: string[] | undefined;
  plumbing?: boolean | undefined;
}

/** For a page that is not of the interface view: what that view would leave out. */
export interface Withholding {
  isPublic(name: string): boolean;
  /** The page is that of an implementation, whose comments are its own. */
  hidesProse: boolean;
}

const unoffered = new Set<SymbolKind>(['variable', 'section', 'binder']);
const oneLine = (text: string): string => text.replace(/\s{2,}|[\n\t]/g, ' ').trim();

export function inventoryOf(
  { page, patterns }: AssembledPage,
  secrets: Secrets,
  withholding?: Withholding,
): InventoryLibrary {
  const { assumed = [], proofs = [] } = page.trust ?? {};
  const kinds = new Map(assumed.map(({ name, kind }) => [name, kind]));
  const resting = new Map(proofs.map(({ name, restsOn }) => [name, restsOn]));
  const typed = new Map(patterns?.names.map((name, at) => [name, at]));
  const isShown = (text: string | undefined): boolean =>
    text !== undefined && !(withholding && mentionsHidden(text, secrets));

  const describe = (entry: Entry): InventoryName => {
    const { kind, type, summary, isOpaque, deprecation, isPlumbing } = entry;
    const [name, anchor] = [qualifiedName(entry), anchorId(entry.name)];
    const at = isShown(type) ? typed.get(entry.name) : undefined;
    const { shape, mentions } = at === undefined ? noShape : shapeOf(typeAt(patterns!.types, at));
    const restsOn = resting
      .get(entry.name)
      ?.map(({ library, name, printed }) => (mentionsHidden(printed, secrets) ? '(hidden)' : qualify(library, name)));
    return {
      name,
      kind,
      anchor: anchor === name ? undefined : anchor,
      type: isShown(type) ? type : undefined,
      shape,
      mentions: mentions?.filter(isShown),
      statement: type !== undefined || withholding ? undefined : oneLine(codeText(entry.statement)),
      summary: summary.length > 0 && !withholding?.hidesProse ? oneLine(plainInlines(summary)) : undefined,
      opaque: isOpaque || undefined,
      deprecated: deprecation,
      assumed: kinds.get(entry.name),
      restsOn: restsOn && [...new Set(restsOn)],
      plumbing: isPlumbing || undefined,
    };
  };
  const entries = page.entries.filter(
    ({ kind, name }) => !unoffered.has(kind) && (withholding?.isPublic(name) ?? true),
  );
  const hidden = assumed.filter(({ name }) => name === undefined || withholding?.isPublic(name) === false).length;
  const { status } = page;
  return {
    name: page.name,
    page: fileOf(page),
    failed: status.kind === 'failed' || (status.kind === 'unchecked' && status.isBlocked) || undefined,
    hiddenAssumptions: hidden || undefined,
    names: entries.map(describe),
  };
}

const noShape: Pick<InventoryName, 'shape' | 'mentions'> = {};

/** How Coq qualifies a name, and whether it prints an `@`, depends on what else is there. */
function shapeOf(type: ReturnType<typeof typeAt>): Pick<InventoryName, 'shape' | 'mentions'> {
  const qualified = new Set<string>();
  const json = JSON.stringify(type, (key, value: unknown) => {
    if (key !== 'name') return key === 'explicit' ? undefined : value;
    if ((value as string).includes('.')) qualified.add(value as string);
    return lastPart(value as string);
  });
  return { shape: hashOf(json).slice(0, 16), mentions: qualified.size > 0 ? [...qualified] : undefined };
}

/** `libraries` are the JSON of each `InventoryLibrary`, which gets a line. */
export function inventoryJson(title: string, libraries: readonly Uint8Array[]): Uint8Array {
  const head = JSON.stringify({ format: inventoryFormat, version: inventoryVersion, title });
  const between = Buffer.from(',\n');
  return Buffer.concat([
    Buffer.from(`${head.slice(0, -1)},"libraries":[\n`),
    ...libraries.flatMap((library, at) => (at > 0 ? [between, library] : [library])),
    Buffer.from('\n]}\n'),
  ]);
}
