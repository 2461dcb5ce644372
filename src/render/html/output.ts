import type { Code, Output, ShownGoal, ShownGoals } from '../../document/tree.js';
import { limits } from '../../source/limits.js';
import { captionOf, codeOf, describeGoals, needsCount } from '../output.js';
import { renderCode } from './code.js';
import type { CodeContext } from './context.js';
import { escapeHtml } from './escape.js';

/** Coq's output as it is printed in the text. src/client/goals.ts builds the same elements for the panel. */
export function renderOutput({ goals, messages }: Output, context: CodeContext): { html: string; isLong: boolean } {
  const answers = messages.map(({ level, term }) => pre(`message message-${level}`, renderCode(codeOf(term), context)));
  const html = answers.join('');
  const isLong = html.split('\n').length > limits.answerLines / 2;
  return { html: html + (goals ? renderGoals(goals, context) : ''), isLong };
}

const pre = (classes: string, html: string): string => `<pre class="${classes}"><code>${html}</code></pre>\n`;

function renderGoals(goals: ShownGoals, context: CodeContext): string {
  const count = needsCount(goals) ? `<p class="goal-count">${describeGoals(goals)}</p>` : '';
  // Goals in a row need no numbers, but those that a flag has picked do.
  const labelOf = (goal: ShownGoal) => (goals.focused.length < goals.count ? captionOf(goal, goals) : goal.name);
  return count + goals.focused.map((goal) => renderGoal(goal, labelOf(goal), context)).join('');
}

function renderGoal({ hypotheses, conclusion }: ShownGoal, label: string | undefined, context: CodeContext): string {
  const heading = label ? `<p class="goal-name">${escapeHtml(label)}</p>` : '';
  const above = hypotheses.map((each) => pre('hypothesis', renderHypothesis(codeOf(each), context))).join('');
  const below = conclusion ? pre('conclusion', renderCode(codeOf(conclusion), context)) : '';
  return `<div class="goal">${heading}${above}${below}</div>`;
}

/** The names, which come before the first colon, are bold. */
function renderHypothesis(code: Code, context: CodeContext): string {
  const colon = Math.max(
    code.findIndex(({ text }) => text.includes(':')),
    0,
  );
  return `<b>${renderCode(code.slice(0, colon), context)}</b>${renderCode(code.slice(colon), context)}`;
}
