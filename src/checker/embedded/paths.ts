// The places in the file system that the embedded Coq sees.
import { resolve, sep } from 'node:path';

export const installedFolder = '/embedded-coq';
/** Where Coq runs. */
export const workFolder = '/embedded-work';
const hostRoot = '/embedded-host';

/** Where a real folder appears, if it is on the load path. */
export function innerPath(folder: string): string {
  return [hostRoot, ...resolve(folder).split(sep).filter(Boolean)].join('/');
}

/** For a path from the root. */
export function isHostPath(path: string): boolean {
  return `/${path}/`.startsWith(`${hostRoot}/`);
}

/** Puts the real paths back into one of Coq's messages. */
export function withRealPaths(text: string): string {
  return text.replaceAll(`${hostRoot}/`, sep === '/' ? '/' : '');
}
