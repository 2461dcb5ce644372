// The IDE server's dialect of XML: an endless series of elements, which no strict parser accepts as it is.
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import type { Pretty } from '../../pretty/types.js';
import { InputError } from '../../source/diagnostic.js';
import { createTreeReader } from './ppdoc.js';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  /** Of a `<ppdoc>`, in place of its children. */
  pieces?: Pretty['pieces'];
}

/** The server sent something that tsqdoc cannot read. */
export class ProtocolError extends InputError {
  constructor(readonly reason: string) {
    super(`Coq's IDE server sent a reply that cannot be read (${reason}). Update tsqdoc, or use --no-goals.`);
  }
}

/** What Coq leaves unescaped though XML would refuse or change it: `&#`, and control characters. */
// eslint-disable-next-line no-control-regex
const unescaped = /&#|[\0-\x08\x0b-\x1f\ufffe\uffff]/g;

/** Several of these come with every sentence, and say nothing that tsqdoc needs. */
const progress =
  /<feedback [^>]*><state_id [^>]*><feedback_content val="(?:process|file|complete|incomplete|added)\w*"(?:\/>|>.*?<\/feedback_content>)<\/feedback>/g;
const replyEnds = ['</value>', '</feedback>'];
const startsReply = /^\s*(?:<[a-z]|<?$)/;

/** Gives a function to call with each chunk of the stream. It throws a `ProtocolError` at what is not XML. */
export function createXmlReader(onElement: (element: XmlElement) => void): (chunk: Buffer) => void {
  const parser = new SaxesParser({ fragment: true, xmlns: false, position: false });
  const open: XmlElement[] = [];
  /** Those that have been taken out of the text, and whose empty elements the parser has yet to meet. */
  const trees: Pretty['pieces'][] = [];
  let nextTree = 0;
  parser.ENTITIES.nbsp = ' ';
  parser.on('error', (error) => {
    throw new ProtocolError(error.message);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const pieces = name === 'ppdoc' ? trees[nextTree++] : undefined;
    const element: XmlElement = { name, attributes, children: [], text: '', pieces };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    if (open.length > 0) open.at(-1)!.text += text;
  });
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (open.length === 0) onElement(element);
  });

  const asEntity = (raw: string): string => {
    const name = `raw${raw.charCodeAt(0)}`;
    parser.ENTITIES[name] = raw;
    return `&${name};`;
  };
  const readTree = createTreeReader();
  const parse = (xml: string): void => {
    trees.length = nextTree = 0;
    let rest = '';
    let from = 0;
    for (let start; (start = xml.indexOf('<ppdoc', from)) >= 0;) {
      const tree = readTree(xml, start);
      if (!tree) throw new ProtocolError('a <ppdoc> has an unknown shape');
      trees.push(tree.pieces);
      rest += `${xml.slice(from, start)}<ppdoc/>`;
      from = tree.end;
    }
    parser.write((rest + xml.slice(from)).replace(progress, '').replace(unescaped, asEntity));
  };

  const decoder = new StringDecoder();
  /** The start of a reply. It is parsed once it is whole, which text that is no XML will never be. */
  let heldBack = '';
  let tail = '';
  return (chunk) => {
    const text = decoder.write(chunk);
    const recent = tail + text;
    const end = Math.max(...replyEnds.map((tag) => (recent.includes(tag) ? recent.lastIndexOf(tag) + tag.length : 0)));
    const whole = end > tail.length ? end - tail.length : 0;
    if (whole > 0) parse(heldBack + text.slice(0, whole));
    heldBack = (whole > 0 ? '' : heldBack) + text.slice(whole);
    tail = recent.slice(-12);
    if (heldBack.length < 1000 && !startsReply.test(heldBack)) throw new ProtocolError('it is not XML');
  };
}

const escapes: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => escapes[character]!);
}
