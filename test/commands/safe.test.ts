import { expect, test } from 'vitest';
import { describeWithCoq } from '../support/examples.js';
import { readTree, temporaryProject } from '../support/project.js';

describeWithCoq('--safe', () => {
  test.each([
    ['html', '<kbd>rule</kbd>'],
    ['latex', '\\input{rule}'],
  ])('keeps the markup of a printing rule out of %s', async (format, markup) => {
    const source = '(** printing one %\\input{rule}% #<kbd>rule</kbd># *)\n(** See [one]. *)\nDefinition one := 1.\n';
    const project = temporaryProject({ 'A.v': source }, { format, goals: false });
    const written = () => Object.values(readTree(project.outDir)).join('');
    await project.build();
    expect(written()).toContain(markup);
    await project.build({ safe: true });
    expect(written()).not.toContain(markup);
  });
});
