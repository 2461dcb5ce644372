// The IDE server's dialect of XML: an endless series of elements, which no strict parser accepts as it is.
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { InputError } from '../../source/diagnostic.js';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own text. A `<richpp>`, whose inner tags only colour, has the text of all that it holds and no children. */
  text: string;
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

/** Gives a function to call with each chunk of the stream. It throws a `ProtocolError` at what is not XML. */
export function createXmlReader(onElement: (element: XmlElement) => void): (chunk: Buffer) => void {
  const parser = new SaxesParser({ fragment: true, xmlns: false, position: false });
  const open: XmlElement[] = [];
  let depthInText = 0;
  parser.ENTITIES.nbsp = ' ';
  parser.on('error', (error) => {
    throw new ProtocolError(error.message);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (depthInText > 0 || name === 'richpp') depthInText++;
    if (depthInText > 1) return;
    const element: XmlElement = { name, attributes, children: [], text: '' };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    if (open.length > 0) open.at(-1)!.text += text;
  });
  parser.on('closetag', () => {
    if (depthInText > 0 && --depthInText > 0) return;
    const element = open.pop()!;
    if (open.length === 0) onElement(element);
  });

  const asEntity = (raw: string): string => {
    const name = `raw${raw.charCodeAt(0)}`;
    parser.ENTITIES[name] = raw;
    return `&${name};`;
  };
  const decoder = new StringDecoder();
  let heldBack = '';
  return (chunk) => {
    const text = heldBack + decoder.write(chunk);
    heldBack = text.endsWith('&') ? '&' : '';
    // Every space comes as `&nbsp;`, and the parser is slow at entities.
    parser.write((heldBack ? text.slice(0, -1) : text).replaceAll('&nbsp;', ' ').replace(unescaped, asEntity));
  };
}

const escapes: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => escapes[character]!);
}
