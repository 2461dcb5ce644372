import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { createNativeChecker } from './native/index.js';
import { findInstallation } from './native/installation.js';
import { productName, supportOf, supportedVersions } from './native/versions.js';
import type { Checker } from './types.js';

export type CheckerChoice = 'auto' | 'native' | 'embedded';

export interface Selection {
  checker: Checker;
  diagnostics: Diagnostic[];
}

/** `auto` is native Coq if a usable one is found, and else the embedded one. `coqbin` is the only folder to look in. */
export async function selectChecker(choice: CheckerChoice, { coqbin }: { coqbin?: string } = {}): Promise<Selection> {
  if (choice === 'embedded') return { checker: await embeddedChecker(), diagnostics: [] };
  const diagnostics: Diagnostic[] = [];
  const warn = (message: string) => diagnostics.push({ severity: 'warning', message });
  try {
    const checker = await nativeChecker(coqbin, warn);
    if (checker) return { checker, diagnostics };
  } catch (error) {
    if (choice === 'native' || coqbin !== undefined || !(error instanceof InputError)) throw error;
    warn(`${error.message} The embedded checker is used instead.`);
  }
  if (choice === 'auto' && coqbin === undefined) return { checker: await embeddedChecker(), diagnostics };
  throw new InputError(
    coqbin === undefined
      ? `There is no rocq or coqc on PATH or under COQBIN. Install ${supportedVersions}, or use --checker embedded.`
      : `There is no rocq or coqc in ${coqbin}. Set coqbin to the folder that holds one, or leave it out.`,
  );
}

/** Such as "Coq 8.17.1 (embedded)" or "Rocq 9.0.0". */
export function describeChecker({ kind, version }: Pick<Checker, 'kind' | 'version'>): string {
  return `${productName(version)} ${version}${kind === 'embedded' ? ' (embedded)' : ''}`;
}

async function nativeChecker(coqbin: string | undefined, warn: (text: string) => void): Promise<Checker | undefined> {
  const installation = await findInstallation(coqbin, warn);
  if (!installation) return undefined;
  const { program, version } = installation;
  const found = `${program} is ${describeChecker({ kind: 'native', version })}`;
  const support = supportOf(version);
  if (support === 'too old') throw new InputError(`${found}, which is too old. Install ${supportedVersions}.`);
  if (support === 'unknown') warn(`${found}, newer than those that tsqdoc knows (${supportedVersions}). It is tried.`);
  return createNativeChecker(installation);
}

async function embeddedChecker(): Promise<Checker> {
  return (await import('./embedded/index.js')).createEmbeddedChecker();
}
