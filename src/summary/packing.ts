import type { Statement } from '../links/declarations.js';
import type { Definition, SymbolKind } from '../links/types.js';
import type { Summary } from './summary.js';

/* Every build of a large project reads all summaries. Their usual definitions and statements are stored as rows. */

type DefinitionRow = [name: string, kind: SymbolKind, start: number, sentence: number];
type StatementRow = [
  index: number,
  start: number,
  end: number,
  keyword: string,
  scope: number,
  /** 0 if it has no proof. */
  provedAt: number,
  /** Its one definition. */
  member: number,
];

export type PackedSummary = Omit<Summary, 'declarations'> & {
  declarations: Omit<Summary['declarations'], 'definitions' | 'statements'> & {
    definitions: (Definition | DefinitionRow)[];
    statements: (Statement | StatementRow)[];
  };
};

export function packSummary({ declarations, ...rest }: Summary): PackedSummary {
  const packDefinition = (definition: Definition): Definition | DefinitionRow => {
    const { name, kind, label, start, end, sentence, generated, aliases, signature, ltac2 } = definition;
    const isUsual = label === name && end === start + name.length && !generated && !aliases && !signature;
    return isUsual && !ltac2 ? [name, kind, start, sentence] : definition;
  };
  const packStatement = (statement: Statement): Statement | StatementRow => {
    const { index, start, end, keyword, scope, provedAt, mainNames, members, ...others } = statement;
    const hasOneName =
      mainNames?.length === 1 && members?.length === 1 && mainNames[0] === declarations.definitions[members[0]!]!.label;
    const isUsual = hasOneName && Object.keys(others).length === 0;
    return isUsual ? [index, start, end, keyword, scope, provedAt ?? 0, members[0]!] : statement;
  };
  const definitions = declarations.definitions.map(packDefinition);
  return {
    ...rest,
    declarations: { ...declarations, definitions, statements: declarations.statements.map(packStatement) },
  };
}

export function unpackSummary({ declarations, ...rest }: PackedSummary): Summary {
  const { library } = declarations;
  const definitions = declarations.definitions.map((row): Definition => {
    if (!Array.isArray(row)) return row;
    const [name, kind, start, sentence] = row;
    return { library, name, kind, label: name, start, end: start + name.length, sentence, generated: false };
  });
  const statements = declarations.statements.map((row): Statement => {
    if (!Array.isArray(row)) return row;
    const [index, start, end, keyword, scope, provedAt, member] = row;
    const mainNames = [definitions[member]!.label];
    return { index, start, end, keyword, scope, provedAt: provedAt || undefined, mainNames, members: [member] };
  });
  return { ...rest, declarations: { ...declarations, definitions, statements } };
}
