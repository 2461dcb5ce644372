// The IDE protocol, as each version writes it. No Coq is needed.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readFailure, readGoals, readInProof, readMessage, readStateId } from '../../src/checker/native/protocol.js';
import { createXmlReader, ProtocolError } from '../../src/checker/native/xml.js';
import { plainGoals, plainMessage } from '../../src/checker/printed.js';

function parse(...chunks) {
  const elements = [];
  const read = createXmlReader((element) => elements.push(element));
  for (const chunk of chunks) read(Buffer.from(chunk));
  return elements;
}

const escapes = { ' ': '&nbsp;', '<': '&lt;', '>': '&gt;', '&': '&amp;', "'": '&apos;', '"': '&quot;' };
/** As Coq escapes text: it leaves `&#` and control characters alone. */
const escape = (text) => text.replace(/[ <>'"]|&(?!#)/g, (character) => escapes[character]);
const atom = (text) => `<ppdoc val="string"><string>${escape(text)}</string></ppdoc>`;
const glue = (xml) => `<ppdoc val="glue"><list>${xml}</list></ppdoc>`;
const rich = (text) => `<ppdoc val="tag"><pair><string>message.prompt</string>${glue(atom(text))}</pair></ppdoc>`;
const some = (xml) => `<option val="some">${xml}</option>`;
const none = '<option val="none"/>';
const list = (...items) => `<list>${items.join('')}</list>`;

const lines = 'line_nb="1" bol_pos="0" line_nb_last="1" bol_pos_last="0"';
const shortLocation = '<loc start="6" stop="9"/>';
const longLocation = `<loc ${lines} start="6" stop="9"/>`;
const oldFailure = `<value val="fail" loc_s="6" loc_e="9"><state_id val="1"/>${rich('Not found.')}</value>`;
const newFailure = (option) => `<value val="fail"><state_id val="1"/>${option}${rich('Not found.')}</value>`;
const feedback = (level, option, text) =>
  '<feedback object="state" route="0"><state_id val="2"/><feedback_content val="message">' +
  `<message><message_level val="${level}"/>${option}${rich(text)}</message></feedback_content></feedback>`;

describe.each([
  ['8.16 and 8.17', oldFailure, shortLocation],
  ['8.18 and 8.19', oldFailure, longLocation],
  ['8.20 and 9', newFailure(some(longLocation)), longLocation],
])('the protocol of %s', (_, failure, location) => {
  const span = { start: 6, end: 9 };

  it('gives a failure with its place', () => {
    expect(plainMessage(readFailure(parse(failure)[0]))).toEqual({ level: 'error', text: 'Not found.', span });
  });

  it('gives a message with its place', () => {
    const [element] = parse(feedback('warning', some(location), 'Too old.'));
    expect(plainMessage(readMessage(element))).toEqual({ level: 'warning', text: 'Too old.', span });
  });
});

describe('the protocol', () => {
  it.each([
    ['none, up to 8.19', newFailure('')],
    ['none, since 8.20', newFailure(none)],
    ['one in another file', newFailure(some(`<loc file="Part.v" ${lines} start="6" stop="9"/>`))],
  ])('gives no place for a failure that has %s', (_, failure) => {
    expect(plainMessage(readFailure(parse(failure)[0]))).toEqual({ level: 'error', text: 'Not found.' });
  });

  it('lists waiting goals in the order of the proof', () => {
    const goal = (text) => `<goal><string>1</string>${list()}${rich(text)}${none}</goal>`;
    const level = (before, after) => `<pair>${list(...before.map(goal))}${list(...after.map(goal))}</pair>`;
    const levels = list(level(['c'], ['d', 'e']), level(['b', 'a'], ['f']));
    const [value] = parse(`<value val="good">${some(`<goals>${list()}${levels}${list()}${list()}</goals>`)}</value>`);
    expect(plainGoals(readGoals(value)).background.map(({ conclusion }) => conclusion)).toEqual([...'abcdef']);
  });

  it('reads bytes that are not UTF-8 as replacement characters', () => {
    expect(parse('<value>a', [0xff, 0xc3], 'b</value>')[0].text).toBe('a\ufffd\ufffdb');
  });

  it('reads a term that is nested very deeply', () => {
    const [open, close] = glue('\0').split('\0');
    const [value] = parse(`<value>${open.repeat(100_000)}${atom('x')}${close.repeat(100_000)}</value>`);
    expect(value.children[0].pieces).toEqual([{ text: 'x' }]);
  });

  const settings = { seed: 816, numRuns: Number(process.env.TSQDOC_FUZZ_RUNS ?? 300) };
  const awkward = ['&', '#', '&#65;', '&nbsp;', ']]>', '<', ' ', '\r', '\n', '\0', '\x1b', '\x85', '\ufeff', '\uffff'];
  const text = fc.string({ unit: fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'binary', maxLength: 2 })) });
  const cut = (bytes, places) =>
    [0, ...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b)].map((start, at, starts) =>
      bytes.subarray(start, starts[at + 1]),
    );

  it('gives back any text, however the stream is cut', () => {
    const property = fc.property(fc.array(text), fc.array(fc.nat(), { size: 'large' }), (texts, places) => {
      const stream = Buffer.from(texts.map((each) => feedback('notice', none, `${each}.`)).join(''));
      const read = parse(...cut(stream, places)).map((element) => readMessage(element).text);
      expect(read).toEqual(texts.map((each) => `${each}.`));
    });
    fc.assert(property, settings);
  });

  it('meets garbage with a ProtocolError and nothing worse', () => {
    const tags = (oldFailure + feedback('info', some(longLocation), 'x')).split(/(?=<)/);
    const pieces = fc.array(fc.oneof(fc.constantFrom(...tags, '<!', '<?', '&constructor;'), text, fc.uint8Array()));
    const readers = [readFailure, readGoals, readInProof, readMessage, (element) => readStateId(element, [0])];
    const tolerate = (action) => {
      try {
        return action();
      } catch (error) {
        expect(error).toBeInstanceOf(ProtocolError);
      }
    };
    const property = fc.property(pieces, (chunks) => {
      for (const element of tolerate(() => parse('<value>', ...chunks, '</value>')) ?? []) {
        for (const reader of readers) tolerate(() => reader(element));
      }
    });
    fc.assert(property, settings);
  });
});
