import { expect, test } from 'vitest';
import { parseExampleOptions } from '../../src/syntax/markup/example-options.js';

test('a block with no options shows phrases and answers', () => {
  expect(parseExampleOptions('').options).toMatchObject({ display: 'all', reset: false, fail: false });
});

test('spaces and commas both separate options', () => {
  expect(parseExampleOptions(' reset,in  abort').options).toMatchObject({ display: 'in', reset: true, abort: true });
});

test.each(["quote=M.f' proof", "proof, quote = {M.f'}", 'quote="M.f\'" proof'])('%s quotes with the proof', (text) => {
  const quote = { kind: 'definition', name: "M.f'", proof: true };
  expect(parseExampleOptions(text).options).toMatchObject({ display: 'in', quote });
});

test.each([
  ['quote=a quote=b', ['a', 'b']],
  ['quote={a, M.b} proof', ['a', 'M.b']],
  ['quote=a,b,proof', ['a', 'b']],
  ['quote="a b"', ['a', 'b']],
  ['quote="[ x , y ]"', ['[ x , y ]']],
  ['quote={_ mod _}', ['_ mod _']],
  ['quote={a, "x ++ y"}', ['a', 'x ++ y']],
])('%s quotes %j', (text, names) => {
  const { name, others = [] } = parseExampleOptions(text).options.quote;
  expect([name, ...others]).toEqual(names);
});

test("Rocq's manual names the library that a block needs", () => {
  expect(parseExampleOptions('in extra-stdlib extra-mathcomp').options).toMatchObject({ display: 'in', extra: true });
});

test('a snippet shows its answers', () => {
  const quote = { kind: 'snippet', name: 'first-try' };
  expect(parseExampleOptions('snippet=first-try').options).toMatchObject({ display: 'all', quote });
});

test.each([
  ['rest', 'Unknown option "rest". Did you mean "reset"'],
  ['in none', '"in" and "none" do not go together'],
  ['quote=a fail', '"quote" and "fail" do not go together'],
  ['unchecked abort', '"unchecked" and "abort" do not go together'],
  ['quote', 'write quote=NAME'],
  ['snippet=a snippet=b', 'one "snippet"'],
  ['fail=true', 'takes no value'],
  ['proof', 'goes with quote=NAME'],
])('"%s" is refused', (text, problem) => {
  expect(parseExampleOptions(text).problem).toContain(problem);
});
