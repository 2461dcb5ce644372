import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { usualDisplay } from '../../src/document/display.js';
import { present } from '../../src/document/presenter.js';
import { createTermPainter } from '../../src/document/terms.js';
import { isAtom } from '../../src/pretty/types.js';

const prettyOf = (text) => ({ pieces: text.split(/(?= :)/).map((part) => ({ text: part })) });
const printedGoal = ({ name, hypotheses, conclusion }) => ({
  name,
  hypotheses: hypotheses.map(prettyOf),
  conclusion: prettyOf(conclusion),
});

/** What the presenter shows of messages and goals that are given as text. */
export function outputOf(messages, goals) {
  const state = goals && Object.fromEntries(Object.entries(goals).map(([kind, all]) => [kind, all.map(printedGoal)]));
  const setting = { kind: 'example', withGoals: true };
  return present(
    'Show.',
    { messages, goals: state },
    usualDisplay,
    setting,
    createTermPainter(() => undefined),
  ).printed;
}

/** A page's states by their sentences: the links in each, as `text → href`, and its terms on one line each. */
export function statesOf(project, library) {
  const script = readFileSync(join(project.outDir, `${library}.states.js`), 'utf8');
  const data = JSON.parse(script.slice(script.indexOf('=') + 1).replace(/;?\s*$/, ''));
  const piecesOf = (term) => data.terms[term].slice(1).map((at) => data.pieces[at]);
  const textOf = (piece) =>
    typeof piece === 'string' ? piece : (piece[0] ?? (isAtom(piece) || piece.spaces ? ' ' : ''));
  const termsOf = (goal) => [...data.contexts[data.goals[goal][0]], data.goals[goal][1]].filter((term) => term >= 0);
  const lineOf = (goal) =>
    termsOf(goal)
      .map((term) => piecesOf(term).map(textOf).join('').replace(/\s+/g, ' '))
      .join(' | ');
  const $ = project.page(`${library}.html`);
  const entries = $('[data-state]')
    .toArray()
    .map((span) => {
      const [summary, focused, , others] = data.states[span.attribs['data-state']];
      const links = focused
        .flatMap(termsOf)
        .flatMap(piecesOf)
        .filter((piece) => Array.isArray(piece) && piece.length > 2)
        .map(([text, , file, id = text]) => `${text} → ${data.texts[file].replace(/^.*\//, '')}#${id}`);
      const groups = Object.fromEntries(others.map(([kind, ...goals]) => [data.texts[kind], goals.map(lineOf)]));
      return [
        $(span).text(),
        { summary: data.texts[summary], goals: focused.map(lineOf), links: [...new Set(links)], ...groups },
      ];
    });
  return Object.fromEntries(entries);
}
