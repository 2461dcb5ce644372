import type { Goal, Goals, Message } from '../../checker/types.js';
import { colourCode } from '../../document/highlight.js';
import type { Output } from '../../document/tree.js';
import { cutIfHuge } from '../../source/limits.js';
import { describeGoals, levelLabel } from '../wording.js';
import { renderCode } from './code.js';
import { escapeHtml } from './escape.js';

/** Coq's answer as it is printed in the text. src/client/goals.ts builds the same elements for the panel. */
export function renderOutput({ goals, messages }: Output): string {
  return messages.map(renderMessage).join('') + (goals ? renderGoals(goals) : '');
}

export function messageText({ level, text }: Message): string {
  return levelLabel(level) + cutIfHuge(text);
}

function renderMessage(message: Message): string {
  // An answer that gives a type or a value is Coq. Others, such as that of `Fail`, are English.
  const isTerm =
    message.level === 'notice' && /^\s*[=:] |^\S+:\s| :=\s/m.test(message.text) && !/^The /.test(message.text);
  const html = isTerm ? coloured(message.text) : escapeHtml(messageText(message));
  return `<pre class="message message-${message.level}">${html}</pre>`;
}

function renderGoals(goals: Goals): string {
  const count = goals.focused.length === 1 ? '' : `<p class="goal-count">${describeGoals(goals)}</p>`;
  return count + goals.focused.map(renderGoal).join('');
}

function renderGoal({ name, hypotheses, conclusion }: Goal): string {
  const label = name ? `<p class="goal-name">${escapeHtml(name)}</p>` : '';
  const context = hypotheses.map(renderHypothesis).join('');
  const claim = conclusion && `<pre class="conclusion">${coloured(conclusion)}</pre>\n`;
  return `<div class="goal">${label}${context}${claim}</div>`;
}

function renderHypothesis(hypothesis: string): string {
  const colon = Math.max(hypothesis.indexOf(':'), 0);
  return `<pre class="hypothesis"><b>${escapeHtml(hypothesis.slice(0, colon))}</b>${coloured(hypothesis.slice(colon))}</pre>\n`;
}

function coloured(text: string): string {
  return renderCode(colourCode(cutIfHuge(text)), { utf8: false });
}
