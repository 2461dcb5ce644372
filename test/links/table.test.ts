import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { privacyErrors } from '../../src/pipeline/privacy.js';
import { expectWellFormed, input, inspect } from './project.js';
import { libraryFile, link as linkFiles } from '../support/linked.js';

/** An entry for the part of the text in «marks». */
function entry(text, place, role, kind, name, library = '') {
  const [before, marked] = place.split(/[«»]/);
  const start = text.indexOf(place.replace(/[«»]/g, '')) + before.length;
  const [, path = '', last] = /^(?:(.*)\.)?(.*)$/.exec(name);
  return { role, kind, start, end: start + marked.length, library, path, name: last };
}

it('takes definitions from the outline where there is no glob, under the names that a glob would give', () => {
  const text = `Module M. Section S. Variable v : nat. Definition d := v. Notation "x +' y" := (x + y) : nat_scope. End S.
    Infix "mod" := d (at level 40). Ltac t := idtac. Ltac u := t. End M.`;
  const { definitions, references } = inspect([input('A.v', text)]).table.files.get('A.v');
  const notations = ["M.S.::nat_scope:x_'+'''_x", "M.:::x_'mod'_x"];
  expect(definitions.map(({ name }) => name)).toEqual(['M', 'M.S', 'M.S.v', 'M.d', ...notations, 'M.t', 'M.u']);
  expect(definitions[4].label).toBe("_ +' _");
  expect(references).toEqual([]);
});

it("anchors a plugin's names at the command that mentions their stem, or that has an entry for them", () => {
  const text = 'Inductive a := A. Inductive b := B. Parametricity a. Parametricity b. Check (b_R, B_R, unknown).';
  const { link, definition } = inspect([
    input('A.v', text, [
      entry(text, '«b_R»', 'reference', 'ind', 'b_R', 'L.A'),
      entry(text, '«B_R»', 'reference', 'constr', 'B_R', 'L.A'),
      entry(text, '«unknown»', 'reference', 'def', 'unknown', 'L.A'),
      entry(text, '«»Parametricity a', 'definition', 'ind', 'a_R'),
    ]),
  ]);
  expect(['«b_R»', '«B_R»', '«unknown»'].map(link)).toEqual(['A#b_R', 'A#B_R', undefined]);
  expect(definition('A#B_R')).toMatchObject({ kind: 'constructor', generated: true, madeBy: 'Parametricity b.' });
  expect(definition('A#a_R')).toMatchObject({ kind: 'inductive', generated: true, madeBy: 'Parametricity a.' });
});

it('keeps a name in a module that a plugin has opened apart from one outside it', () => {
  const text = 'Make laws. Begin. Fact law : True. exact I. Qed. Check law. Finish.';
  const client = 'Print law.';
  const { link, anchor, definition } = inspect([
    input('A.v', text, [
      entry(text, '«»Make', 'definition', 'def', 'law'),
      entry(text, 'Fact «law»', 'definition', 'prf', 'Inner.law'),
      entry(text, 'Check «law»', 'reference', 'thm', 'Inner.law', 'L.A'),
    ]),
    input('B.v', client, [entry(client, '«law»', 'reference', 'def', 'law', 'L.A')]),
  ]);
  expect(anchor('Fact «law»')).toBe('A#Inner.law');
  expect(['Check «law»', 'Print «law»'].map(link)).toEqual(['A#Inner.law', 'A#law']);
  expect(definition('A#law').madeBy).toBe('Make laws.');
});

it('anchors a name of an interface in the implementation too', () => {
  const client = 'Check (size, law, extra).';
  const implementation =
    'Module M. Definition size := 0. End M. Include M. Prove law. exact I. Qed. Definition extra := 0.';
  const cite = (name) => entry(client, `«${name}»`, 'reference', 'def', name, 'L.A');
  const { table, link } = inspect([
    input('A.v', implementation, [entry(implementation, '«law»', 'definition', 'prf', 'law')]),
    input('A.vi', 'Parameter size : nat. Axiom law : True.', []),
    input('B.v', client, ['size', 'law', 'extra'].map(cite)),
  ]);
  expect(['(«size»', ', «law»', ', «extra»'].map(link)).toEqual(['A#size', 'A#law', undefined]);
  expect(table.files.get('A.v').definitions.filter(({ name }) => name === 'size' || name === 'law')).toMatchObject([
    { name: 'size', generated: true, sentence: 3 },
    { name: 'law', generated: false, kind: 'lemma' },
  ]);
});

it('leaves the plain anchor to a module that other files cite, if they cite no term of its name', () => {
  const library = input('A.v', 'Definition Z := 0. Module Z. End Z.');
  const client = 'Import Z.';
  const citation = { ...entry(client, '«Z»', 'reference', 'mod', '', 'L.A'), path: 'Z' };
  expect(inspect([library]).anchor('Module «Z»')).toBe('A#Z-module');
  expect(inspect([library, input('B.v', client, [citation])]).link('Import «Z»')).toBe('A#Z');
});

it('finds a private name behind the module through which it is cited, and none behind a seal', async () => {
  const library = `Module Open. Definition x := 0. End Open. #[private] Module Hidden := Open.
    #[private] Module Secret. Definition x := 0. End Secret. Module Sealed : Foreign.T := Secret.`;
  const client = 'Check (Hidden.x, Sealed.x).';
  const cite = (name) => entry(client, `«${name}»`, 'reference', 'def', name, 'L.A');
  const inputs = [input('A.v', library, []), input('B.v', client, ['Hidden.x', 'Sealed.x'].map(cite))];
  expect(inspect(inputs).link('«Sealed.x»')).toBe('A#Sealed.x');
  const files = inputs.map(({ path, library, parsed, entries }) =>
    libraryFile(path, library, parsed.source.text, entries),
  );
  const errors = await privacyErrors({ files }, () => linkFiles(files));
  expect(errors.map(({ location }) => location)).toMatchObject([{ file: 'B.v', start: 7 }]);
});

it('keeps apart binders whose number the glob repeats', () => {
  const text = 'Check fun x => x. Check fun x : nat => S x.';
  const { link } = inspect([
    input('A.v', text, [
      ...['fun «x» =>', 'fun «x» :'].map((place) => entry(text, place, 'definition', 'binder', 'x:1')),
      ...['=> «x»', 'S «x»'].map((place) => entry(text, place, 'reference', 'var', 'x:1', 'L.A')),
    ]),
  ]);
  expect(['=> «x»', 'S «x»'].map(link)).toEqual(['A#x:1', 'A#x:2']);
});

it('makes a well-formed table from any sentences and any entries', () => {
  const sentence = fc.constantFrom(
    ...`Module M.|Module Type T.|Module M : T.|Module N := M.|Module F (X : T) (Import M : T).|Module N := F M.|End M.
      |Section M.|Include M.|Include N <+ T.|Export M.|Import N.|Require Export L.A.|Require Import L.B.|Export A.
      |Definition x := M.x + 𝔸.|Inductive x := y.|Context \`{x y}.|Notation "x + y" := x.|Ltac x := x.|Goal x.|x; y.|Qed.
      |Tactic Notation "x" := x.|Plugin x.|Instance : x.|Check N.M.x x_ind.|Module.|From.|Notation "".|(* x`.split(
      /\s*\|/,
    ),
  );
  const entries = fc.array(
    fc.record({
      role: fc.constantFrom('definition', 'reference'),
      kind: fc.constantFrom('def', 'not', 'binder', 'var', 'mod', 'sec', 'lib', 'tac', 'scheme', '__proto__'),
      library: fc.constantFrom('L.A', 'L.B', 'Other', '', 'A'),
      path: fc.constantFrom('', '', 'M', 'N.M', 'X', '../..'),
      name: fc.constantFrom('', 'x', 'x', 'y', 'x:1', 'x:', ':', 'x_ind', ":::x_'+'_x", ":::''", 'x-2', '𝔸:1'),
      token: fc.nat(),
      shift: fc.constantFrom([0, 0], [0, 0], [0, 0], [0, -1], [1, 0], [0, 9], [5, -5], [-900, 0], [0, 900]),
    }),
    { maxLength: 80, size: 'max' },
  );
  const file = fc.tuple(fc.array(sentence, { maxLength: 25, size: 'max' }), entries);
  const check = (...files) => {
    const inputs = files.map(([sentences, entries], index) => {
      const { parsed, ...rest } = input(`${'AB'[index]}.v`, `${sentences.join(' ')} `);
      const words = parsed.tokens.slice().filter(({ kind }, at) => at === 0 || kind !== 'space');
      const placed = entries.map(({ token, shift, ...fields }) => {
        const { start, end } = words[token % words.length];
        return { ...fields, start: start + shift[0], end: end + shift[1] };
      });
      return { ...rest, parsed, entries: placed };
    });
    const { table } = inspect(inputs, { keepBinders: files[0][0].length % 2 === 0 });
    expectWellFormed(inputs, table);
    for (const name of ['x', 'M.x', 'A', '', '.']) expect(table.resolveProse('A.v', 20, name)?.kind).not.toBe('binder');
  };
  fc.assert(fc.property(file, file, check), { seed: 1, numRuns: 150 });
});

describe('at scale', () => {
  it('follows a chain of 5,000 exports', () => {
    const files = Array.from({ length: 5000 }, (_, at) =>
      input(`F${at}.v`, at === 0 ? 'Ltac crush := idtac.' : `Require Export L.F${at - 1}. Goal True. crush. Qed.`, []),
    );
    const { references } = inspect(files.toReversed()).table.files.get('F4999.v');
    expect(references.map(({ target }) => target)).toEqual([{ library: 'L.F0', name: 'crush' }]);
  });

  it('finds a tactic inside 10,000 brackets', () => {
    const text = `Ltac crush := idtac. Goal True. ${'('.repeat(10_000)}crush${')'.repeat(10_000)}. Qed.`;
    expect(inspect([input('A.v', text, [])]).link('(«crush»)')).toBe('A#crush');
  });
});

it("does not take a field's label for the constructor, however far off its `:=` is", () => {
  for (const gap of [' ', ' (* why *) ', ' '.repeat(60)]) {
    const text = `Check {| f${gap}:= 0 |}.`;
    const entry = { role: 'reference', kind: 'constr', library: 'Other', path: '', name: 'Build_r', start: 9, end: 10 };
    expect(inspect([input('A.v', text, [entry])]).table.files.get('A.v').references).toEqual([]);
  }
});
