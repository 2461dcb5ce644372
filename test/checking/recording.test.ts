import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkers, readTree, temporaryProject } from '../support/project.js';

/** The site from a cold cache, and the one whose goals were recorded after the files had been compiled. */
async function bothWays(project) {
  const apart = { outDir: join(project.folder, 'apart'), cacheDir: join(project.folder, 'apart-cache') };
  const report = await project.build();
  await project.build({ ...apart, goals: false });
  await project.build(apart);
  return { report, together: readTree(project.outDir), apart: readTree(apart.outDir) };
}

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('pages are the same whenever goals are recorded, and hold no timings or folders of the run', async () => {
      const project = temporaryProject(
        {
          'A.v':
            'Goal True /\\ True.\nidtac "spoken". split. info_auto. Time time exact I.\nTime Qed.\nTime Compute 1.\n',
          'README.md': '```coq\nRequire Lib.A.\nTime Compute 2.\nPwd.\n```\n',
        },
        { checker },
      );
      const { report, together, apart } = await bothWays(project);
      expect(report.errors).toEqual([]);
      expect(apart).toEqual(together);
      expect(Object.values(together).join()).not.toMatch(/Finished transaction|Tactic call|work.run-/);
    });

    test('a library whose name is a keyword still has its links and all of its goals', async () => {
      const source = `Module M. Definition é := 0. End M.
Lemma l : M.é = 0. Proof. pose (recorded := 1). reflexivity. Qed.\n`;
      const project = temporaryProject({ _CoqProject: '-Q . Type\n', 'A.v': source }, { checker });
      const { report, together, apart } = await bothWays(project);
      expect([report.errors, report.warnings]).toEqual([[], [expect.stringContaining('Coq could not list Type.A')]]);
      expect(project.links('Type.A.html', 'M.é')).toHaveLength(1);
      expect(together['Type.A.states.js']).toContain('"recorded"');
      expect(apart).toEqual(together);
    });
  });
}

test('--latin1 reaches the files that are loaded', async () => {
  const project = temporaryProject({
    _CoqProject: '-Q . Lib\nA.v\n',
    // These two bytes are a name in UTF-8 too, but another one.
    'A.v': Buffer.from('Load "Part".\nCheck \xc3\xaa.\n', 'latin1'),
    'Part.v': Buffer.from('Definition \xc3\xaa := 0.\n', 'latin1'),
  });
  expect((await project.build({ latin1: true })).errors).toEqual([]);
});

test("a page's outline lists what its author wrote, and not the names that came with that", async () => {
  const source = 'Inductive coin := Heads.\nDefinition toss := coin_rect.\n';
  const project = temporaryProject({ 'A.v': source }, { goals: false });
  await project.build();
  const $ = project.page('Lib.A.html');
  expect($('#coin_rect')).toHaveLength(1);
  expect([...$('.outline a')].map((link) => $(link).text())).toEqual(['coin', 'toss']);
});
