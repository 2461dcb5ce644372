import type { Goal } from '../../checker/types.js';
import type { StatesData } from '../../client/data.js';
import type { Output } from '../../document/tree.js';
import { cutIfHuge } from '../../source/limits.js';
import { describeGoals } from '../wording.js';
import { messageText } from './output.js';

/** The proof states of a page, in which every text, context, goal and state is stored once. */
export interface StateTable {
  data: StatesData;
  /** The state's index in `data.states`. */
  add(state: Output): number;
}

export function createStateTable(): StateTable {
  const data: StatesData = { texts: [], contexts: [], goals: [], states: [] };
  const addText = interner(data.texts);
  const addContext = interner(data.contexts);
  const addGoalRow = interner(data.goals);
  const addState = interner(data.states);

  const addGoal = ({ name = '', hypotheses, conclusion }: Goal) => {
    const context = addContext(hypotheses.map((hypothesis) => addText(cutIfHuge(hypothesis))));
    return addGoalRow([context, addText(cutIfHuge(conclusion)), addText(name)]);
  };
  return {
    data,
    add: ({ goals, messages }) =>
      addState([
        addText(goals ? describeGoals(goals) : ''),
        goals?.focused.map(addGoal) ?? [],
        goals?.background.map(addGoal) ?? [],
        messages.map((message) => [message.level, addText(messageText(message))]),
      ]),
  };
}

/** A function that gives a value's index in `values`, and appends the value if it is new. */
function interner<T>(values: T[]): (value: T) => number {
  const indices = new Map<string, number>();
  return (value) => {
    const key = typeof value === 'string' ? value : JSON.stringify(value);
    let index = indices.get(key);
    if (index === undefined) indices.set(key, (index = values.push(value) - 1));
    return index;
  };
}
