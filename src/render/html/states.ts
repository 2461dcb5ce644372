import type { StatesData } from '../../client/data.js';
import type { CodeToken, Output, ShownGoal, Term } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { isAtom, type Mark } from '../../pretty/types.js';
import { memoise } from '../../source/memoise.js';
import { describeGoals } from '../output.js';
import { classOf } from './code.js';

/** The proof states of a page, in which every piece, term, context, goal and state is stored once. */
export interface StateTable {
  data: StatesData;
  /** The state's index in `data.states`. */
  add(state: Output): number;
}

export function createStateTable(hrefOf: (target: Target) => string | undefined): StateTable {
  const data: StatesData = { texts: [], pieces: [], terms: [], contexts: [], goals: [], states: [] };
  const addText = interner(data.texts);
  const addPieceRow = interner(data.pieces);
  const addTermRow = interner(data.terms);
  const addContext = interner(data.contexts);
  const addGoalRow = interner(data.goals);
  const addState = interner(data.states);

  // Most terms and pieces are the very objects of the state before.
  const addPiece = memoise((piece: CodeToken | Mark): number => {
    if (!isAtom(piece)) return addPieceRow(piece);
    const { text, style, link } = piece;
    const [, file, id] = /^([^#]*)#(.*)$/s.exec((link && hrefOf(link)) ?? '') ?? [];
    const className = classOf(style) ?? '';
    if (file === undefined) return addPieceRow(className ? [text, className] : text);
    return addPieceRow(id === text ? [text, className, addText(file)] : [text, className, addText(file), id!]);
  });
  const addTerm = memoise(({ pieces, width = 0 }: Term): number => addTermRow([width, ...pieces.map(addPiece)]));
  const addGoal = ({ number, name, hypotheses, conclusion }: ShownGoal): number => {
    const row = [addContext(hypotheses.map(addTerm)), conclusion ? addTerm(conclusion) : -1, number] as const;
    return addGoalRow(name ? [...row, name] : [...row]);
  };
  return {
    data,
    add({ goals, messages }) {
      const others: StatesData['states'][number][3] = [
        ...(goals?.closed.length ? [[addText('closed'), ...goals.closed.map(addGoal)] as [number, ...number[]]] : []),
        ...(goals?.waiting ?? []).map(({ kind, goals }): [number, ...number[]] => [
          addText(kind),
          ...goals.map(addGoal),
        ]),
      ];
      return addState([
        addText(goals ? describeGoals(goals) : ''),
        goals?.focused.map(addGoal) ?? [],
        messages.map(({ level, term }) => [level, addTerm(term)]),
        others,
      ]);
    },
  };
}

/** A function that gives a value's index in `values`, and appends the value if it is new. */
function interner<T>(values: T[]): (value: T) => number {
  const indices = new Map<string, number>();
  return (value) => {
    const key = JSON.stringify(value);
    let index = indices.get(key);
    if (index === undefined) indices.set(key, (index = values.push(value) - 1));
    return index;
  };
}
