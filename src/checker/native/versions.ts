// Everything that differs between the versions of Coq and Rocq. The facts are from their sources, 8.16 to 9.0.
import { delimiter, join } from 'node:path';
import type { LoadPath } from '../../project/types.js';
import type { Span } from '../../source/source.js';
import type { XmlElement } from './xml.js';

export const supportedVersions = 'Coq 8.16 to 8.20, or Rocq 9.0 to 9.2';

function atLeast(version: string, major: number, minor: number): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split('.').map((part) => parseInt(part, 10));
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}

const isRocq = (version: string): boolean => atLeast(version, 9, 0);

export function supportOf(version: string): 'too old' | 'known' | 'unknown' {
  if (!atLeast(version, 8, 16)) return 'too old';
  return atLeast(version, 9, 3) ? 'unknown' : 'known';
}

/** Before 8.20, coqdep also writes a rule for each `.vio` file. */
export const hasVio = (version: string): boolean => !atLeast(version, 8, 20);

export const productName = (version: string): string => (isRocq(version) ? 'Rocq' : 'Coq');

/** Rocq 9.2.0 calls itself 9.2. */
export const fullVersion = (printed: string): string => (/^\d+\.\d+$/.test(printed) ? `${printed}.0` : printed);

/** Rocq has one program with subcommands; its `coqc` and `coqchk` come only with a compatibility package. */
export const compilers = [
  { name: 'rocq', subcommand: ['compile'] },
  { name: 'coqc', subcommand: [] },
];

export function recheckers(version: string): { name: string; subcommand: string[] }[] {
  const coqchk = { name: 'coqchk', subcommand: [] };
  if (!isRocq(version)) return [coqchk];
  return [{ name: 'rocqchk', subcommand: [] }, coqchk, { name: 'rocq', subcommand: ['check'] }];
}

/** The server lost its `.opt` in 9.0; some packages install it under both names. */
export function serverNames(version: string): string[] {
  return isRocq(version) ? ['coqidetop', 'rocqidetop', 'coqidetop.opt'] : ['coqidetop.opt', 'coqidetop'];
}

/** Early versions, such as 8.16, print no `-time` line for a command that goes back. */
export function mayBeUntimed(sentence: string): boolean {
  return /^((Time|Fail|Succeed)\s+)*(Undo|Restart|Reset|Abort\s+All)\b/.test(sentence);
}

/** The dates by which the IDE protocol names its revisions: in 8.16 and 8.17, in 8.18 and 8.19, and since 8.20. */
export const knownProtocols: readonly string[] = ['20220205', '20230413', '20240517'];

/**
 * The parts of a `<value val="fail">`, with the place in bytes. Up to 8.19 the place is in attributes; since 8.20 it
 * is an optional `<loc>` between the state and the message.
 */
export function failureParts(value: XmlElement): { message: XmlElement | undefined; bytes: Span | undefined } {
  const { loc_s: start, loc_e: end } = value.attributes;
  const bytes = value.children.length > 2 ? optionalLocation(value.children[1]) : byteSpan(start, end);
  return { message: value.children.at(-1), bytes };
}

/** Since 8.18 a `<loc>` also has lines. Since 8.20 it names the file if it lies in one, and not in the sentence. */
export function optionalLocation(option: XmlElement | undefined): Span | undefined {
  const { start, stop, file } = option?.children[0]?.attributes ?? {};
  return file === undefined ? byteSpan(start, stop) : undefined;
}

function byteSpan(start: string | undefined, end: string | undefined): Span | undefined {
  const span = { start: Number(start), end: Number(end) };
  return span.start >= 0 && span.start <= span.end ? span : undefined;
}

/** Where Coq looks for libraries unasked; a later one takes precedence. The folders need not exist. */
export function defaultLoadPaths(version: string, coqlib: string, home: string, env: NodeJS.ProcessEnv): LoadPath[] {
  const listed = (variable: string) => (env[variable] ?? '').split(delimiter).filter(Boolean);
  const plain = (directory: string): LoadPath => ({ flag: 'Q', directory, prefix: '' });
  const shared = [env.XDG_DATA_HOME ?? join(home, '.local', 'share'), ...listed('XDG_DATA_DIRS')];
  const variables = isRocq(version) ? ['ROCQPATH', 'COQPATH'] : ['COQPATH'];
  const userFolders = [
    join(coqlib, 'user-contrib'),
    ...shared.map((folder) => join(folder, 'coq')),
    ...variables.flatMap((variable) => listed(variable).reverse()),
  ];
  const theories = join(coqlib, 'theories');
  if (!isRocq(version)) return [{ flag: 'R', directory: theories, prefix: 'Coq' }, ...userFolders.map(plain)];
  // Stdlib is an ordinary package, but `Require List` still finds it, with a warning, when nothing else matches.
  const stdlib = userFolders.map((folder): LoadPath => ({
    flag: 'R',
    directory: join(folder, 'Stdlib'),
    prefix: 'Stdlib',
  }));
  return [...stdlib, { flag: 'R', directory: theories, prefix: 'Corelib' }, ...userFolders.map(plain)];
}
