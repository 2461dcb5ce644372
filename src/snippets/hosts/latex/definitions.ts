import { argumentAt, argumentsAt, skipBlanks, withoutComments, type Argument } from './arguments.js';

/** A macro or an environment of the author's. */
export interface Definition {
  /** Such as `newcommand`. */
  definer: string;
  /** A macro's has no backslash. */
  name: string;
  isEnvironment: boolean;
  /** Its arguments, as `argumentsAt` takes them. */
  shape: string;
  /** What stands for the optional argument. */
  usual: string;
  /** An environment has two. */
  bodies: Argument[];
  after: number;
}

const definers = {
  macro:
    /^(?:(?:new|renew|provide)(?:command|robustcmd)|DeclareRobustCommand|(?:New|Renew|Provide|Declare)DocumentCommand)$/,
  environment: /^(?:(?:re|lst)?newenvironment|(?:New|Renew)Environ|(?:New|Renew|Provide|Declare)DocumentEnvironment)$/,
};

/** The definition that the command `definer`, which ends at `from`, makes. */
export function definitionAt(text: string, definer: string, from: number): Definition | undefined {
  const isEnvironment = definers.environment.test(definer);
  const isPrimitive = /^[gex]?def$/.test(definer);
  if (!isEnvironment && !isPrimitive && !definers.macro.test(definer)) return undefined;
  const naming = isPrimitive
    ? /\\([a-zA-Z@]+|.)([^{}%\n]{0,80})/y
    : /\*?\s*(?:\{\s*\\?([^{}]{1,80}?)\s*\}|\\([a-zA-Z@]+))/y;
  naming.lastIndex = skipBlanks(text, from);
  const [, first, second = ''] = naming.exec(text) ?? [];
  const name = first ?? second;
  if (!name) return undefined;

  const isSpecified = definer.includes('Document');
  const { values, after } = argumentsAt(text, naming.lastIndex, isPrimitive ? '' : isSpecified ? 'm' : 'oo');
  const [count, usual] = values;
  const arity = isPrimitive ? second.split('#').length - 1 : Math.min(Number(count?.text) || 0, 9);
  const shape = isSpecified
    ? (count?.text ?? '').replace(/\{[^{}]*\}|[^mOo]/g, '').toLowerCase()
    : (usual ? 'o' : '').padEnd(arity, 'm');
  const body = argumentAt(text, after);
  const ending = body && isEnvironment && !definer.endsWith('Environ') ? argumentAt(text, body.after) : undefined;
  if (!body) return undefined;
  return {
    definer,
    name,
    isEnvironment,
    shape,
    usual: usual?.text ?? '',
    bodies: ending ? [body, ending] : [body],
    after: (ending ?? body).after,
  };
}

export const bodyOf = ({ bodies }: Definition): string => withoutComments(bodies[0]!.text).trim();

/** Puts in the bodies of the macros that take no argument. */
export function expand(latex: string, macros: ReadonlyMap<string, Definition>, depth = 4): string {
  return latex.replace(/\\([a-zA-Z@]+)(?:\{\}|\s*)/g, (whole, name: string) => {
    const macro = macros.get(name);
    return macro?.shape === '' && depth > 0 && macro.bodies[0]!.text.length < 2000
      ? expand(bodyOf(macro), macros, depth - 1)
      : whole;
  });
}
