// As much of make's and the shell's syntax as it takes to see which arguments a build gives to Coq.
import type { Location } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
import type { Source } from '../source/source.js';

export interface Assignment {
  name: string;
  operator: string;
  value: string;
  location(): Location;
}

export type Statement =
  /** One with `targets` holds only while those are made. */
  | ({ kind: 'assignment'; targets?: string } & Assignment)
  | { kind: 'rule'; targets: string }
  | { kind: 'recipe'; text: string }
  | { kind: 'include'; files: string }
  /** `else ifeq …` is an `else` with a test. */
  | { kind: 'if' | 'else'; test: string }
  | { kind: 'endif' };

/** The statements of a makefile. A `define` block, and any line that is not understood, gives none. */
export function parseMakefile(source: Source): Statement[] {
  const statements: Statement[] = [];
  let isInRule = false;
  let isInDefine = false;
  for (const match of source.text.matchAll(/(?:[^\n\\]+|\\[^]?)+/g)) {
    const line = match[0].replace(/\\\n/g, ' ');
    const location = (): Location => locate(source, { start: match.index, end: match.index + match[0].length });
    if (isInDefine || /^ *(?:(?:export|override) +)*define\s/.test(line)) isInDefine = !/^\s*endef\b/.test(line);
    else if (isInRule && line.startsWith('\t')) statements.push({ kind: 'recipe', text: line });
    else {
      const text = line.replace(/(?<!\\)#.*/, '').replaceAll('\\#', '#');
      for (const statement of parseLine(text.trim(), location)) {
        statements.push(statement);
        if (statement.kind === 'rule' || statement.kind === 'assignment') isInRule = statement.kind === 'rule';
      }
    }
  }
  return statements;
}

function parseLine(line: string, location: () => Location): Statement[] {
  const assignment = parseAssignment(line, location);
  if (assignment) return [{ kind: 'assignment', ...assignment }];
  if (/^ifn?(?:eq|def)\b/.test(line)) return [{ kind: 'if', test: line }];
  if (/^else\b/.test(line)) return [{ kind: 'else', test: line.slice('else'.length).trim() }];
  if (/^endif\b/.test(line)) return [{ kind: 'endif' }];
  if (/^[-s]?include\s/.test(line)) return [{ kind: 'include', files: line.replace(/^\S+/, '') }];
  // A colon within a reference, as in `$(FILES:.v=.vo)`, does not end the targets.
  const colon = line.replace(/\$\([^()]*\)/g, (reference) => '_'.repeat(reference.length)).indexOf(':');
  if (colon < 0) return [];
  const targets = line.slice(0, colon);
  const rest = line.slice(colon).replace(/^:+/, '');
  const specific = parseAssignment(rest.trim(), location);
  if (specific) return [{ kind: 'assignment', targets, ...specific }];
  const recipe = /;(.*)/.exec(rest)?.[1];
  return [{ kind: 'rule', targets }, ...(recipe ? [{ kind: 'recipe' as const, text: recipe }] : [])];
}

function parseAssignment(line: string, location: () => Location): Assignment | undefined {
  const match = /^(?:(?:export|override)\s+)*([\w.-]+)\s*(::?=|[?+!]?=)\s*(.*)/.exec(line);
  return match ? { name: match[1]!, operator: match[2]!, value: match[3]!, location } : undefined;
}

/** The words that the shell makes of a command, without their quotes. */
export function shellWords(command: string): string[] {
  const piece = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/g;
  return (command.match(/(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|\S)+/g) ?? []).map((word) =>
    word.replace(
      piece,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped!,
    ),
  );
}
