import { dirname, resolve } from 'node:path';
import { withToplevelFlags } from '../../project/toplevel-flags.js';
import { safeUrl } from '../../render/router.js';
import type { Example, Woven, Writing } from '../../snippets/example.js';
import { examplesOf } from '../../snippets/parts.js';
import { presentAll } from '../../snippets/present.js';
import { formatDiagnostic, hasErrors, UsageError, type Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { encodingWarnings, lineAt, warningAt } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import type { OutputFile } from '../../source/write.js';
import { refuseInvalidOptions } from '../valid-options.js';
import { hostWords } from './hosts.js';
import { refuseOverwriting, writeDocuments } from './output.js';
import { usualWidth } from './surroundings.js';
import { answerExamples } from './weave-answers.js';
import { readDocuments, sharingState, type Document } from './weave-inputs.js';
import type { WeaveOptions, WeaveResult } from './weave-options.js';
import { destinationOf, otherFiles, writeDocument, type Destination } from './weave-outputs.js';

export type { WeaveOptions, WeaveResult };

/** Evaluates the examples of documents, which are files or folders. If there is an error, nothing is written. */
export async function weave(input: string | readonly string[], options: WeaveOptions = {}): Promise<WeaveResult> {
  const inputs = [input].flat();
  refuseInvalidCall(inputs, options);
  const documents = await readDocuments(inputs, options);
  const parts = documents.flatMap((document) => document.parts);
  const read = parts.map(({ source }) => source.path);
  const destination = destinationOf(inputs, documents, options);
  if (options.output !== undefined) refuseOverwriting([...inputs, ...read], options.output);
  const diagnostics = [
    ...parts.flatMap(({ source, found }) => [
      ...examplesEncodingWarnings(source, found.examples),
      ...found.diagnostics,
    ]),
  ];
  if (hasErrors(diagnostics)) return { diagnostics, read };
  diagnostics.push(...passedOverWarnings(inputs, documents));

  const contents: Buffer[] = [];
  const files = otherFiles(inputs, destination, options);
  for (const group of sharingState(documents, options)) {
    const result = await weaveGroup(group, destination, options);
    contents.push(...result.contents);
    files.push(...result.files);
    diagnostics.push(...result.diagnostics);
  }
  const distinct = [...new Map(diagnostics.map((each) => [formatDiagnostic(each), each])).values()];
  if (hasErrors(distinct)) return { diagnostics: distinct, read };
  const outputs = [...new Map(files.map((file) => [resolve(file.path), file])).values()];
  for (const { path } of outputs) refuseOverwriting(read, path);
  writeDocuments(outputs);
  const content = Buffer.concat(contents.flatMap((each, at) => (at > 0 ? [Buffer.from('\n\n'), each] : each)));
  return { content, diagnostics: distinct, read, written: outputs.map(({ path }) => path) };
}

export function refuseInvalidCall(inputs: readonly string[], options: WeaveOptions): void {
  refuseInvalidOptions(options, { host: hostWords });
  const { site, content } = options;
  if (inputs.length === 0 || inputs.some((each) => typeof each !== 'string'))
    throw new UsageError('Give the path of a document to weave.');
  if (content !== undefined && inputs.length > 1)
    throw new UsageError('Standard input, or a content, is one document. Weave the others in a call of their own.');
  if (site !== undefined && safeUrl(site) === undefined)
    throw new UsageError(`"${site}" is not the address of a site. Give one with http or https, or a relative one.`);
}

/** Weaves documents that share one state. */
async function weaveGroup(group: readonly Document[], destination: Destination, options: WeaveOptions) {
  const { toplevel, html, width = usualWidth } = options;
  const folder = dirname(group[0]!.main.source.path);
  const asked = group.flatMap(({ parts }) => parts.flatMap(({ found }) => found.flags ?? []));
  const examples = group.flatMap(({ main }) => examplesOf(main));
  const settings = { ...options, ...withToplevelFlags(options, asked, folder), width };
  const answers = await answerExamples(folder, examples, { printsGoals: toplevel }, settings);
  const { transcripts, links, printing } = answers;
  const result = { contents: [] as Buffer[], files: [] as OutputFile[], diagnostics: answers.diagnostics };
  if (!transcripts) return { ...result, diagnostics: answers.diagnostics.map((each) => explainClash(each, group)) };

  const writing: Writing = { link: links?.link, html, loadMath };
  for (const document of group) {
    const isPaper = !document.host.isPage && !(html && (document.kind === 'markdown' || document.kind === 'rest'));
    const woven = new Map<Example, Woven>();
    for (const example of examplesOf(document.main).filter(({ role }) => role !== 'listing')) {
      const medium = {
        find: links?.find,
        isPaper,
        toplevel,
        printing: options.printing || example.look?.printing ? printing : undefined,
      };
      woven.set(example, {
        example,
        exchanges: presentAll(transcripts.get(example)!, example.options, medium),
      });
    }
    const { content, files, diagnostics } = await writeDocument(document, woven, destination, writing);
    result.contents.push(content);
    result.files.push(...files);
    result.diagnostics.push(...diagnostics);
  }
  return result;
}

const loadMath: Writing['loadMath'] = async () => {
  const [{ loadTypesetter }, { embeddedMathStyle }, theme] = await Promise.all([
    import('../../render/html/math.js'),
    import('../../render/html/single.js'),
    import('../../pipeline/theme.js'),
  ]);
  return { typeset: await loadTypesetter(), style: embeddedMathStyle(theme) };
};

function explainClash(diagnostic: Diagnostic, group: readonly Document[]): Diagnostic {
  if (group.length === 1 || !/already exists/.test(diagnostic.message)) return diagnostic;
  const remedy =
    'The files of one call share a state. To part them, add --separate, or "reset" to the first block of a file.';
  return { ...diagnostic, message: `${diagnostic.message}\n${remedy}` };
}

/** One for each kind of block that nothing has checked, and one if nothing at all was. */
function passedOverWarnings(inputs: readonly string[], documents: readonly Document[]): Diagnostic[] {
  const parts = documents.flatMap((document) => document.parts);
  const hasExample = parts.some(({ found }) => found.examples.length > 0);
  const passed = parts.flatMap(({ source, found }) => (found.passedOver ?? []).map((each) => ({ ...each, source })));
  const named = passed.filter(({ remedy }) => remedy !== undefined || !hasExample);
  const warnings = [...groupBy(named, ({ kind }) => kind)].map(([kind, [first, ...others]]) => {
    const places = others.slice(0, 5).map(({ source, start }) => `${source.path}:${lineAt(source, start)}`);
    const more =
      others.length > 0 ? `, and ${others.length} more (${places.join(', ')}${others.length > 5 ? ', ...' : ''})` : '';
    const message = `This block (${kind}) was passed over${more}.`;
    return warningAt(first!.source, first!, [message, first!.remedy].join(' ').trim());
  });
  const message = `No example was found in ${inputs.join(', ')}, so no Coq was checked.`;
  return hasExample ? warnings : [{ severity: 'warning', message }, ...warnings];
}

/** The prose is copied byte for byte, so a guess at the encoding matters only to the examples. */
export function examplesEncodingWarnings(source: Source, examples: readonly { code: string }[]): Diagnostic[] {
  return examples.some(({ code }) => /\P{ASCII}/u.test(code)) ? encodingWarnings(source) : [];
}
