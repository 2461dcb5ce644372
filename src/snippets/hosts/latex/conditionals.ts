/** TeX's own, which may be followed by a brace. Those of packages that take arguments, such as `\ifthenelse`, have no `\fi`. */
const primitives =
  /^if(?:|x|cat|num|dim|odd|case|[vhm]mode|inner|void|[hv]box|eof|true|false|defined|csname|fontchar)$/;

/** Follows `\iffalse` and the switches of `\newif`. Of any other conditional, both branches count as read. */
export class Conditionals {
  /** By their names with the `if`. Undefined for one whose value cannot be told. */
  readonly #switches = new Map<string, boolean | undefined>();
  /** Those that a macro sets, at a time that cannot be told. */
  readonly #volatile = new Set<string>();
  /** For each open conditional, whether the branch that is being read is known to be taken. */
  readonly #open: boolean[] = [];

  get isCertain(): boolean {
    return this.#open.every(Boolean);
  }

  /** Notes the switches that the body of a definition sets. */
  noteDefinition(body: string): void {
    for (const [, name] of body.matchAll(/\\([a-zA-Z@]+)(?:true|false)(?![a-zA-Z@])/g)) this.#volatile.add(`if${name}`);
  }

  /** For when TeX reads something that is not read here. */
  forgetSwitches(): void {
    for (const name of this.#switches.keys()) this.#switches.set(name, undefined);
  }

  /**
   * Obeys the command `name`, which ends at `at`. Gives where reading goes on, or -1 if a skipped branch never ends.
   * What stands in braces may be an argument that is never run.
   */
  read(name: string, text: string, at: number, isInBraces: boolean): number {
    const [, setting, value] = /^(.+)(true|false)$/.exec(name) ?? [];
    if (name === 'newif' || name === 'let') return this.#define(name, text, at, this.isCertain && !isInBraces);
    if (this.#switches.has(`if${setting}`))
      this.#switches.set(`if${setting}`, this.isCertain && !isInBraces ? value === 'true' : undefined);
    else if (name === 'fi') this.#open.pop();
    else if (name === 'else' && this.#open.at(-1)) {
      this.#open.pop();
      return this.#skip(text, at, false);
    } else if (this.#isConditional(name, text, at)) {
      const holds = this.#valueOf(name, text, at);
      if (holds === false) return this.#skip(text, at, true);
      this.#open.push(holds === true);
    }
    return at;
  }

  #define(command: string, text: string, at: number, isCertain: boolean): number {
    const operands = command === 'let' ? /\s*\\([a-zA-Z@]+)\s*=?\s*\\([a-zA-Z@]+)/y : /\s*\\([a-zA-Z@]+)/y;
    operands.lastIndex = at;
    const [whole, name = '', meaning = 'iffalse'] = operands.exec(text) ?? [''];
    if (name.startsWith('if') && meaning.startsWith('if'))
      this.#switches.set(name, isCertain ? this.#valueOf(meaning, '', 0) : undefined);
    return at + whole.length;
  }

  #valueOf(name: string, text: string, at: number): boolean | undefined {
    if (name === 'iftrue' || name === 'iffalse') return name === 'iftrue';
    if (name === 'if' && /^ ?0\s/.test(text.slice(at, at + 3))) return false;
    return this.#volatile.has(name) ? undefined : this.#switches.get(name);
  }

  #isConditional(name: string, text: string, at: number): boolean {
    if (primitives.test(name) || this.#switches.has(name)) return true;
    return /^if(?!f$|(?:un)?def|cs)/.test(name) && !/^\s*\{/.test(text.slice(at, at + 20));
  }

  #skip(text: string, from: number, stopsAtElse: boolean): number {
    const mark = /%.*|\\([a-zA-Z@]+|[^])/g;
    mark.lastIndex = from;
    for (let depth = 0, match; (match = mark.exec(text));) {
      const name = match[1] ?? '';
      if (name === 'else' && depth === 0 && stopsAtElse) this.#open.push(true);
      else if (name !== 'fi' || depth-- > 0) {
        if (this.#isConditional(name, text, mark.lastIndex)) depth++;
        continue;
      }
      return mark.lastIndex;
    }
    return -1;
  }
}
