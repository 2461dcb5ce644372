// Reads what `coqc -time` prints, on both of its streams, into an answer for each sentence.
import { byteLength } from '../../source/bytes.js';
import { lastAtOrBefore, utf8Offsets, type ByteMap } from '../../source/position.js';
import type { Span } from '../../source/source.js';
import { lex } from '../../syntax/lexer.js';
import { scriptText } from '../../syntax/script.js';
import { splitSentences } from '../../syntax/sentences.js';
import type { Answer, Compilation, Message } from '../types.js';
import { mayBeUntimed } from './versions.js';

/** Printed after each sentence has run, even if it failed. The range is in bytes. */
const timeLine = /^Chars (\d+) - (\d+) \[.*\] (-?[\d.e+-]+) secs \([\d.e+-]+u,[\d.e+-]+s\)$/s;
/** The characters are bytes, both counted from the start of the first line. */
const placeLine = /^File "(.*)", line (\d+), characters (-?\d+)-(-?\d+):$/;
/** A warning ends with its name and categories. */
const warningEnd = /(?:^|\s)\[[^\s[\],]+(?:,\s?[^\s[\],]+)*\]$/;
/** So may a line of its text, or of an answer after it. These tell the true end from those, the surest first. */
const surerEnds = [
  /\[[a-z][\w.-]*(?:,[\w.-]+)*,default\]$/,
  /\[[a-z][\w.]*-[\w.-]*(?:,[\w.-]+)+\]$/,
  /\[[a-z][\w.-]*(?:,[\w.-]+)+\]$/,
];

/** A message whose span, if it has one, is still in offsets of the whole script. */
type Printed = Message & { located?: boolean };

export class Transcript {
  private readonly script: string;
  private readonly offsetOf: ByteMap;
  private readonly sentenceStarts: number[] = [];
  private readonly lineStartBytes = [0];
  private readonly answers: Answer[] = [];
  /** The time lines that were believed, up to their seconds. */
  private readonly headers = new Set<string>();
  /** The last of them, and the stretch of the script that it covers. */
  private last = { line: '', start: -1, end: 0, seconds: 0 };
  /** The lines since then. */
  private pending: string[] = [];

  /** `fileName` is how coqc was told to find the script. */
  constructor(
    private readonly sentences: readonly string[],
    private readonly fileName: string,
  ) {
    this.script = scriptText(sentences);
    this.offsetOf = utf8Offsets(this.script);
    let start = 0;
    for (const sentence of sentences) {
      this.sentenceStarts.push(start);
      start += sentence.length + 1;
    }
    for (const line of this.script.split('\n')) {
      this.lineStartBytes.push(this.lineStartBytes.at(-1)! + byteLength(line) + 1);
    }
  }

  /** Grows whenever coqc finishes a sentence. */
  get progress(): number {
    return this.headers.size;
  }

  addLine(line: string): void {
    // A plugin may leave its own output without a line end.
    const match = timeLine.exec(line.slice(Math.max(0, line.lastIndexOf('Chars '))));
    if (!match) return void this.pending.push(line);
    if (match[0] !== line) {
      this.pending.push(line.slice(0, -match[0].length));
      return this.addLine(match[0]);
    }
    const [start, end] = [this.offsetOf(Number(match[1])), this.offsetOf(Number(match[2]))];
    const header = line.slice(0, line.lastIndexOf(']'));
    if (this.headers.has(header)) {
      // At Qed, Coq runs the proof's global commands again; 8.16 repeats their output with their time lines.
      this.pending = [];
    } else if (start < end && start >= this.last.end && this.firstDue(start) === undefined) {
      this.finishSentence({ line, start, end, seconds: Number(match[3]) }, header);
    } else if (start < end && start === this.last.start) {
      // A sentence's time line comes after all of its output, so the previous one was output that looked like it.
      this.answerAt(this.last.end - 1).seconds -= this.last.seconds;
      this.pending.unshift(this.last.line);
      this.finishSentence({ line, start, end, seconds: Number(match[3]) }, header);
    } else this.pending.push(line);
  }

  /** The result if coqc accepted the file. */
  accepted(): Pick<Compilation, 'answers'> {
    if (this.sentences.length > 0) this.deliver(this.parse(this.pending), this.script.length - 1);
    return { answers: this.answers };
  }

  /** The result if coqc gave up; undefined if it broke off without an error message. */
  rejected(): Pick<Compilation, 'answers' | 'error'> | undefined {
    const messages = this.parse(this.pending, true);
    if (messages.at(-1)?.level !== 'error') {
      if (this.last.end > 0) return undefined;
      const text = `Coq refused to start. Check the project's flags.\n${this.lastWords}`.trim();
      return { answers: [], error: { level: 'error', text } };
    }
    const { located, ...error } = messages.pop()!;
    const due = this.firstDue();
    if (!located && (due === undefined || this.last.end === 0)) return { answers: this.answers, error };
    // A sentence that failed to run has had its time line; one that failed to parse has had none.
    const ownPlace = error.span && error.span.start >= this.last.start ? error.span.start : undefined;
    const own = ownPlace ?? (located && this.last.end > 0 ? this.last.end - 1 : (due ?? 0));
    this.deliver(messages, own);
    this.answerAt(own).error = this.within(error, this.indexAt(own));
    return { answers: this.answers.slice(0, this.indexAt(own) + 1) };
  }

  /** The result if coqc was stopped, or died, in the sentence after the last that it finished. */
  interrupted(error: Message, seconds: number): Pick<Compilation, 'answers' | 'error'> {
    const offset = this.firstDue();
    if (offset === undefined) return { answers: this.answers, error };
    Object.assign(this.answerAt(offset), { error, fatal: true, seconds });
    return { answers: this.answers.slice(0, this.indexAt(offset) + 1) };
  }

  /** What was printed after the last sentence that ended. */
  get lastWords(): string {
    return this.pending.slice(-20).join('\n');
  }

  /** coqc's sentence may be a part of one of ours or span several; its answer goes to the one where it ends. */
  private finishSentence(sentence: Transcript['last'], header: string): void {
    this.deliver(this.parse(this.pending), sentence.end - 1, sentence.start);
    this.answerAt(sentence.end - 1).seconds += sentence.seconds;
    this.headers.add(header);
    this.last = sentence;
    this.pending = [];
  }

  /** Gives the messages to the sentence at `offset`, or to an earlier one since `from` if they point there. */
  private deliver(messages: Printed[], offset: number, from = offset): void {
    this.answerAt(offset);
    for (const { level, text, span } of messages) {
      // Later versions repeat only the warnings of the commands that Qed runs again.
      const earlier = span && span.start < this.last.end ? this.answerAt(span.start).messages : [];
      if (earlier.some((message) => message.text === text)) continue;
      const own = span && span.start >= from && span.start <= offset ? span.start : offset;
      this.answerAt(own).messages.push(this.within({ level, text, span }, this.indexAt(own)));
    }
  }

  private parse(lines: readonly string[], failed = false): Printed[] {
    const messages: Printed[] = [];
    const lastWarningEnd = lines.findLastIndex((line) => warningEnd.test(line));
    let open: Printed | undefined;
    let end = -1;
    for (let at = 0; at < lines.length; at++) {
      const place = placeLine.exec(lines[at]!);
      const head = /^(Warning|Error):\s?(.*)$/s.exec(lines[place ? at + 1 : at] ?? '');
      // A tactic can print these words too.
      const starts = head?.[1] === 'Error' ? failed : place || at <= lastWarningEnd;
      if (head && starts && open?.level !== 'error' && at > end) {
        const level = head[1] === 'Error' ? 'error' : 'warning';
        messages.push((open = { level, text: head[2]!, located: !!place, span: place ? this.span(place) : undefined }));
        if (place) at++;
        end = level === 'warning' ? endOfWarning(lines, at) : -1;
      } else if (open) open.text += `\n${lines[at]}`;
      else messages.push((open = { level: 'notice', text: lines[at]! }));
      if (at === end) open = undefined;
    }
    for (const message of messages) message.text = message.text.replace(/^\n+/, '').trimEnd();
    return messages.filter(({ text }) => text !== '' && text !== 'While loading initial state:');
  }

  private span([, file, line, start, end]: RegExpExecArray): Span | undefined {
    const lineStart = this.lineStartBytes[Number(line) - 1];
    if (lineStart === undefined || file!.replaceAll('\\', '/') !== this.fileName) return undefined;
    const offset = (column: string) => this.offsetOf(Math.max(0, lineStart + Number(column)));
    return { start: offset(start!), end: offset(end!) };
  }

  /** The message with its span made relative to a sentence, or dropped if it lies elsewhere. */
  private within({ level, text, span }: Message, index: number): Message {
    const { length } = this.sentences[index]!;
    const base = this.sentenceStarts[index]!;
    if (!span || span.start < base) return { level, text };
    const start = Math.min(span.start - base, length);
    return { level, text, span: { start, end: Math.max(start, Math.min(span.end - base, length)) } };
  }

  private indexAt(offset: number): number {
    return lastAtOrBefore(this.sentenceStarts, offset, (start) => start);
  }

  private answerAt(offset: number): Answer {
    const index = this.indexAt(offset);
    while (this.answers.length <= index) this.answers.push({ messages: [], seconds: 0 });
    return this.answers[index]!;
  }

  /** The start of the first sentence before `end` whose time line is still due. */
  private firstDue(end = this.script.length): number | undefined {
    const rest = this.script.slice(this.last.end, end);
    if (rest.trim() === '') return undefined;
    const due = splitSentences(rest, lex(rest).tokens).find((each) => !mayBeUntimed(rest.slice(each.start, each.end)));
    return due && this.last.end + due.start;
  }
}

/** The last line of the warning that starts at `first`, or -1 if none looks like it. */
function endOfWarning(lines: readonly string[], first: number): number {
  const ends: number[] = [];
  for (let at = first; at < lines.length; at++) {
    const startsAnother = placeLine.test(lines[at]!) || (ends.length > 0 && /^(?:Warning|Error):/.test(lines[at]!));
    if (at > first && startsAnother) break;
    if (warningEnd.test(lines[at]!)) ends.push(at);
  }
  const surest = surerEnds.map((pattern) => ends.findLast((at) => pattern.test(lines[at]!)));
  return surest.find((at) => at !== undefined) ?? ends[0] ?? -1;
}
