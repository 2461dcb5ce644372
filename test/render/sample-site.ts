import { readFileSync } from 'node:fs';
import { colourCode } from '../../src/document/highlight.js';
import { assembleGuide } from '../../src/document/pages.js';
import { loadProseParser } from '../../src/document/prose-parser.js';
import { sourceOfText } from '../../src/source/source.js';
import { libraryFile, link } from '../support/linked.js';
import { outputOf } from '../support/printed.js';

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

/** The site of some unchecked files, given as a record from path (`A.v`, `guide.md`) to text. */
export async function siteOf(texts, options = {}) {
  const nameOf = (path) => path.replace(/\.\w+$/, '');
  const paths = Object.keys(texts);
  const files = paths
    .filter((path) => !path.endsWith('.md'))
    .map((path) => libraryFile(path, nameOf(path), texts[path]));
  const linked = await link(files, options);
  const { findAnywhere } = linked.index.linked;
  const pageOf = async (path) => {
    const file = files.find((each) => each.path === path);
    if (file) return (await linked.assemble(file, 'full')).page;
    const source = sourceOfText(path, texts[path]);
    const guide = { kind: 'guide', path, name: nameOf(path), source, status: { kind: 'unchecked', note: '' } };
    const parseProse = await loadProseParser([source], options);
    return assembleGuide(guide, ['full'], { options, parseProse, findAnywhere }).pages[0].page;
  };
  const libraries = new Set(files.map(({ library }) => library));
  return {
    title: 'Sample',
    view: 'full',
    pages: await Promise.all(paths.map(pageOf)),
    libraries,
    redirects: new Map(),
  };
}

/** A site of one library, `Lib`, made of these blocks. */
export function siteWith(blocks, page = {}) {
  const status = { kind: 'checked', prover: 'Coq 8.16.1' };
  const only = { kind: 'library', name: 'Lib', title: 'Lib', sourcePath: 'Lib.v', status, blocks, ...page };
  const pages = [{ anchors: new Set(), entries: [], requires: [], ...only }];
  return { title: 'Sample', view: 'full', pages, libraries: new Set([only.name]), redirects: new Map() };
}

export const text = (words) => ({ kind: 'text', text: words });
export const prose = (...blocks) => ({ kind: 'prose', blocks });
export const paragraph = (...content) => ({ kind: 'paragraph', content });
export const code = (tokens) => ({
  kind: 'code',
  chunks: [{ tokens: typeof tokens === 'string' ? colourCode(tokens) : tokens }],
});
export const goals = (...focused) => ({ focused, background: [], shelved: [], abandoned: [] });

/** The blocks that only a checked project has. */
export const answers = [
  code('Lemma both (P Q : Prop) : P -> Q -> P /\\ Q.\nProof.\n  intros p q; split.'),
  {
    kind: 'output',
    ...outputOf(
      [{ level: 'warning', text: 'Take care.' }],
      goals({ hypotheses: ['P, Q : Prop', 'p : P'], conclusion: 'P' }, { hypotheses: ['q : Q'], conclusion: 'Q' }),
    ),
  },
  code('Admitted.'),
  { kind: 'note', tone: 'trust', label: 'Rests on', code: colourCode('classic') },
  { kind: 'note', tone: 'type', label: 'Its type:', code: colourCode('forall P Q,\n  P -> Q') },
  { kind: 'note', tone: 'error', label: 'Error:', code: [{ text: 'No such name.' }] },
  { ...code('Check later.'), unchecked: true },
];
