import { parseExpression, type Expression } from './expression.js';

/** A term without the names of its variables: two that differ only in those are equal as JSON. */
export type Term =
  /** `explicit` says that it is printed with `@`, and so has implicit arguments. */
  | { kind: 'global'; name: string; explicit: boolean }
  /** `level` counts the binders outside the variable's own, so it is the same wherever the variable stands. */
  | { kind: 'variable'; level: number }
  /** The head is never an application. */
  | { kind: 'application'; head: Term; args: Term[] }
  | { kind: 'forall' | 'fun'; type: Term; body: Term }
  /** A sort, a literal, a `cast`, `let`, `fix` or `match`, or text that could not be read. */
  | { kind: 'other'; label: string; subterms: Term[] };

/** Reads a term that Coq printed under `Set Printing All`. It never throws, and the result is of limited depth. */
export const parseTerm = (text: string): Term => withoutNames(parseExpression(text), []);

function withoutNames(expression: Expression, bound: readonly string[]): Term {
  const convert = (part: Expression) => withoutNames(part, bound);
  switch (expression.kind) {
    case 'name': {
      const { name, explicit } = expression;
      const level = bound.lastIndexOf(name);
      return level < 0 ? { kind: 'global', name, explicit } : { kind: 'variable', level };
    }
    case 'application':
      return { kind: 'application', head: convert(expression.head), args: expression.args.map(convert) };
    case 'forall':
    case 'fun': {
      const { kind, name, type, body } = expression;
      return { kind, type: convert(type), body: withoutNames(body, [...bound, name]) };
    }
    case 'scope':
      return withoutNames(expression.body, [...bound, ...expression.names]);
    case 'repeat':
      return { kind: 'other', label: '..', subterms: [convert(expression.body)] };
    case 'other':
      return { kind: 'other', label: expression.label, subterms: expression.subterms.map(convert) };
  }
}
