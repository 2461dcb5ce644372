import { isUndone } from '../syntax/command.js';
import { argumentsOf } from '../syntax/outline.js';
import type { Context, Expansion } from './expansion.js';
import { prove, provide } from './provide.js';
import { tentatively } from './stock.js';
import { Refusal } from './types.js';
import { use, useAll } from './use.js';

/** The plain Coq for a `Use`, `UseAll`, `Prove` or `Provide`. Throws a `Refusal`. */
export function expandCommand(context: Context): Expansion[] {
  const { implementation, sentence } = context;
  const isKept = !isUndone(sentence.command);
  // A refusal, or a command that is undone, must leave no trace in the implementation.
  const expansions = tentatively(implementation.stock, isKept, () => expandPlainly(context));
  if (isKept) return expansions;
  // Coq judges the first declaration. What prepares it does run, and settings do not mind being run again.
  const control = sentence.command.controls.includes('Fail') ? 'Fail ' : 'Succeed ';
  const { before = [], main = [], after = [], trial } = expansions[0] ?? {};
  return [{ before, main: [[control, ...(trial ?? main[0] ?? ['Check Prop.'])]], after }];
}

const usage: Record<string, string> = {
  Use: 'Use takes names: "Use x y." or "Use x From T."',
  UseAll: 'Write "UseAll From T." or "UseAll Available From T."',
  Prove: 'Prove takes one name: "Prove x." or "Prove Instance x."',
};

function expandPlainly(context: Context): Expansion[] {
  const { keyword, modifiers } = context.sentence.command;
  if (modifiers.includes('Provide')) return [provide(context)];
  const words = argumentsOf(context.user.parsed, context.sentence);
  const from = words.at(-2)?.text === 'From' ? words.at(-1)!.text : undefined;
  const operands = from ? words.slice(0, -2) : words;
  const names = operands.map(({ text }) => text);
  const qualifier = names.slice(0, -1).join(' ');
  if (words.every(({ kind }) => kind === 'name')) {
    if (keyword === 'Use' && names.length > 0) return use(context, names, from);
    if (keyword === 'UseAll' && /^(?:Available)?$/.test(names.join(' ')))
      return useAll(context, names.length > 0, from);
    if (keyword === 'Prove' && names.length > 0 && /^(?:Instance)?$/.test(qualifier))
      return [prove(context, operands.at(-1)!, qualifier === 'Instance', from)];
  }
  throw new Refusal(usage[keyword]);
}
