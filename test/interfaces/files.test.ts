import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkers, temporaryProject } from '../support/project.js';

const stack = {
  'Helper.v': 'Definition helper := 2.\n',
  'Stack.vi': '(** Promised. *)\nParameter size : nat.\nDefinition twice := size + size.\nAxiom size_ok : size <> 0.\n',
  'Stack.v': `From Lib Require Import Helper.
Definition size := helper.
Definition twice := size + size.
Lemma size_ok : size <> 0. Proof. discriminate. Qed.
Lemma extra : size = 2. Proof. reflexivity. Qed.
#[export] Hint Resolve extra : core.
`,
};

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('clients see the interface alone, until it is deleted', async () => {
      const client = 'Require Import Lib.Stack.\nLemma peeks : size = 2.\nProof. reflexivity. Qed.\n';
      const blind =
        'Require Import Lib.Stack.\nFail Check extra.\nFail Check Helper.helper.\nCheck (eq_refl : twice = size + size).\n';
      const project = temporaryProject({ ...stack, 'Client.v': client, 'Blind.v': blind }, { checker });
      expect((await project.build()).errors).toEqual([
        expect.stringMatching(/^File "Client.v", line 3.*Unable to unify/s),
      ]);
      expect(project.text('interface/Lib.Stack.html')).toMatch(/Promised.*Parameter size/);
      expect(project.text('Lib.Stack.html')).toContain('Definition size := helper');
      expect(project.links('Lib.Stack.html', 'helper')).toEqual(['Lib.Helper.html#helper']);
      expect(new Set(project.links('Lib.Stack.html', 'size'))).toEqual(new Set(['#size']));
      expect(project.links('Lib.Client.html', 'size')).toEqual(['Lib.Stack.html#size']);

      project.write({ 'Stack.v': `${stack['Stack.v']}Definition more := 0.\n` });
      expect((await project.build()).checked).toEqual(['Stack.v']);
      for (const path of ['Stack.vi', 'Blind.v']) rmSync(join(project.path, path));
      expect((await project.build()).errors).toEqual([]);
    });

    test('a missing or ill-typed item is reported with both places', async () => {
      const promise = 'Parameter a : nat.\nParameter b : nat.\n';
      const project = temporaryProject(
        {
          'Lacks.vi': promise,
          'Lacks.v': 'Definition a := 0.\n',
          'Wrong.vi': promise,
          'Wrong.v': '\nDefinition a := true.\nDefinition b := 0.\n',
        },
        { checker, goals: false },
      );
      expect((await project.build()).errors).toEqual([
        expect.stringMatching(
          /^File "Lacks.v".*b is missing in Lib.Lacks\..*File "Lacks.vi", line 2, characters 10-11/s,
        ),
        expect.stringMatching(
          /^File "Wrong.v", line 2, characters 11-12.*do not match.*File "Wrong.vi", line 1, characters 10-11/s,
        ),
      ]);
    });

    test('linking finds a universe inconsistency that the interface hid', async () => {
      const project = temporaryProject(
        {
          'Levels.v': 'Definition Small := Type.\nDefinition Large := Type.\n',
          'Box.vi': 'Require Import Lib.Levels.\nParameter box : nat.\n',
          'Box.v': 'Require Import Lib.Levels.\nDefinition fits : Large := Small.\nDefinition box := 0.\n',
          'Client.v': 'Require Import Lib.Levels Lib.Box.\nDefinition upside_down : Small := Large.\n',
        },
        { checker },
      );
      expect((await project.build({ goals: false })).errors).toEqual([]);
      expect((await project.check()).errors).toEqual([
        expect.stringMatching(/^File "Client.v", line 2.*universe inconsistency.*once it is linked/s),
      ]);
    });

    test('assumptions are found through the implementations', async () => {
      const project = temporaryProject(
        {
          'Owed.vi': 'Axiom kept : True.\nAxiom owed : 0 = 0.\n',
          'Owed.v': 'Lemma kept : True. Proof. exact I. Qed.\nLemma owed : 0 = 0. Admitted.\n',
          'Assumed.vi': 'Axiom granted : 1 = 1.\n',
          'Client.v': `Require Import Lib.Owed Lib.Assumed.
Theorem clean : True. Proof. exact kept. Qed.
Theorem resting : 0 = 0 /\\ 1 = 1. Proof. exact (conj owed granted). Qed.
Module Type T. Axiom shown : True. End T.
Module M : T. Lemma inner : True. Proof. exact I. Qed. Lemma shown : True. Proof. exact inner. Qed. End M.
`,
        },
        { checker },
      );
      const { assumptions, errors } = await project.check({ assumptions: true, forbidAdmitted: true });
      const ofClient = assumptions
        .filter(({ path }) => path === 'Client.v')
        .map((each) => [each.theorem, each.assumptions]);
      expect(ofClient).toEqual([
        ['Lib.Client.clean', []],
        ['Lib.Client.resting', ['Assumed.granted', 'Owed.owed']],
        ['Lib.Client.M.shown', []],
      ]);
      expect(errors).toEqual([expect.stringMatching(/^File "Owed.v", line 2.*"owed" is admitted/s)]);

      await project.build({ assumptions: true, goals: false });
      expect(project.text('interface/Lib.Client.html')).toMatch(
        /clean : True\.\s*Theorem resting.*Rests on\s*Assumed.granted, Owed.owed/,
      );
      expect(project.page('Lib.Assumed.html').text()).toMatch(/[Aa]ssumed[:, ]/);
    });
  });
}
