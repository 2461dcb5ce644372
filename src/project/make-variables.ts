// Follows the variables of makefiles as a plain `make` would, and runs nothing.
import { resolve } from 'node:path';
import { orUndefined } from '../source/read.js';
import { readSource } from '../source/source.js';
import { isFile, relativePath } from './folders.js';
import { parseMakefile, shellWords, type Assignment, type Statement } from './make-syntax.js';

/** Stands in a value for what only a run of make could tell, such as the result of `$(shell …)`. */
export const unknown = '\u{f8ff}';

/** Variables may refer to one another in a circle, or double at each step. */
const expansionLimit = 20_000;
const depthLimit = 40;

interface Variable {
  value: string;
  /** Set with `:=`, and so expanded already. */
  isSimple: boolean;
  /** The variables that went into it then. */
  sources?: string[];
}

/** Whether the lines under a condition count; undefined where that cannot be told. */
type Truth = boolean | undefined;

export class MakeVariables {
  /** Every assignment that was followed, in order. */
  readonly followed: Assignment[] = [];
  /** Those that were not, because they hold for some targets only or under a condition that cannot be decided. */
  readonly skipped: Assignment[] = [];
  /** The commands of the rules, not expanded. */
  readonly recipes: { targets: string; text: string }[] = [];
  /** The variables that went into the last expansion. */
  readonly used = new Set<string>();
  private readonly variables = new Map<string, Variable>();
  private readonly filesRead = new Set<string>();
  private steps = 0;
  private unset = unknown;

  /** make runs in `folder`. Messages show paths from `root`. */
  constructor(
    private readonly folder: string,
    private readonly root = folder,
  ) {
    // Relative, so that a space in the folder's path splits no word.
    for (const name of ['CURDIR', 'PWD']) this.set(name, ':=', '.');
  }

  set(name: string, operator: string, value: string): void {
    const old = this.variables.get(name);
    if (operator === '?=' && old) return;
    const isSimple = operator === '+=' ? (old?.isSimple ?? false) : operator.startsWith(':');
    const added = operator === '!=' ? unknown : isSimple ? this.expand(value) : value;
    const kept = operator === '+=' ? old : undefined;
    const sources = isSimple ? [...new Set([...(kept?.sources ?? []), ...this.used])] : [];
    this.variables.set(name, { value: kept ? `${kept.value} ${added}` : added, isSimple, sources });
  }

  assign(assignment: Assignment): void {
    this.followed.push(assignment);
    this.set(assignment.name, assignment.operator, assignment.value);
  }

  /** Reads a makefile and those that it includes. One that is absent or unreadable counts as empty. */
  read(name: string): void {
    const file = resolve(this.folder, name);
    if (this.filesRead.has(file) || !isFile(file)) return;
    this.filesRead.add(file);
    this.run(orUndefined(() => parseMakefile(readSource(file, relativePath(this.root, file)))) ?? []);
  }

  /** `unset` is the value of a variable that no makefile sets, though the environment may. */
  expand(text: string, unset = unknown): string {
    this.unset = unset;
    this.steps = 0;
    this.used.clear();
    return this.expandAt(text, 0);
  }

  private run(statements: readonly Statement[]): void {
    // For each open conditional: whether its present branch counts, and whether an earlier or this one does.
    const open: { counts: Truth; isTaken: Truth }[] = [];
    let targets = '';
    for (const statement of statements) {
      if (statement.kind === 'endif') open.pop();
      else if ('test' in statement) {
        const before = statement.kind === 'else' ? open.pop()?.isTaken : false;
        const holds = statement.test === '' || this.decide(statement.test);
        const counts = before === true || holds === false ? false : before === false ? holds : undefined;
        open.push({ counts, isTaken: before === false ? holds : before });
      } else if (!open.some(({ counts }) => counts === false)) {
        const isCertain = open.every(({ counts }) => counts);
        if (statement.kind === 'rule') targets = statement.targets;
        else if (statement.kind === 'assignment') {
          if (isCertain && statement.targets === undefined) this.assign(statement);
          else this.skipped.push(statement);
        } else if (statement.kind === 'recipe') this.recipes.push({ targets, text: statement.text });
        else if (isCertain) for (const file of shellWords(this.expand(statement.files))) this.read(file);
      }
    }
  }

  private decide(test: string): Truth {
    const [, negated, kind, operands = ''] = /^if(n?)(eq|def)\s*(.*)/.exec(test) ?? [];
    const sides =
      kind === 'def'
        ? [`$(${operands})`, '']
        : operands.startsWith('(')
          ? splitArguments(operands.slice(1, -1))
          : shellWords(operands);
    const [left, right] = sides.map((side) => this.expand(side, '').trim());
    if (right === undefined || (left + right).includes(unknown)) return undefined;
    const holds = kind === 'def' ? left !== '' : left === right;
    return negated ? !holds : holds;
  }

  private expandAt(text: string, depth: number): string {
    if (depth > depthLimit) return unknown;
    let result = '';
    let at = 0;
    for (let dollar; (dollar = text.indexOf('$', at)) >= 0;) {
      if (++this.steps > expansionLimit || result.length > expansionLimit * 100) return unknown;
      result += text.slice(at, dollar);
      const next = text[dollar + 1];
      const isBracketed = next === '(' || next === '{';
      at = isBracketed ? closingBracket(text, dollar + 1) + 1 : dollar + 2;
      if (isBracketed) result += this.reference(text.slice(dollar + 2, at - 1), depth + 1);
      else result += next === '$' ? '$' : this.variables.has(next ?? '') ? this.reference(next!, depth + 1) : unknown;
    }
    return result + text.slice(at);
  }

  /** The value of `$(inner)`. */
  private reference(inner: string, depth: number): string {
    const [, call, rest = ''] = /^([a-z-]+)\s+(.*)/.exec(inner) ?? [];
    if (call === 'strip') return this.expandAt(rest, depth).trim();
    if (call === 'foreach') return this.forEach(splitArguments(rest), depth);
    if (inner === 'shell pwd') return '.';
    const name = call === undefined ? this.expandAt(inner, depth) : '';
    if (!/^[\w.-]+$/.test(name)) return unknown;
    const variable = this.variables.get(name);
    for (const used of [name, ...(variable?.sources ?? [])]) this.used.add(used);
    if (!variable) return this.skipped.some((skipped) => skipped.name === name) ? unknown : this.unset;
    return variable.isSimple ? variable.value : this.expandAt(variable.value, depth);
  }

  private forEach([variable = '', list = '', ...body]: readonly string[], depth: number): string {
    const name = variable.trim();
    const outer = this.variables.get(name);
    const results = (this.expandAt(list, depth).match(/\S+/g) ?? []).map((value) => {
      this.variables.set(name, { value, isSimple: true });
      return ++this.steps > expansionLimit ? unknown : this.expandAt(body.join(','), depth);
    });
    if (outer) this.variables.set(name, outer);
    else this.variables.delete(name);
    return results.join(' ');
  }
}

/** The end of the text, if the bracket at `start` is never closed. */
function closingBracket(text: string, start: number): number {
  const [opening, closing] = text[start] === '(' ? '()' : '{}';
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === opening) depth++;
    else if (text[at] === closing && --depth === 0) return at;
  }
  return text.length;
}

/** Splits at the commas that no bracket encloses. */
function splitArguments(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '(' || text[at] === '{') at = closingBracket(text, at);
    else if (text[at] === ',') {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}
