// Names with periods in them, such as `Lib.Stack.push`.

/** Either part may be empty. */
export const qualify = (path: string, name: string): string => (path && name ? `${path}.${name}` : path || name);

/** It runs for every name of a project. Most have no period, and `lastIndexOf` is slow to say so. */
export const lastPart = (name: string): string => (name.includes('.') ? name.slice(name.lastIndexOf('.') + 1) : name);

/** All but the last part; empty if there is only one. */
export const qualifierOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('.')));

/** `A`, `A.B` and `A.B.C` for `A.B.C`. */
export function prefixesOf(name: string): string[] {
  return name.split('.').map((_, last, parts) => parts.slice(0, last + 1).join('.'));
}
