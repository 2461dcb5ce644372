import { describe, expect, test } from 'vitest';
import { readAssumptions } from '../../src/answers/listing.js';
import { coqc } from '../support/coqc.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

const modules = `Module Type Law. Axiom law : 0 = 1. End Law.
Module Type Facts. Lemma cheat : False. Admitted. End Facts.
Declare Module Declared : Law.
Module Included.
Include Law.
Include Facts.
End Included.
Module Proved : Law.
Lemma law : 0 = 1. Proof. exact (match Included.cheat with end). Qed.
End Proved.
Module Owing : Law.
Axiom secret_axiom : False.
Lemma law : 0 = 1. Admitted.
End Owing.
Module F (X : Law). Lemma again : 0 = 1. Proof. exact X.law. Qed. End F.
Module Applied := F Declared.
Definition as_term : 0 = 1 := Declared.law.
Definition data := 3.
`;

const files = {
  _CoqProject: '-Q . Lib\nA.v\nB.v\nC.v\nC.vi\n',
  'A.v': modules,
  'B.v': `Load "Extra".
Require Coq.Program.Tactics.
Local Axiom local : False.
(* begin hide *)
Axiom secret_hidden : False.
(* end hide *)
Lemma absurd : 1 = 2. Proof. destruct secret_hidden. Qed.
#[program] Definition positive : { n | 0 < n } := exist _ 0 _.
Admit Obligations.
Local Unset Guard Checking.
Fixpoint loop (n : nat) : False := loop n.
`,
  'Extra.v': 'Lemma loaded : False. Admitted.\n',
  'C.vi': 'Axiom kept : True.\nAxiom owed : False.\n',
  'C.v': 'Axiom secret_of_c : False.\nLemma kept : True. Proof. exact I. Qed.\nLemma owed : False. Admitted.\n',
};

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('every axiom is marked, listed with what rests on it, and refused if it is admitted', async () => {
      const project = temporaryProject(files, { checker, goals: false, assumptions: true });
      expect((await project.build()).errors).toEqual([]);
      for (const folder of ['', 'interface/']) {
        const [a, b] = ['A', 'B'].map((name) => project.text(`${folder}Lib.${name}.html`));
        expect(a).toMatch(/Declared : Law\.\s*Axiom: taken without proof\s*Declared.law/);
        expect(a).toMatch(/Include Law\.\s*Axiom: taken without proof\s*Included.law/);
        expect(a).toMatch(/Include Facts\.\s*Admitted: taken without proof\s*Included.cheat/);
        expect(a).not.toMatch(/taken without proof\s*Proved/);
        expect(b).toMatch(/Load "Extra"\.\s*Admitted: taken without proof\s*loaded/);
        expect(b).toMatch(/local : False\.\s*Axiom: taken without proof\s*Hidden here, and assumed: 1 axiom/);
        expect(b).toMatch(/Admitted: taken without proof\s*positive_obligation_1/);
        expect(b).toMatch(/guard check is switched off.*loop is assumed to be guarded/);
      }
      expect(project.text('interface/Lib.A.html')).toMatch(
        /Owing : Law\.\s*Admitted: taken without proof\s*Owing.law\s*Hidden here, and assumed: 1 axiom/,
      );
      expect(project.text('interface/Lib.C.html')).toMatch(
        /Hidden here, and assumed: 1 axiom.*kept : True\.\s*Axiom owed : False\.\s*Admitted/,
      );
      const ofInterface = Object.entries(readTree(project.outDir)).filter(([path]) => path.startsWith('interface/'));
      expect(ofInterface.join().match(/.{0,30}secret.{0,30}/g)).toBeNull();

      const all = project.text('interface/all-assumptions.html');
      expect(all).toMatch(/Lib.A.Included.cheat\s*: False\s*1 public proof rests on it\s*Lib.A.Proved.law/);
      expect(all).toMatch(
        /Lib.A.Declared.law\s*: 0 = 1\s*2 public proofs rest on it\s*Lib.A.Applied.again, Lib.A.as_term/,
      );
      expect(all).toMatch(/hidden assumptions\s*Of Lib.B\s*1 public proof rests on it\s*Lib.B.absurd/);
      expect(all).not.toContain('Facts.cheat');

      const { assumptions, errors } = await project.check({ forbidAdmitted: true });
      const restsOn = Object.fromEntries(assumptions.map((each) => [each.theorem, each.assumptions]));
      expect(restsOn).toMatchObject({
        'Lib.A.Proved.law': ['A.Included.cheat'],
        'Lib.A.Applied.again': ['A.Declared.law'],
        'Lib.B.loop': ['B.loop is assumed to be guarded'],
      });
      expect(restsOn).not.toHaveProperty(['Lib.A.data']);
      const places = errors.map((error) => /"(.*?)", line (\d+)/.exec(error).slice(1).join(':'));
      expect(places.sort()).toEqual(['A.v:13', 'A.v:6', 'B.v:1', 'B.v:9', 'C.v:3']);
    });
  });
}

test.skipIf(lacksNativeCoq())(
  'without a checker, the marks go as far as the text and glob data do, and the page says so',
  async () => {
    const project = temporaryProject(
      { _CoqProject: '-Q . Lib\n-arg -type-in-type\n', 'A.v': modules },
      { check: false },
    );
    expect(coqc(project.path, 'A.v')).toBe(true);
    await project.build();
    const text = project.text('interface/Lib.A.html');
    expect(text).toMatch(
      /Compiled with -type-in-type.*Include Facts\.\s*Admitted: taken without proof\s*Included.cheat/,
    );
    expect(text).not.toMatch(/taken without proof\s*(?:Proved|Applied)/);
    expect(project.text('all-assumptions.html')).toMatch(/was not asked.*not checked here in full.*-type-in-type/);
  },
);

test("Coq's remarks on an assumption are not taken for others", () => {
  const answer =
    'Axioms:\nax : False\nused in l to prove\n  0 = 1\nf is assumed to be guarded.\nTheory:\nSet is impredicative';
  expect(readAssumptions(answer)).toEqual([
    { name: 'ax', type: 'False' },
    { name: 'f', remark: 'is assumed to be guarded' },
    { name: 'Set', remark: 'is impredicative' },
  ]);
});
