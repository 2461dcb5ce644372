import { cpSync, existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../src/source/package.js';
import { tsqdoc } from './support/cli.js';
import { temporaryFolder } from './support/folder.js';
import { readTree } from './support/project.js';

const repository = {
  _CoqProject: '-Q . Lib\n',
  'A.v': 'Lemma a : True.\nProof. exact I. Qed.\n',
  'B.v': 'Require Import Lib.A.\nLemma b : True.\nProof. exact a. Qed.\n',
  'README.md': '# Lib\n\n![logo](.github/logo.png)\n\n```coq\nRequire Lib.B.\nCheck B.b.\n```\n',
  '.github/logo.png': 'picture',
};

/** The steps of each job of the manual's last workflow, as texts. A job with a matrix comes once for each shard. */
function shardedJobs() {
  const workflow = readFileSync(packageFile('docs/publishing.md'), 'utf8').split('```yaml\n').at(-1).split('```')[0];
  const jobs = workflow.split('\njobs:')[1].split(/\n {2}(?=\w+:\n)/);
  return jobs.flatMap((job) => {
    const shards = /shard: \[(.*)\]/.exec(job)?.[1].split(', ') ?? [''];
    return shards.map((shard) => job.replaceAll('${{ matrix.shard }}', shard).split('\n      - ').slice(1));
  });
}

test('the sharded workflow publishes a whole site, and its last job starts no checker', async () => {
  const artifacts = new Map();
  let lastOutput;
  for (const steps of shardedJobs()) {
    const runner = temporaryFolder(repository);
    for (const step of steps) {
      const input = (name) => new RegExp(`^ *${name}: (.*)`, 'm').exec(step)?.[1];
      if (step.startsWith('run: npx tsqdoc')) {
        const { code, stdout, stderr } = await tsqdoc(runner, step.trim().split(' ').slice(3));
        expect({ step, code, stderr }).toEqual({ step, code: 0, stderr: '' });
        lastOutput = stdout;
      } else if (step.includes('actions/upload-')) {
        const [from, to] = [join(runner, input('path')), temporaryFolder()];
        const filter = (path) => input('include-hidden-files') === 'true' || !basename(path).startsWith('.');
        cpSync(from, to, { recursive: true, filter });
        artifacts.set(input('name') ?? 'github-pages', to);
      } else if (step.includes('actions/download-')) {
        const wanted = new RegExp(`^${input('name') ?? input('pattern').replace('*', '.*')}$`);
        const isMerged = input('name') || input('merge-multiple') === 'true';
        for (const [name, from] of artifacts)
          if (wanted.test(name)) cpSync(from, join(runner, input('path'), isMerged ? '' : name), { recursive: true });
      }
    }
  }
  expect(lastOutput).toContain('Checked 3 files (3 from the cache)');
  const published = artifacts.get('github-pages');
  const tree = readTree(published);
  expect(Object.keys(tree)).toEqual(expect.arrayContaining(['Lib.A.states.js', 'Lib.B.states.js']));
  expect(existsSync(join(published, /<img[^>]* src="([^"]*)"/.exec(tree['index.html'])[1]))).toBe(true);
});
