import { describe, expect, onTestFinished, test } from 'vitest';
import { createGeneratedFinder, isWorthShowing } from '../../src/checking/generated.js';
import { selectChecker } from '../../src/checker/select.js';
import { typeSpanIn } from '../../src/interfaces/questions.js';
import { sourceOfText } from '../../src/source/source.js';
import { parseFile } from '../../src/syntax/outline.js';
import { accept, openSession } from '../support/checker.js';
import { tsqdoc } from '../support/cli.js';
import { temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

const parse = (text) => parseFile(sourceOfText('A.v', text));
const textsOf = ({ source, sentences }) => sentences.map(({ start, end }) => source.text.slice(start, end));

/** What is found after each command of `plugin`, for which Coq runs the sentences that it stands for. */
async function generatedBy(text, plugin) {
  const { checker } = await selectChecker('native');
  onTestFinished(() => checker.close());
  const session = await openSession(checker);
  const file = parse(text);
  const find = createGeneratedFinder({ library: 'Lib.Sub.File', parsed: file });
  const found = [];
  for (const [index, written] of textsOf(file).entries()) {
    const messages = [];
    for (const step of textsOf(parse(plugin[written] ?? written)))
      messages.push(...(await accept(session, step)).messages);
    if (plugin[written]) found.push(await find(session, file.sentences[index], messages));
  }
  const typeOf = ({ text }) => text.slice(typeSpanIn(text).start, typeSpanIn(text).end);
  return found.map((names) => names.map(({ about, ...name }) => ({ ...name, type: typeOf(about) })));
}
const names = (generated) => generated.map(({ name }) => name).sort();

describe.skipIf(lacksNativeCoq())("a plugin's names", () => {
  test('have the modules that it made for them, and are told from older ones that are spelt alike', async () => {
    const [mixin, structure, factory] = await generatedBy(
      'Module Old. Definition zero := 3. End Old. Definition unit := 4. Mixin. Make. Factory.',
      {
        'Mixin.': 'Module Is. Variant laws := Laws. Definition zero := true. Definition unit := 1. End Is.',
        'Make.': 'Definition zero := 0.',
        'Factory.': 'Module Short. Section S. Variable v : nat. Definition zero := tt. End S. End Short.',
      },
    );
    expect(names(mixin)).toEqual(['Is.Laws', 'Is.laws', 'Is.unit', 'Is.zero']);
    expect(structure).toEqual([{ name: 'zero', kind: 'def', type: 'nat' }]);
    expect(names(factory)).toEqual(['Short.zero']);
  });

  test('are found inside functors and sections, and while a proof is open', async () => {
    const found = await generatedBy('Module Type T. End T. Module F (X : T). Section S. One. End S. Two.', {
      'One.': 'Definition one := 1.',
      'Two.': 'Definition two := 2. Goal True.',
    });
    expect(found.map(names)).toEqual([['one'], ['two']]);
  });

  test('are known to show', async () => {
    const source = 'Require Import FunInd.\nDefinition same (n : nat) := n.\nGenerate graph for same.\nCheck R_same.\n';
    const { code, stdout } = await tsqdoc(temporaryProject({ 'A.v': source }).path, ['show', 'R_same']);
    expect(stdout).toMatch(/^Lib.A.R_same .*Generate graph for same/s);
    expect(code).toBe(0);
  });
});

test("the interface view has no types for a plugin's machinery", () => {
  const [plain, equations] = parse('Make f. Equations f : nat := f := 0.').sentences;
  const all = ['f_R', 'F.sort', 'f__to__g', 'HB_unnamed_mixin_4'];
  expect(all.filter((name) => isWorthShowing(plain, { name }))).toEqual(['f_R']);
  expect(isWorthShowing(equations, { name: 'f_graph_rect' })).toBe(false);
});

test('--assumptions finds a theorem in a module that its file does not visibly open', async () => {
  const project = temporaryProject({
    _CoqProject: '-Q . Lib\nA.v\n',
    'A.v': 'Load "Begin".\nFact shaky : False.\nAdmitted.\nLoad "Finish".\n',
    'Begin.v': 'Module Inner.\n',
    'Finish.v': 'End Inner.\n',
  });
  const { code, stdout, stderr } = await tsqdoc(project.path, ['check', '--assumptions']);
  expect(stdout + stderr).toContain('Lib.A.Inner.shaky rests on');
  expect(code).toBe(0);
});
