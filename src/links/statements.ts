import { hasFlag, isUndone } from '../syntax/command.js';
import { importKeywords, parseImport } from '../syntax/imports.js';
import { inventsNoName } from '../syntax/keywords.js';
import { moduleExpressions, type ModuleExpression } from '../syntax/modules.js';
import { lastPart } from '../syntax/names.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { outerIndices, type Word } from '../syntax/words.js';
import type { ModuleHeader, Statement } from './declarations.js';
import { defineSentence, isFieldNotation } from './definitions.js';
import { define } from './model.js';
import { tacticPattern } from './tactic-notations.js';
import { citationOf, type GlobbedText } from './text.js';
import type { Definition, ImportedModule, ModuleName } from './types.js';

/** Of the commands that may stand in a proof and declare no name, only these matter here. */
const mattersInProof = /^(?:Import|Export|Require|From|Notation|Infix|Tactic Notation)$/;

/** Reads a file from top to bottom, and fills its definitions. */
export function readStatements(file: GlobbedText): Statement[] {
  const statements: Statement[] = [];
  for (const sentence of file.parsed.sentences) {
    const { command, index } = sentence;
    const entries = file.declared.get(index);
    if (sentence.stepOf && sentence.names.length === 0 && !entries && !mattersInProof.test(command.keyword)) continue;
    const first = file.definitions.length;
    const made = defineSentence(file, sentence, entries ?? []);
    const effects = isUndone(command) ? {} : effectsOf(file, sentence, made, first);
    if (made.length > 0 || Object.keys(effects).length > 0 || command.keyword === 'Context')
      statements.push(Object.assign(describe(file, sentence), effects));
  }
  return statements;
}

function describe({ parsed }: GlobbedText, sentence: Sentence): Statement {
  const { index, start, end, command, scope, names, provedBy } = sentence;
  const statement: Statement = { index, start, end, keyword: command.keyword, scope: scope.open };
  if (hasFlag(command, 'Local')) statement.isLocal = true;
  if (hasFlag(command, 'Program')) statement.isProgram = true;
  if (provedBy) statement.provedAt = parsed.sentences[provedBy.last]!.end;
  if (names.length > 0) statement.mainNames = names.filter(({ role }) => role === 'main').map(({ name }) => name);
  if (command.keyword === 'Tactic Notation') statement.pattern = tacticPattern(argumentsOf(parsed, sentence));
  return statement;
}

/** `made` are the sentence's definitions, of which the first has the index `first`. */
function effectsOf(file: GlobbedText, sentence: Sentence, made: Definition[], first: number): Partial<Statement> {
  const { command, delimits, index, provedBy } = sentence;
  if (delimits?.close === index) return { ends: delimits.open };
  const own = first + made.findIndex(({ start }) => start === sentence.names[0]?.start);
  const opens = delimits && { kind: delimits.kind, name: delimits.name, definition: own < first ? undefined : own };
  if (sentence.module && own >= first) return { opens, module: moduleHeader(file, sentence, own) };
  if (opens) return { opens };
  if (command.keyword.startsWith('Include'))
    return {
      includes: moduleExpressions(argumentsOf(file.parsed, sentence)).map(({ head }) => moduleName(file, head)),
    };

  const effects: Partial<Statement> = {};
  // An aborted proof declares nothing, but a notation counts wherever it stands.
  const isMember = (definition: Definition): boolean =>
    definition.kind === 'notation'
      ? !isFieldNotation(definition)
      : provedBy?.ending !== 'Abort' && definition.ltac2 !== null;
  const members = made.flatMap((definition, at) => (isMember(definition) ? first + at : []));
  if (members.length > 0) effects.members = members;
  if (importKeywords.has(command.keyword)) effects.imports = importsOf(file, sentence);
  if (mayGenerate(sentence)) {
    const words = argumentsOf(file.parsed, sentence);
    effects.generates =
      command.keyword === 'Instance'
        ? { instanceOf: instanceClass(words) }
        : { words: [...new Set(words.map(({ text }) => lastPart(text)))] };
  }
  return effects;
}

function moduleName(file: GlobbedText, word: Word): ModuleName {
  const entry = citationOf(file, word);
  return { text: word.text, cited: entry && { library: entry.library, path: entry.path } };
}

function moduleHeader(file: GlobbedText, sentence: Sentence, definition: number): ModuleHeader {
  const { name, opens, parameters, sealedBy, body } = sentence.module!;
  const headOf = (expression: ModuleExpression | undefined) => expression && moduleName(file, expression.head);
  return {
    definition,
    name: name.text,
    opens,
    parameters: parameters.map(({ name, type, imported }) => {
      define(file, sentence, { name: `${name.text}:`, label: name.text, kind: 'binder' }, name);
      return { definition: file.definitions.length - 1, type: headOf(type), imported };
    }),
    sealedBy: headOf(sealedBy),
    body: body.map(({ head }) => moduleName(file, head)),
  };
}

function importsOf(file: GlobbedText, sentence: Sentence): ImportedModule[] {
  return importedBy(sentence.command.keyword, argumentsOf(file.parsed, sentence), (word) => moduleName(file, word));
}

/** `words` are those after the keyword. */
export function importedBy(
  keyword: string,
  words: readonly Word[],
  nameOf = ({ text }: Word): ModuleName => ({ text }),
): ImportedModule[] {
  const command = parseImport(keyword, words);
  return (command?.modules ?? []).map(({ name, filter }) => ({
    from: command!.from,
    required: command!.isRequire,
    opens: command!.picksCategories ? undefined : command!.verb,
    only: filter?.map(({ text }) => text),
    ...nameOf(name),
  }));
}

/** Whether a sentence may define names that it does not show. */
function mayGenerate(sentence: Sentence): boolean {
  const { keyword } = sentence.command;
  return sentence.names.length === 0 && !sentence.stepOf && /^[A-Z]/.test(keyword) && !inventsNoName(keyword);
}

/** The head of an instance's conclusion. */
function instanceClass(words: readonly Word[]): string | undefined {
  const outer = outerIndices(words);
  const body = outer.findIndex((at) => words[at]!.text === ':=');
  const last = outer.slice(0, body < 0 ? undefined : body).findLast((at) => /^(?:[:,→]|->)$/.test(words[at]!.text));
  const head = words.slice((last ?? 0) + 1).find(({ kind }) => kind === 'name');
  return head && lastPart(head.text);
}
