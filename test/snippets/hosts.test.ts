import { load } from 'cheerio';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { htmlHost } from '../../src/snippets/hosts/html.js';
import { latexHost } from '../../src/snippets/hosts/latex/index.js';
import { markdownHost, markdownPageHost } from '../../src/snippets/hosts/markdown.js';
import { restHost } from '../../src/snippets/hosts/rest.js';
import { typstHost } from '../../src/snippets/hosts/typst.js';
import { present } from '../../src/snippets/present.js';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { decodeSource, sourceOfText } from '../../src/source/source.js';

const find = (host, text) => host.find(sourceOfText('doc', text));
const codes = (host, text) => find(host, text).examples.map(({ code }) => code.trim());
const faults = (host, text) => find(host, text).diagnostics.map(formatDiagnostic).join('\n');

/** Writes the document with `reply` under each example. */
function write(host, content, reply = 'REPLY', link = undefined) {
  const source = decodeSource('doc', Buffer.from(content));
  const found = host.find(source);
  const woven = found.examples.map((example) => {
    const [shown] = present({ code: example.code, phrases: [] }, example.options, { isPaper: true });
    const code = shown?.code.map((token) => ({ ...token, link: token.text === 'nat' ? {} : undefined }));
    return { example, exchanges: code ? [{ code, replies: [{ kind: 'message', code: [{ text: reply }] }] }] : [] };
  });
  const written = host.write({ source, found }, woven, { link, whole: woven });
  return written.content ?? written.then(({ content }) => content);
}

const blocks = {
  latex: [latexHost, (options, code) => `\\begin{coq_example}[${options}]\n${code}\n\\end{coq_example}`],
  markdown: [markdownHost, (options, code) => `\`\`\`coq ${options}\n${code}\n\`\`\``],
  rest: [restHost, (options, code) => `.. coqtop:: ${options}\n\n   ${code}`],
  html: [htmlHost, (options, code) => `<pre class="coq" data-options="${options}">\n${code}\n</pre>`],
  typst: [typstHost, (options, code) => `\`\`\`coq ${options}\n${code}\n\`\`\``],
};

describe.each(Object.entries(blocks))('in %s', (_, [host, block]) => {
  test('options are read, and an unknown one is an error on its line', () => {
    expect(find(host, block('in reset', 'Check 1.')).examples[0].options).toMatchObject({ display: 'in', reset: true });
    expect(faults(host, `Text\n\n${block('abrot', 'Check 1.')}`)).toMatch(/line 3.*\n.*"abrot". Did you mean "abort"/);
  });

  const encodings = {
    'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
    'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf-16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf-16le').swap16(),
  };
  test.each(Object.entries(encodings))('a file saved with %s is woven into one saved so', (_, encode) => {
    const text = `Café\t \n\n${block('all', 'Check 1.')}\n\nvoilà  \n\n${block('in', 'Check 2.')}\n\nno line end`;
    const woven = write(host, text).toString();
    expect(woven).toMatch(/Café\t \n\n[^]*REPLY[^]*\n\nvoilà {2}\n\n[^]*\n\nno line end$/);
    expect(write(host, encode(text))).toEqual(encode(woven));
  });

  test('any text is read without a crash, and examples lie in order inside it', () => {
    const pieces = Object.values(blocks).flatMap(([, each]) => each('in', 'Check "a".').split(/(?<=[\n>}\]])/));
    const others = ['\n', '\r', ' ', '\t', '> ', '- ', '%', '\\verb|', '(*', '"', '::', '<code class="language-coq">'];
    const more = ['</code>', '<table>', '<b>', '</b>', '&lt;', '<!--', '𝔸', '---\na:', '[^1]: ', '\u2028', '\0'];
    const documents = fc.array(fc.constantFrom(...pieces, ...others, ...more), { maxLength: 40, size: 'max' });
    const property = fc.property(documents, (parts) => {
      const source = sourceOfText('doc', `x\n\n${parts.join('')}`);
      let passed = 0;
      for (const { start, end, code, place } of host.find(source).examples) {
        expect([passed, start, place(0), place(code.length), end]).toSatisfy((offsets) =>
          offsets.every((offset, index) => index === 0 || offsets[index - 1] <= offset),
        );
        passed = end;
      }
      expect(write(host, source.bytes).toString()).toMatch(/^(?:\\edef.*)?x\n\n/);
    });
    fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
  });

  test('a long line, deep comments and many blocks are read', () => {
    const deep = `${'(* '.repeat(10_000)}${'*) '.repeat(10_000)}Check 1.`;
    const many = Array.from({ length: 2000 }, () => block('in', 'Check 1.'));
    const text = ['word '.repeat(200_000), block('in', deep), ...many].join('\n\n');
    // Typst has each text twice: plain, and in colour.
    expect(write(host, text).toString().match(/REPLY/g)).toHaveLength(host === typstHost ? 4002 : 2001);
  });
});

describe('LaTeX', () => {
  const example = '\\begin{coq_example}\nCheck 1.\n\\end{coq_example}';

  test('each environment has its own display', () => {
    const text = ['example', 'example*', 'example#', 'eval'].map((name) => example.replaceAll('example', name));
    const { examples } = find(latexHost, text.join('\n'));
    expect(examples.map(({ options }) => options.display)).toEqual(['all', 'in', 'out', 'none']);
  });

  test.each([
    example.replace(/^/gm, '% '),
    `\\\\${example.replace(/^/gm, '% ')}`,
    `\\begin{verbatim}\n${example}\n\\end{verbatim}`,
    `\\begin{minted}{tex}\n${example}\n\\end{minted}`,
    `\\lstnewenvironment{mine}{}{}\n\\begin{mine}\n${example}\n\\end{mine}`,
    '\\verb|\\begin{coq_example}| and \\lstinline[x]!\\end{coq_example}!',
    '\\newenvironment{ex}{\\begin{coq_example}}{\\end{coq_example}}',
    `\\end{document}\n${example}`,
  ])('leaves alone %j', (text) => {
    expect(find(latexHost, text)).toMatchObject({ examples: [], diagnostics: [] });
  });

  test.each([
    `  ${example.replaceAll('\n', '\n\t')}`,
    `100\\% \\verb|%| \\url{a%20b} ${example}`,
    `% \\begin{verbatim}\n${example}`,
    '\\item \\begin{coq_eval} Check 1. \\end{coq_eval} and on',
    example.replace('}\n', '}[in] % why\n'),
  ])('finds the example in %j', (text) => {
    expect(codes(latexHost, text)).toEqual(['Check 1.']);
  });

  test('an end mark inside a string ends nothing', () => {
    const code = 'Check "\\end{coq_example}".';
    expect(codes(latexHost, example.replace('Check 1.', code))).toEqual([code]);
  });

  test('an environment that is not closed before the next is an error', () => {
    expect(faults(latexHost, `\n \\begin{coq_eval}\nCheck 1.\n${example}`)).toBe(
      'File "doc", line 2, characters 1-17:\nError: This coq_eval environment is never closed. End it with \\end{coq_eval}.',
    );
  });

  test('a hidden example does not end the paragraph', () => {
    expect(write(latexHost, 'a\n  \\begin{coq_eval}\nCheck 1.\n  \\end{coq_eval}\nb').toString()).toBe(
      'a\n  %\n%\n%\nb',
    );
  });
});

describe('Markdown', () => {
  test('fences count only where Markdown has them', () => {
    const fence = '```coq\nCheck 0.\n```';
    const text = `~~~~\n${fence}\n~~~~\n\n<!--\n${fence}\n-->\n\n${fence.replace(/^/gm, '    ')}\n\n~~~coqdoc\nx\n~~~`;
    expect(codes(markdownHost, `${text}\n\n~~~Rocq\nCheck 1.\n~~~\n\n~~~ {.coq .in}\nCheck 2.\n~~~`)).toEqual([
      'Check 1.',
      'Check 2.',
    ]);
  });

  test('an example stays in its list and its quotation, and is placed there', () => {
    const text = '> 1. ```coq\n>    Check\n>      foo.\n>    ```\n> 2. next\n';
    expect(write(markdownHost, text).toString()).toBe(
      '> 1. ```coq\n>    Check\n>      foo.\n>    ```\n>\n>    ```text\n>    REPLY\n>    ```\n> 2. next\n',
    );
    const [{ code, place }] = find(markdownHost, text).examples;
    expect(place(code.indexOf('foo'))).toBe(text.indexOf('foo'));
  });

  test.each(['```coq\nCheck 1.', '```coq\nCheck 1.\n', '> ```coq\n> Check 1.\n\n', '```coq'])(
    '%j is not closed',
    (text) => {
      expect(faults(markdownHost, text)).toContain('never closed');
    },
  );

  const reply = '```\n\n</pre><script>x</script>\n# *a*\n````';
  const block = '# Title\n\n- ```coq\n  Check nat.\n  ```';
  test.each([
    ['fences', () => new MarkdownIt({ html: true }).render(write(markdownHost, block, reply).toString())],
    [
      'linked code',
      () => new MarkdownIt({ html: true }).render(write(markdownHost, block, reply, () => 'u').toString()),
    ],
    ['a page', async () => (await write(markdownPageHost, block, reply)).toString()],
  ])('an answer stays text in %s', async (_, html) => {
    const $ = load(await html());
    expect($('li pre').last().text()).toContain(reply);
    expect($('script, em')).toHaveLength(0);
  });

  test('a page takes its title from the front matter, which it does not show', async () => {
    const $ = load(`${await write(markdownPageHost, `---\ntitle: "A <b>"\n---\n${block}`)}`);
    expect($('title').text()).toBe('A <b>');
    expect($('main').text()).toMatch(/^\s*Title\s*Check nat.\nREPLY\s*$/);
  });

  test('an answer that Latin-1 cannot hold is refused', () => {
    expect(() => write(markdownHost, Buffer.from(`é\n${block}`, 'latin1'), '∀')).toThrow('Save the file as UTF-8');
  });
});

describe('reST', () => {
  const directive = '.. coqtop:: all\n\n   Check 1.';
  const indented = directive.replace(/^(?=.)/gm, '   ');

  test.each(['Like this::\n\n', '.. code-block:: rst\n\n', '.. a comment\n\n', '..\n', '- Like this::\n\n'])(
    'leaves alone what follows %j',
    (before) => expect(codes(restHost, before + indented)).toEqual([]),
  );

  test.each([
    `.. example::\n\n${indented}`,
    `..\n\n${indented}`,
    `#. ${indented.trimStart()}`,
    '.. rocqtop::\n\n\tCheck 1.',
  ])('finds the example in %j', (text) => expect(codes(restHost, `${text}\n\nAfter.`)).toEqual(['Check 1.']));

  test('the result is code blocks at the same depth, under the same label', () => {
    const text = `.. note::\n\n${indented.replace('all', 'all\n      :name: here')}\n\n   After.\n`;
    expect(write(restHost, text, '.. raw:: html\u2028x').toString()).toBe(`.. note::

   .. _here:

   .. code-block:: coq
      :class: coq-input

      Check 1.

   .. code-block:: text
      :class: coq-output

      .. raw:: html
      x

   After.
`);
  });

  test('linked code is a parsed literal, with its own markup escaped', () => {
    expect(write(restHost, '.. coqtop::\n\n  Check (nat * `x_).', 'R', () => 'http://a/b_').toString()).toContain(
      'Check (\\ `nat <http://a/b%5f>`__\\  \\* \\`x\\_).',
    );
  });

  test('a missing blank line is named, and a directive that reST would not see is warned of', () => {
    expect(faults(restHost, '.. coqtop:: all\n   Check 1.')).toContain('A blank line must stand between');
    expect(faults(restHost, '.. coqtop: all\n\n   Check 1.')).toContain('Warning: This example is not evaluated');
  });
});

describe('HTML', () => {
  test('only real elements are examples', () => {
    const pre = '<pre class="coq">Check 0.</pre>';
    const text = `<!-- ${pre} --><script>'${pre}'</script><pre class="coqdoc">x</pre>
      <pre class="wide coq fail"><code class="language-coq">Check 1.</code></pre><PRE><code class=language-rocq>Check<br><i>2</i>.</code></PRE>`;
    expect(codes(htmlHost, text)).toEqual(['Check 1.', 'Check\n2.']);
    expect(find(htmlHost, text).examples[0].options.fail).toBe(true);
  });

  test('character references are decoded, and places count them', () => {
    const text = '<pre class="coq">\nCheck (1 &lt; 2 &#x1D538; && foo).</pre>';
    const [{ code, place }] = find(htmlHost, text).examples;
    expect(code).toBe('Check (1 < 2 𝔸 && foo).');
    expect(place(code.indexOf('foo'))).toBe(text.indexOf('foo'));
  });

  test('the tags stay, an answer stays text, and a hidden example goes', () => {
    const text = "<p>a<pre  id='x' class=coq>Check 1.</pre><pre><code class='language-coq none'>Check 2.</code></pre>b";
    const html = write(htmlHost, text, '</pre><b>∀').toString();
    expect(html).toMatch(/^<p>a<pre {2}id='x' class=coq>[ -~\n]*<\/pre>b$/);
    expect(load(html)('pre').text()).toBe('Check 1.\n</pre><b>∀');
  });

  test('a term in running text is coloured, not run', () => {
    expect(find(htmlHost, 'A <code class="language-coq">nat</code>.').examples[0].options.unchecked).toBe(true);
  });

  test('an unclosed element and a bare "<" are errors', () => {
    expect(faults(htmlHost, '<pre class="coq">Check 1.')).toContain('never closed');
    expect(faults(htmlHost, '<pre class="coq">Check (a <b -> c).</pre>')).toMatch(/characters 26-27:\n.*&lt;/);
  });
});
