import { markHypothesis, markWords, originOf, type Marked, type ShownGoal } from './changes.js';
import type { StatesData } from './data.js';
import { element, type Child } from './dom.js';

const keywords =
  /((?<![\w'.])(?:forall|exists|fun|fix|cofix|match|with|end|let|in|if|then|else|return|as|Type|Prop|Set)(?![\w'])|[∀∃λ])/;

export function summaryOf(data: StatesData, state: number): string {
  return data.texts[data.states[state]![0]]!;
}

/** The messages and goals of a state, in which what differs from the state `before` is marked. */
export function renderState(data: StatesData, state: number, before: number | undefined): HTMLElement[] {
  const { texts, contexts, goals, states } = data;
  const goalAt = (index: number): ShownGoal => {
    const [context, conclusion, name] = goals[index]!;
    const hypotheses = contexts[context]!.map((text) => texts[text]!);
    return { name: texts[name]!, hypotheses, conclusion: texts[conclusion]! };
  };
  const [, focused, , messages] = states[state]!;
  const earlier = before === undefined ? [] : [...states[before]![1], ...states[before]![2]].map(goalAt);
  return [
    ...messages.map(([level, text]) => element('pre', { class: `message message-${level}` }, [texts[text]!])),
    ...focused.map(goalAt).map((goal, index) => renderGoal(goal, originOf(goal, earlier), index)),
  ];
}

/** As in Coq, only the first goal shows its hypotheses at once. */
function renderGoal(goal: ShownGoal, origin: ShownGoal | undefined, index: number): HTMLElement {
  const context = goal.hypotheses.map((text) => renderHypothesis(markHypothesis(text, origin)));
  const conclusion = element(
    'pre',
    { class: 'conclusion' },
    renderMarked(markWords(goal.conclusion, origin?.conclusion)),
  );
  // A step that only takes words away leaves none to mark.
  conclusion.classList.toggle('changed', !!origin && origin.conclusion !== goal.conclusion);
  const label = [index > 0 && `Goal ${index + 1}`, goal.name].filter(Boolean).join(': ');
  const heading =
    index > 0 && context.length > 0
      ? [element('details', {}, [element('summary', { class: 'goal-name' }, [label]), ...context])]
      : [...(label ? [element('p', { class: 'goal-name' }, [label])] : []), ...context];
  return element('div', { class: 'goal' }, [...heading, conclusion]);
}

/** The names, which come before the first colon, are bold. */
function renderHypothesis(marked: Marked): HTMLElement {
  let inNames = true;
  const children = renderMarked(marked, (text) => {
    if (!inNames) return colour(text);
    const colon = text.indexOf(':');
    inNames = colon < 0;
    return inNames
      ? [element('b', {}, [text])]
      : [element('b', {}, [text.slice(0, colon)]), ...colour(text.slice(colon))];
  });
  return element('pre', { class: 'hypothesis' }, children);
}

function renderMarked(marked: Marked, render = colour): Child[] {
  return marked.flatMap(({ text, changed }) => (changed ? [element('mark', {}, render(text))] : render(text)));
}

function colour(text: string): Child[] {
  return text.split(keywords).map((part, index) => (index % 2 ? element('span', { class: 'kw' }, [part]) : part));
}
