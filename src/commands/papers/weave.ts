import { extname } from 'node:path';
import { safeUrl } from '../../render/router.js';
import type { Host } from '../../snippets/example.js';
import { present } from '../../snippets/present.js';
import type { Policy } from '../../snippets/runs.js';
import { hasErrors, UsageError, type Diagnostic } from '../../source/diagnostic.js';
import { encodingWarnings } from '../../source/position.js';
import { readSource, type Source } from '../../source/source.js';
import { refuseOverwriting, writeDocument } from './output.js';
import type { CoqOptions } from './surroundings.js';
import { answerExamples } from './weave-answers.js';

export interface WeaveOptions extends CoqOptions {
  /** The file to write. Without it, nothing is written. Markdown becomes a web page if this ends in `.html`. */
  output?: string;
  /** The address of the project's site. Names in the examples then link to it. */
  site?: string;
}

export interface WeaveResult {
  /** The woven document, in the input's encoding. Absent if there is an error. */
  content?: Buffer;
  diagnostics: Diagnostic[];
}

type Format = 'latex' | 'markdown' | 'rest' | 'html';

const extensions: Record<Format, string[]> = {
  latex: ['.tex', '.ltx', '.latex'],
  markdown: ['.md', '.markdown'],
  rest: ['.rst', '.rest'],
  html: ['.html', '.htm'],
};

const formatOf = (path: string): Format | undefined =>
  (Object.keys(extensions) as Format[]).find((format) => extensions[format].includes(extname(path).toLowerCase()));

/** As wide as fits on a page, in a typewriter font. It is coq-tex's default too. */
export const usualWidth = 72;

/** Evaluates the examples of a LaTeX, Markdown, reST or HTML file. If there is an error, nothing is written. */
export async function weave(input: string, options: WeaveOptions = {}): Promise<WeaveResult> {
  const { output, site } = options;
  const source = readSource(input);
  if (output !== undefined) refuseOverwriting([input], output);
  if (site !== undefined && safeUrl(site) === undefined) {
    throw new UsageError(`"${site}" is not the address of a site. Give one with http or https, or a relative one.`);
  }
  const host = await loadHost(input, output);
  const found = host.find(source);
  const diagnostics = [...examplesEncodingWarnings(source, found.examples), ...found.diagnostics];
  if (hasErrors(diagnostics)) return { diagnostics };

  const policy: Policy = formatOf(input) === 'rest' ? { tolerateSuccess: true, warningsAreErrors: true } : {};
  const answers = await answerExamples(source, found.examples, policy, {
    ...options,
    width: options.width ?? usualWidth,
  });
  const { transcripts, links } = answers;
  if (!transcripts) return { diagnostics: [...diagnostics, ...answers.diagnostics] };
  const woven = found.examples.map((example, at) => ({
    example,
    exchanges: present(transcripts[at]!, example.options, { find: links?.find, isPaper: !host.scrolls }),
  }));
  const written = host.write(source, woven, links?.link);
  if (output !== undefined) writeDocument(output, written.content);
  return {
    content: written.content,
    diagnostics: [...diagnostics, ...answers.diagnostics, ...(written.diagnostics ?? [])],
  };
}

async function loadHost(input: string, output: string | undefined): Promise<Host> {
  const format = formatOf(input);
  if (!format)
    throw new UsageError(`Cannot tell what kind of document ${input} is. Give a .tex, .md, .rst or .html file.`);
  const wanted = formatOf(output ?? '') ?? format;
  if (/\.pdf$/i.test(output ?? '') || (wanted !== format && !(format === 'markdown' && wanted === 'html'))) {
    const allowed = format === 'markdown' ? '.md or .html' : extensions[format][0];
    throw new UsageError(`${input} cannot be woven into ${output}. Give an output that ends in ${allowed}.`);
  }
  switch (format) {
    case 'latex':
      return (await import('../../snippets/hosts/latex.js')).latexHost;
    case 'rest':
      return (await import('../../snippets/hosts/rest.js')).restHost;
    case 'html':
      return (await import('../../snippets/hosts/html.js')).htmlHost;
    case 'markdown':
      return (await import('../../snippets/hosts/markdown.js'))[
        wanted === 'html' ? 'markdownPageHost' : 'markdownHost'
      ];
  }
}

/** The prose is copied byte for byte, so a guess at the encoding matters only to the examples. */
export function examplesEncodingWarnings(source: Source, examples: readonly { code: string }[]): Diagnostic[] {
  return examples.some(({ code }) => /\P{ASCII}/u.test(code)) ? encodingWarnings(source) : [];
}
