import { targetKey, type Assumption, type TakenOnTrust } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { compareText } from '../../project/folders.js';
import { append, groupBy } from '../../source/group.js';
import type { PageSummary } from '../../summary/page-summary.js';
import { qualify } from '../../syntax/names.js';
import { anchorId } from '../router.js';
import { hrefOf } from './addresses.js';
import { escapeHtml, linkTo } from './escape.js';

export type TrustingPage = Pick<PageSummary, 'kind' | 'name' | 'movedTo' | 'status' | 'trust'>;

type Outside = (target: Target) => string | undefined;

interface Proof {
  page: TrustingPage;
  name: string;
}

const sections = [
  { kind: 'admitted', title: 'Admitted proofs', hidden: 'An admitted proof' },
  { kind: 'axiom', title: 'Axioms', hidden: 'An axiom' },
  { kind: 'unchecked', title: "Checks of Coq's kernel that are switched off", hidden: 'A definition' },
] as const;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** The content of the page that lists all that a project assumes. `outside` gives the addresses of other projects' names. */
export function renderAssumptions(all: readonly TrustingPage[], outside: Outside): string {
  const pages = all.filter(({ kind }) => kind === 'library');
  const own = new Map(pages.map((page) => [page.name, page]));
  const named = new Set(
    pages.flatMap(
      (page) =>
        page.trust?.assumed.flatMap(({ name, kind }) => (name ? keyOf(page.name, name, kind === 'unchecked') : [])) ??
        [],
    ),
  );
  /** What rests on each. All that a library's page does not name is counted as one. */
  const resting = new Map<string, Proof[]>();
  const foreign = new Map<string, Assumption>();
  for (const page of pages) {
    for (const { name, restsOn } of page.trust?.proofs ?? []) {
      const others = restsOn.filter((each) => each.library !== page.name || each.name !== name);
      const keys = others.map((assumption) => {
        const key = keyOf(assumption.library, assumption.name, assumption.remark !== undefined);
        if (own.has(assumption.library)) return named.has(key) ? key : assumption.library;
        if (assumption.library === '' && assumption.remark === undefined) return '';
        foreign.set(key, assumption);
        return key;
      });
      for (const key of new Set(keys)) append(resting, key, { page, name });
    }
  }
  const wasAsked = pages.some(({ trust }) => trust?.proofs);
  const restingOn = (key: string): string => (wasAsked ? renderResting(resting.get(key) ?? []) : '');

  const ofProject = sections.map(({ kind, title, hidden }) => {
    const items = pages.flatMap((page) =>
      (page.trust?.assumed ?? []).filter((each) => each.kind === kind).map((each) => ({ page, each })),
    );
    const [flags, others] = [true, false].map((isFlag) =>
      items.filter(({ each }) => (!each.line && !each.name && !!each.remark) === isFlag),
    );
    const lines = [
      ...[...groupBy(flags!, ({ each }) => each.remark!)].map(([remark, same]) =>
        item(
          escapeHtml(remark),
          folded(
            count(same.length, 'file'),
            same.map(({ page }) => linkTo(hrefOf(page), page.name)),
          ),
        ),
      ),
      ...others!.map(({ page, each }) =>
        item(
          describeOwn(page, each, hidden),
          each.type ? restingOn(keyOf(page.name, each.name!, kind === 'unchecked')) : '',
        ),
      ),
    ];
    return section(title, lines);
  });
  const ofOthers = [...foreign]
    .sort(([a], [b]) => compareText(a, b))
    .map(([key, assumption]) => item(describeForeign(assumption, outside), restingOn(key)));
  const ofHidden = [...pages.map(({ name }) => name), '']
    .filter((library) => resting.has(library))
    .map((library) =>
      item(library ? `Of ${linkTo(hrefOf(own.get(library)!), library)}` : 'Behind a seal', restingOn(library)),
    );
  const lists =
    ofProject.join('') +
    section('From other libraries', ofOthers) +
    section('What rests on hidden assumptions', ofHidden);
  return introduction(pages, lists === '', wasAsked) + lists;
}

const keyOf = (library: string, name: string, isUnchecked: boolean): string =>
  `${targetKey({ library, name })} ${isUnchecked}`;

const item = (head: string, body: string): string => `<li><p>${head}</p>${body}</li>\n`;

const section = (title: string, items: readonly string[]): string =>
  items.length > 0 ? `<h2>${escapeHtml(title)}</h2>\n<ul class="assumed">\n${items.join('')}</ul>\n` : '';

const folded = (summary: string, links: readonly string[]): string =>
  `<details${links.length <= 10 ? ' open' : ''}><summary>${summary}</summary><p>${links.join(', ')}</p></details>`;

const remark = (text: string): string => ` <span class="remark">${escapeHtml(text)}</span>`;

function describeOwn(
  page: TrustingPage,
  { name, type, statement = `: ${type}`, remark: said, line }: TakenOnTrust,
  hidden: string,
): string {
  const place = line ? `, line ${line}` : '';
  if (!name)
    return `${escapeHtml(said ?? `${hidden} with no name on its page`)}, in ${linkTo(hrefOf(page), page.name)}${place}`;
  const link = linkTo(`${hrefOf(page)}#${anchorId(name)}`, `${page.name}.${name}`);
  return `<code>${link}</code>${said ? ` ${escapeHtml(said)}` : ''}<br><code>${escapeHtml(statement)}</code>`;
}

function describeForeign({ library, name, type, remark: said }: Assumption, outside: Outside): string {
  const [href, text] = [library && outside({ library, name }), qualify(library, name)];
  const head = `<code>${href ? linkTo(href, text) : escapeHtml(text)}</code>`;
  return said ? `${head} ${escapeHtml(said)}` : `${head}<br><code>${escapeHtml(`: ${type}`)}</code>`;
}

function renderResting(proofs: readonly Proof[]): string {
  if (proofs.length === 0) return `<p>${remark('No other public proof rests on it.')}</p>`;
  const links = proofs.map(
    ({ page, name }) => `<code>${linkTo(`${hrefOf(page)}#${anchorId(name)}`, `${page.name}.${name}`)}</code>`,
  );
  return folded(`${count(proofs.length, 'public proof')} ${proofs.length === 1 ? 'rests' : 'rest'} on it`, links);
}

/** It says how far the lists can be trusted. */
function introduction(pages: readonly TrustingPage[], isEmpty: boolean, wasAsked: boolean): string {
  const proofs = pages.flatMap(({ trust }) => trust?.proofs ?? []);
  const closed = proofs.filter(({ restsOn }) => restsOn.length === 0).length;
  const doubtful = pages.filter(
    ({ status, trust }) => (status !== 'checked' && status !== 'assumed') || trust?.isFromText,
  );
  const sentences = [
    isEmpty &&
      doubtful.length === 0 &&
      'This project declares no axiom, admits no proof, and switches no check of the kernel off.',
    isEmpty && doubtful.length > 0 && 'No axiom, admitted proof or switched-off check was found.',
    wasAsked
      ? `Coq was asked what each of the ${count(proofs.length, 'public proof')} rests on, and finds no assumption in ${closed}.`
      : 'Coq was not asked what each proof rests on, so the axioms of other libraries are not listed. A build with <code>--assumptions</code> asks.',
  ];
  const were = doubtful.length === 1 ? 'was' : 'were';
  const caveat = `${doubtful.length} of the ${count(pages.length, 'file')} ${were} not checked here in full, and may assume more`;
  const links = doubtful.map((page) => linkTo(hrefOf(page), page.name));
  return `<p>${sentences.filter(Boolean).join(' ')}</p>\n${links.length > 0 ? `${folded(caveat, links)}\n` : ''}`;
}
