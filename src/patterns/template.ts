// Puts patterns for the variables in the right-hand side of a notation or an abbreviation.
import { parseExpression, type Expression } from './expression.js';
import type { Piece } from './shape.js';
import type { Pattern } from './types.js';

/** What stands for a variable. If that is a binder, it may have a type. */
export interface Value {
  pattern: Pattern;
  type?: Pattern;
}

export interface Template {
  body: Expression;
  /** The variables that the body binds. */
  binders: Set<string>;
  loop?: Loop;
}

/** `step` is repeated for each member of a list, which `variable` stands for. Innermost comes `base`. */
interface Loop {
  step: Expression;
  variable: string;
  base: Expression;
  list: string;
}

export const hole: Pattern = { kind: 'hole' };
export const either = (choices: Pattern[]): Pattern =>
  choices.length === 1 ? choices[0]! : { kind: 'either', choices };

export function applied(head: Pattern, args: Pattern[]): Pattern {
  if (args.length === 0) return head;
  if (head.kind === 'global') return { ...head, args: [...head.args, ...args] };
  // Only one level, since choices share their parts and copying all would be exponential.
  if (head.kind === 'either' && head.choices.some(({ kind }) => kind === 'global')) {
    return either(head.choices.map((choice) => (choice.kind === 'global' ? applied : curried)(choice, args)));
  }
  return curried(head, args);
}

const curried = (first: Pattern, args: Pattern[]): Pattern =>
  args.reduce((head, arg) => ({ kind: 'apply', head, arg }), first);

function partsOf(expression: Expression): Expression[] {
  if (expression.kind === 'name') return [];
  if (expression.kind === 'application') return [expression.head, ...expression.args];
  if (expression.kind === 'other') return expression.subterms;
  return 'type' in expression ? [expression.type, expression.body] : [expression.body];
}

const allParts = (expression: Expression): Expression[] => [expression, ...partsOf(expression).flatMap(allParts)];
const nameOf = (expression: Expression): string => ('name' in expression ? expression.name : '');

export function templateOf(text: string, pieces: readonly Piece[] = []): Template {
  const body = parseExpression(text);
  const parts = allParts(body);
  const binders = parts.flatMap((part) => (part.kind === 'scope' ? part.names : 'type' in part ? [part.name] : []));
  const list = pieces.find((piece) => piece.kind === 'list');
  return { body, binders: new Set(binders), loop: list && findLoop(parts, [list.name, list.last]) };
}

/** In `cons x .. (cons y nil) ..`, the step is the part that looks like what stands between the dots. */
function findLoop(parts: Expression[], ends: string[]): Loop | undefined {
  const repeat = parts.find((part) => part.kind === 'repeat');
  if (repeat?.kind !== 'repeat') return undefined;
  for (const step of parts) {
    let base: Expression | undefined;
    let variable: string | undefined;
    const isAlike = (outer: Expression, inner: Expression): boolean => {
      if (outer === repeat) return Boolean((base = inner));
      if (nameOf(outer) !== nameOf(inner)) {
        if (!ends.includes(nameOf(outer)) || !ends.includes(nameOf(inner))) return false;
        variable = nameOf(outer);
      }
      const [outers, inners] = [partsOf(outer), partsOf(inner)];
      return (
        outer.kind === inner.kind &&
        outers.length === inners.length &&
        outers.every((part, at) => isAlike(part, inners[at]!))
      );
    };
    if (isAlike(step, repeat.body) && base && variable) return { step, variable, base, list: ends[0]! };
  }
  return undefined;
}

export function instantiate({ body, loop }: Template, operands: ReadonlyMap<string, Value[]>): Pattern {
  type Values = ReadonlyMap<string, Value>;
  const binding = (values: Values, names: string[]): Values =>
    new Map([...names.map((name): [string, Value] => [name, { pattern: hole }]), ...values]);

  function unroll({ step, variable, base, list }: Loop, values: Values): Pattern {
    const members = [...(operands.get(list) ?? [])];
    if (variable === list) members.reverse();
    return members.reduce(
      (inner, member) => fill(step, new Map([...values, [variable, member]]), inner),
      fill(base, values),
    );
  }

  /** Within a step of the loop, `inner` stands for the dots. */
  function fill(expression: Expression, values: Values, inner?: Pattern): Pattern {
    if (expression === loop?.step && !inner) return unroll(loop, values);
    const fillPart = (part: Expression) => fill(part, values, inner);
    switch (expression.kind) {
      case 'name':
        return values.get(expression.name)?.pattern ?? { ...expression, kind: 'global', args: [] };
      case 'application':
        return applied(fillPart(expression.head), expression.args.map(fillPart));
      case 'forall':
      case 'fun': {
        const { kind, name } = expression;
        const type = values.get(name)?.type ?? fillPart(expression.type);
        return { kind, type, body: fill(expression.body, binding(values, [name]), inner) };
      }
      case 'scope':
        return fill(expression.body, binding(values, expression.names), inner);
      case 'repeat':
        return inner ?? hole;
      case 'other':
        if (expression.label === 'cast') return fillPart(expression.subterms[0]!);
        return expression.label === '_' ? hole : { ...expression, subterms: expression.subterms.map(fillPart) };
    }
  }

  // Coq prints `@f` for a notation for `f` too, which keeps the implicit arguments of `f`.
  if (body.kind === 'name' && body.explicit) {
    return either([true, false].map((explicit) => ({ kind: 'global', name: body.name, explicit, args: [] })));
  }
  return fill(body, new Map([...operands].map(([name, members]) => [name, members[0]!])));
}
