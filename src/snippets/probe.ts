import { readLocated } from '../answers/locate.js';
import type { Session } from '../checker/types.js';
import { isPlainName, usualOptions } from '../syntax/markup/example-options.js';
import { prefixesOf, qualifierOf } from '../syntax/names.js';
import { notationPattern } from './declared.js';
import { evaluateExample, splitExample, type Evaluation } from './evaluate.js';

/** A question to Coq at one place of a document: whether a term makes sense there, or what a quoted name is. */
export interface Probe {
  kind: 'term' | 'quote';
  text: string;
  /** For a term that makes no sense by itself: sentences that bring in the project's names. */
  imports?: string[];
}

/** For a term, `code` is the sentence that checks it. The session stays as it is. */
export async function evaluateProbe(
  session: Session,
  code: string,
  { kind, text, imports = [] }: Probe,
  dottedSymbols: ReadonlySet<string>,
): Promise<Evaluation> {
  const { state } = session;
  let result = kind === 'term' ? await checkTerm(session, code, text, dottedSymbols) : await lookUp(session, text);
  if (result.refusal && imports.length > 0) {
    for (const sentence of imports) await session.run(sentence);
    result = { ...(await checkTerm(session, code, text, dottedSymbols)), phrases: [], neededImports: true };
  }
  if (!result.fatal) await session.backTo(state);
  return result;
}

const nothing: Evaluation = { phrases: [], problems: [], fatal: false };
const ask = async (session: Session, sentence: string): Promise<string> => (await session.query([sentence]))[0]!.trim();

async function checkTerm(
  session: Session,
  code: string,
  term: string,
  dotted: ReadonlySet<string>,
): Promise<Evaluation> {
  const { sentences, problem } = splitExample(code, new Set(dotted));
  if (problem || sentences.length !== 1 || term.endsWith('.')) {
    const message = 'This is not one term. Leave out any final period, and put a whole phrase into a block.';
    return { ...nothing, refusal: { severity: 'error', message } };
  }
  const options = { ...usualOptions, display: 'none' as const, warn: true };
  const checked = await evaluateExample(session, code, options, { dottedSymbols: new Set(dotted) });
  const refusal = checked.problems.find(({ severity }) => severity === 'error');
  if (!refusal || checked.fatal) return checked;
  return (await isOtherName(session, term)) ? nothing : { ...nothing, refusal };
}

/** An abbreviation with parameters, a module, a tactic or the symbol of a notation. */
async function isOtherName(session: Session, text: string): Promise<boolean> {
  if (!isPlainName(text)) return !/\s/.test(text) && (await locateNotation(session, text)) !== undefined;
  if (readLocated(text, await ask(session, `Locate Term ${text}.`))) return true;
  const answers = await session.query([`Locate Module ${text}.`, `Locate Ltac ${text}.`]);
  return answers.some((answer) => /^(?:Module|Ltac)\s/.test(answer));
}

async function locateNotation(session: Session, wanted: string): Promise<string | undefined> {
  const answer = await ask(session, `Locate "${notationPattern(wanted).replaceAll('"', '""')}".`);
  return answer.startsWith('Notation') ? answer : undefined;
}

/** A name that says which library it is from needs no `Require` before it. */
async function lookUp(session: Session, name: string): Promise<Evaluation> {
  if (!isPlainName(name)) {
    const printed = await locateNotation(session, name);
    return printed
      ? { ...nothing, known: { printed: printed.replace(/\s*\(default\s+interpretation\)/g, '') } }
      : nothing;
  }
  const locate = async () => readLocated(name, await ask(session, `Locate Term ${name}.`));
  let located = await locate();
  for (const library of prefixesOf(qualifierOf(name)).filter(Boolean).reverse()) {
    if (located) break;
    const { error, fatal } = await session.run(`Require ${library}.`);
    if (fatal) return { phrases: [], problems: [{ severity: 'error', message: error!.text }], fatal };
    if (!error) located = await locate();
  }
  if (!located || located.kind === 'binder') return nothing;
  const { fullName } = located;
  const libraries = new Set((await ask(session, 'Print Libraries.')).split(/\s+/));
  const library = prefixesOf(qualifierOf(fullName)).findLast((prefix) => libraries.has(prefix));
  // Nobody wants to read the term of a proof.
  const isProof = !(await session.run(`Check (fun (P : Prop) (_ : P) => P) _ (@${name}).`)).error;
  const { messages } = await session.run(`${isProof ? 'About' : 'Print'} ${name}.`);
  const whole = messages.findLast(({ level }) => level === 'notice')?.text;
  if (whole === undefined) return nothing;
  // What follows the first paragraph is about its arguments and universes.
  const printed = whole.split(/\n\s*\n|\n(?=Arguments\s)/)[0]!;
  return { ...nothing, known: { library, fullName, printed } };
}
