// Reads what Coq prints under `Set Printing All`: a type, or the right-hand side of a notation.

/** A term as it is printed, with the names of its variables. */
export type Expression =
  | { kind: 'name'; name: string; explicit: boolean }
  | { kind: 'application'; head: Expression; args: Expression[] }
  | { kind: 'forall' | 'fun'; name: string; type: Expression; body: Expression }
  /** A part of a `match`, `let` or `fix` in which the names are bound. */
  | { kind: 'scope'; names: string[]; body: Expression }
  /** `.. body ..`, in a recursive notation. */
  | { kind: 'repeat'; body: Expression }
  | { kind: 'other'; label: string; subterms: Expression[] };

interface Binder {
  name: string;
  type: Expression;
}

const identifier = "[\\p{L}_][\\p{L}\\p{N}\\p{M}_']*";
/** The source of a regular expression, with the flag `u`, for a name that may be qualified. */
export const nameSource = `${identifier}(?:\\.${identifier})*`;
const wholeName = new RegExp(`^${nameSource}$`, 'u');
export const isName = (text: string): boolean => wholeName.test(text);
export const anyName = new RegExp(nameSource, 'gu');
export const namesIn = (text: string): string[] => text.match(anyName) ?? [];

const token = new RegExp(
  `${nameSource}|@\\{[^}]*\\}|%\\w+|"[^"]*"|-?\\d[\\w.]*(?:[+-]\\d+)?|\\?\\w+|\\.{2,3}|\\.\\(|:=|=>|<{1,2}:|:>|\\[\\||\\|\\]|\\S`,
  'gu',
);
const sorts = new Set(['Prop', 'SProp', 'Set', 'Type']);
const keywords = new Set('forall fun let fix cofix match as in return with end for if then else'.split(' '));
const closers: Record<string, string | undefined> = { '(': ')', '{': '}', '[': ']' };
const maxDepth = 400;

const other = (label: string, ...subterms: Expression[]): Expression => ({ kind: 'other', label, subterms });
const scope = (names: string[], body: Expression): Expression => ({ kind: 'scope', names, body });
const hole = other('_');

/** Never throws. What cannot be read, or lies too deep, becomes an `other` whose label is its text. */
export function parseExpression(text: string): Expression {
  // Universe instances and scope keys say nothing that a pattern can ask for.
  const tokens = (text.match(token) ?? []).filter((each) => !each.startsWith('@{') && !each.startsWith('%'));
  try {
    return new Reader(tokens).whole();
  } catch {
    return other(tokens.join(' '));
  }
}

function applied(head: Expression, args: Expression[]): Expression {
  if (args.length === 0) return head;
  return head.kind === 'application' ? { ...head, args: head.args.concat(args) } : { kind: 'application', head, args };
}

const abstracted = (kind: 'forall' | 'fun', binders: Binder[], inner: Expression): Expression =>
  binders.reduceRight<Expression>((body, binder) => ({ kind, ...binder, body }), inner);

class Reader {
  private at = 0;
  private depth = 0;
  private openRepeats = 0;

  constructor(private readonly tokens: string[]) {}

  whole(): Expression {
    const expression = this.term();
    this.expect('');
    return expression;
  }

  private peek(): string {
    return this.tokens[this.at] ?? '';
  }

  private take(): string {
    if (this.at >= this.tokens.length) throw new SyntaxError('The term ends early.');
    return this.tokens[this.at++]!;
  }

  private accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw new SyntaxError(`Expected ${text}`);
  }

  private atName(): boolean {
    return isName(this.peek()) && !keywords.has(this.peek());
  }

  /** `levels` is how much deeper the term lies than the one that is being read. */
  private term(levels = 1): Expression {
    if (levels > maxDepth) throw new SyntaxError('Too many binders.');
    if (this.depth > maxDepth) return this.restOfGroup();
    this.depth += levels;
    let term = this.uncast();
    if ([':', '<:', '<<:', ':>'].some((cast) => this.accept(cast))) term = other('cast', term, this.term());
    this.depth -= levels;
    return term;
  }

  private restOfGroup(): Expression {
    const start = this.at;
    for (let open = 0; this.peek() !== '' && (open > 0 || this.peek() !== ')'); this.at++) {
      open += this.peek().endsWith('(') ? 1 : this.peek() === ')' ? -1 : 0;
    }
    return other(this.tokens.slice(start, this.at).join(' '));
  }

  private uncast(): Expression {
    if (this.accept('forall')) return this.abstraction('forall', ',');
    if (this.accept('fun')) return this.abstraction('fun', '=>');
    if (this.accept('let')) return this.letIn();
    if (this.accept('fix') || this.accept('cofix')) return this.fixpoint().term;
    if (this.accept('if')) return this.conditional();
    const head = this.argument();
    if (!head) throw new SyntaxError('Expected a term.');
    const args: Expression[] = [];
    for (let arg = this.argument(); arg; arg = this.argument()) args.push(arg);
    return applied(head, args);
  }

  private argument(): Expression | undefined {
    let term = this.atom();
    for (let count = 0; term && count < maxDepth && this.accept('.('); count++) {
      term = applied(this.termUpTo(')'), [term]);
    }
    return term;
  }

  private atom(): Expression | undefined {
    if (this.accept('(')) return this.termUpTo(')');
    if (this.accept('@')) return { kind: 'name', name: this.take(), explicit: true };
    if (this.accept('match')) return this.match();
    if (this.accept('[|')) return this.array();
    if (this.openRepeats === 0 && this.accept('..')) {
      this.openRepeats++;
      const body = this.termUpTo('..');
      this.openRepeats--;
      return { kind: 'repeat', body };
    }
    if (sorts.has(this.peek()) || /^(_$|-?\d|"|\?|\.{3})/.test(this.peek())) return other(this.take());
    return this.atName() ? { kind: 'name', name: this.take(), explicit: false } : undefined;
  }

  private termUpTo(closer: string): Expression {
    const term = this.term();
    this.expect(closer);
    return term;
  }

  private abstraction(kind: 'forall' | 'fun', separator: string): Expression {
    const binders = this.binders();
    this.expect(separator);
    return abstracted(kind, binders, this.term(binders.length || 1));
  }

  private names(): string[] {
    const names: string[] = [];
    while (this.atName()) names.push(this.take());
    return names;
  }

  private typedNames(): Binder[] {
    const names = this.names();
    const type = names.length > 0 && this.accept(':') ? this.term() : hole;
    return names.map((name) => ({ name, type }));
  }

  /** `x y : T`, or groups such as `(x : T) {y : U}`. */
  private binders(): Binder[] {
    const binders = this.typedNames();
    for (let closer = closers[this.peek()]; closer; closer = closers[this.peek()]) {
      this.at++;
      const isAnnotation = this.accept('struct');
      const group = this.typedNames();
      if (this.accept(':=')) this.term();
      this.expect(closer);
      if (!isAnnotation) binders.push(...group);
      binders.push(...this.names().map((name) => ({ name, type: hole })));
    }
    return binders;
  }

  private letIn(): Expression {
    if (this.accept('fix') || this.accept('cofix')) {
      const { names, term } = this.fixpoint();
      this.expect('in');
      return other('let', hole, term, scope(names, this.term()));
    }
    const name = this.take();
    const binders = this.peek() === ':' ? [] : this.binders();
    const type = abstracted('forall', binders, this.accept(':') ? this.term(binders.length + 1) : hole);
    this.expect(':=');
    const value = abstracted('fun', binders, this.term(binders.length + 1));
    this.expect('in');
    return other('let', type, value, scope([name], this.term()));
  }

  private fixpoint(): { names: string[]; term: Expression } {
    const names: string[] = [];
    const parts: Expression[] = [];
    do {
      names.push(this.take());
      const binders = this.binders();
      parts.push(abstracted('forall', binders, this.accept(':') ? this.term(binders.length + 1) : hole));
      this.expect(':=');
      parts.push(scope(names, abstracted('fun', binders, this.term(binders.length + 1))));
    } while (this.accept('with'));
    const chosen = this.accept('for') ? names.indexOf(this.take()) : 0;
    return { names, term: other(`fix ${chosen}`, ...parts) };
  }

  private conditional(): Expression {
    return other('match true false', this.termUpTo('then'), hole, this.termUpTo('else'), this.term());
  }

  /** Its subterms are what is matched, the return type and the branches. Its label names the constructors. */
  private match(): Expression {
    const parts: Expression[] = [];
    const inReturn: string[] = [];
    do {
      parts.push(this.term());
      inReturn.push(this.accept('as') ? this.take() : '_');
      if (this.accept('in')) inReturn.push(...this.casePattern().variables);
    } while (this.accept(','));
    parts.push(scope(inReturn, this.accept('return') ? this.term() : hole));
    this.expect('with');
    const label = ['match'];
    while (this.accept('|')) {
      const { constructors, variables } = this.casePattern();
      label.push(...constructors);
      this.expect('=>');
      parts.push(scope(variables, this.term()));
    }
    this.expect('end');
    return other(label.join(' '), ...parts);
  }

  private casePattern(): { constructors: string[]; variables: string[] } {
    const constructors: string[] = [];
    const variables: string[] = [];
    let isHead = true;
    while (!['=>', 'return', 'with'].includes(this.peek())) {
      const text = this.take();
      if (isName(text) && text !== 'as') (isHead ? constructors : variables).push(text);
      isHead = ['(', '@', '|', ','].includes(text);
    }
    return { constructors, variables };
  }

  private array(): Expression {
    const parts: Expression[] = [];
    while (!this.accept('|]')) if (!this.accept(';') && !this.accept('|')) parts.push(this.term());
    return other('array', ...parts);
  }
}
