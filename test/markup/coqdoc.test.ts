import { describe, expect, it } from 'vitest';
import { parseCoqdoc } from '../../src/syntax/markup/coqdoc.js';
import { proseText, withoutRaw } from '../../src/syntax/markup/walk.js';
import { parseComment, sketch } from './sketch.js';

const parse = (body, options?) => parseComment(parseCoqdoc, `(** ${body} *)`, options);

function expectClean(body, expected) {
  const { blocks, diagnostics } = parse(body);
  expect(sketch(blocks)).toBe(expected);
  expect(diagnostics).toEqual([]);
}

describe('blocks', () => {
  it.each([
    ['one\n    two\n\n    three', 'p‹one two› p‹three›'],
    ['* Title [x]\n text\n  **** Deep\n***** no', 'h1‹Title code‹x›› p‹text› h4‹Deep› p‹***** no›'],
    ['a\n ---- b\n --- c', 'p‹a› rule p‹b --- c›'],
    ['so\n[[\n    f [1]\n      g\n]]\nthen', 'p‹so› code-block‹f [1]\n  g› p‹then›'],
    ['so [[\n  x [0,1)\n  ]] then', 'p‹so› code-block‹x [0,1)› p‹then›'],
    ['[[\n  f [[1;\n  ]] ]]', 'code-block‹f [[1;\n]]›'],
    ['\n<<\na >> _b_\n>>= [c\n>>\nd', 'verbatim-block‹a >> _b_\n>>= [c› p‹d›'],
    ['see\n    <<\n      a\n\n      b\n    >>', 'p‹see› verbatim-block‹a\n\nb›'],
    ['\n[[[\n A   B\n ----- (And)\n A /\\ B\n\n ---\n T\n]]]\n', 'inference‹A   B /(And)/ A /\\ B› inference‹ // T›'],
    ['\n[[[\nA\n---\nB\n---\nC\n]]]\n', 'verbatim-block‹A\n---\nB\n---\nC›'],
    ['\n  ```ocaml\n  let x_ = [1\n  ```', 'verbatim-block:ocaml‹let x_ = [1›'],
    ['\n````\n```\na\n```\n````\nb', 'verbatim-block‹```\na\n```› p‹b›'],
    ['\n```sh to build\nmake\n```', 'p‹to build› verbatim-block:sh‹make›'],
    ['Title\n~~~~~\ntext\n~~~~~\n', 'p‹Title ~~~~~ text ~~~~~›'],
    ['#<div>#\n\na\n\n%\\newpage%', 'html-block‹<div>› p‹a› latex-block‹\\newpage›'],
  ])('reads %j', expectClean);

  it('gives an example the source text of its span', () => {
    const text = '  (** Try:\n      ```rocq fail\n      Check é.\n      ```\n  *)';
    const { example } = parseComment(parseCoqdoc, text).blocks[1];
    expect(example).toMatchObject({ text: '      Check é.\n', options: 'fail' });
    expect(text.slice(example.start, example.end)).toBe(example.text);
  });
});

describe('lists', () => {
  it.each([
    ['a:\n - b\n   c\n   - d\n\n   e\n - f\n g', 'p‹a:› list‹p‹b c› list‹p‹d›› p‹e› | p‹f›› p‹g›'],
    ['- a\n    - b', 'list‹p‹a› | p‹b››'],
    ['- a\n  goes on\n- b', 'list‹p‹a goes on› | p‹b››'],
    ['\n\t- a\n        - b\n\t  - c', 'list‹p‹a› | p‹b› list‹p‹c›››'],
    ['\n - a\n     - b\n   - c', 'list‹p‹a› list‹p‹b› | p‹c›››'],
    ['\n - a\n<<\nv\n>>\n - b', 'list‹p‹a› verbatim-block‹v› | p‹b››'],
    ['\n - a\n   * b\n * c', 'list‹p‹a * b›› h1‹c›'],
    ['a\n -> b\n -1\n -- c', 'p‹a -> b -1 -- c›'],
    ['[a\n - b]', 'p‹code‹a - b››'],
  ])('reads %j', expectClean);

  it('counts the column of a first line from the start of the line', () => {
    const { blocks } = parseComment(parseCoqdoc, '\tx. (** - a\n\t       - b\n\t         - c *)');
    expect(sketch(blocks)).toBe('list‹p‹a› | p‹b› list‹p‹c›››');
  });
});

describe('inline markup', () => {
  it.each([
    ['_two\nwords_, (_[x]_) _été_ _end._', 'emphasis‹two words›, (emphasis‹code‹x››) emphasis‹été› emphasis‹end.›'],
    ['snake_case_ (_,_) f _ x "_a" u =_k v', 'snake_case_ (_,_) f _ x "_a" u =_k v'],
    ['[f [a; b] 5%nat $] [[x]]', 'code‹f [a; b] 5%nat $› code‹[x]›'],
    ['gives [] here. []', 'gives code‹[]› here. ☐'],
    ['<< a_b [c >> <<list<a>>>', 'verbatim‹a_b [c› verbatim‹list<a>›'],
    ['{{http://a.b/c%20} the site} {{a.html}}', 'link‹http://a.b/c%20 the site› link‹a.html a.html›'],
    ['{{P}} c {{Q /\\ R}}', '{{P}} c {{Q /\\ R}}'],
    ['(see https://a.b/x_(y)#z).', '(see link‹https://a.b/x_(y)#z https://a.b/x_(y)#z›).'],
    ['http://a.b/%20 or http://c.d/%%20', 'link‹http://a.b/%20 http://a.b/%20› or link‹http://c.d/%20 http://c.d/%20›'],
    ['$$ %% ##', '$ % #'],
    ['$x_1$, $ a + b $ and $n$th', 'math‹x_1›, math‹ a + b › and math‹n›th'],
    ['a %\\emph{%b%}% c%\\footnote{d e}%', 'a latex‹\\emph{›blatex‹}› clatex‹\\footnote{d e}›'],
    ['a %LaTeX only% b #HTML only# c%~%d', 'a latex‹LaTeX only› b html‹HTML only› clatex‹~›d'],
    ['#<a href="x##y">#http://a.b#</a>#', 'html‹<a href="x#y">›http://a.bhtml‹</a>›'],
    ['a #&#8594;# #[#b#]#', 'a html‹&#8594;› [b]'],
    ['a $\\alpha$#&alpha;#', 'a latex‹$\\alpha$›html‹&alpha;›'],
    ['a % in print %# on line #', 'a latex‹ in print ›html‹ on line ›'],
    ['#<b>#$x$#</b>#', 'html‹<b>›math‹x›html‹</b>›'],
    ['a (* aside *) b', 'a (* aside *) b'],
  ])('reads %j', (body, expected) => expectClean(body, `p‹${expected}›`));
});

describe('marks that are not markup', () => {
  it.each([
    'from 50% down to 20% of it',
    'x%nat and y%Z',
    'x%N \\in s and y%N',
    'a % b and c % d',
    'bugs #12 and #13',
    'C# and F# differ',
    'costs $5 or $10, or $5-$10',
    'f $ x is like g $ y',
    'f <$> x <$> y',
    '$HOME/$USER',
    'a _lone one',
    'in [0, 1) only',
    'a << b',
  ])('shows %j as typed, with a warning', (body) => {
    const { blocks, diagnostics } = parse(body);
    expect(sketch(blocks)).toBe(`p‹${body}›`);
    expect(diagnostics[0].severity).toBe('warning');
  });

  it.each([
    ['#[local] or #[global]', 'p‹#code‹local› or #code‹global››'],
    ['bug #1 is #<b>#old#</b>#', 'p‹bug #1 is html‹<b>›oldhtml‹</b>››'],
    ['5% of %\\LaTeX%', 'p‹5% of latex‹\\LaTeX››'],
    ['[0, 1)\n\n(0, 1]', 'p‹[0, 1)› p‹(0, 1]›'],
    ['a\n<<\nb\n\n[[\nc', 'p‹a << b› p‹[[ c›'],
    ['\n```coq\nCheck 1.', 'p‹```coq Check 1.›'],
  ])('finds the real markup in %j', (body, expected) => {
    const { blocks, diagnostics } = parse(body);
    expect(sketch(blocks)).toBe(expected);
    expect(diagnostics).not.toEqual([]);
  });

  it('locates the mark', () => {
    expect(parse('a\n é 5% b').diagnostics).toMatchObject([{ location: { file: 'A.v', line: 2, start: 5, end: 6 } }]);
  });
});

describe('options', () => {
  it('drops inner comments on request, but not from strings, code or verbatim text', () => {
    const { blocks } = parse('a (* b (* c *) *) "(*" d "*)" [(* e *)] <<(* f *)>>', { dropComments: true });
    expect(sketch(blocks)).toBe('p‹a "(*" d "*)" code‹(* e *)› verbatim‹(* f *)››');
  });

  it('reads only headings, verbatim text and links in plain comments', () => {
    const { blocks, diagnostics } = parse('* T\n- _a_ [b] 5% $$ <<v>>', { plain: true });
    expect([sketch(blocks), diagnostics]).toEqual(['h1‹T› p‹- _a_ [b] 5% $$ verbatim‹v››', []]);
  });
});

describe('working on the tree', () => {
  it('shows raw escapes as text when they must not pass', () => {
    const { blocks } = parse('- _a #<script># b_\n\n%\\input{x}%');
    expect(sketch(withoutRaw(blocks))).toBe('list‹p‹emphasis‹a <script> b››› verbatim-block‹\\input{x}›');
  });

  it('gives the text that a reader sees', () => {
    const { blocks } = parse('* A _b_\n - [c]\n   d #<br>#');
    expect(proseText(blocks, ({ text }) => text)).toBe('A b\nc d');
  });
});

it.each([
  ['(** [f "]" x] and "[y]" *)', 'p‹code‹f "]" x› and "code‹y›"›'],
  ['(** ["] and ["] *)', 'p‹code‹"› and code‹"››'],
  ['(** <<a ">>" b>> c *)', 'p‹verbatim‹a ">>" b› c›'],
  ['(**\n[[\nf "]]" "["\n]]\n*)', 'code-block‹f "]]" "["›'],
])('closes nothing inside a string in %j', (text, expected) => {
  expect(sketch(parseComment(parseCoqdoc, text).blocks)).toBe(expected);
});
