import type { Message, Session } from '../checker/types.js';
import { typeInAnswer } from '../interfaces/questions.js';
import { sourceOfText } from '../source/source.js';
import { qualifierOf, qualify } from '../syntax/names.js';
import { modulePath, parseFile, type ParsedFile, type Sentence } from '../syntax/outline.js';

/* Glob data has no line for what a plugin declares. Coq announces each name, but not the module that it is in. */

export interface Generated {
  /** From the module of the command. It has a qualifier if the command made a module for it. */
  name: string;
  /** As glob data would call it. */
  kind: 'def' | 'ind' | 'constr';
  type?: string;
}

type Ask = (question: string) => Promise<string>;

const announcement = /^([^\s']\S*(?:,\s+\S+)*)\s+(?:is|are)\s+(?:(?:co)?recursively\s+)?(?:defined|declared)/gm;
const probe = 'tsqdoc_probe';

/** Makes a function that says what a command has just declared. It is for the commands of one file, in order. */
export function createGeneratedFinder(
  file: ParsedFile,
): (session: Session, command: Sentence, messages: readonly Message[]) => Promise<Generated[]> {
  /** With their modules, the names that earlier sentences have written or made. A module's own ends in a period. */
  const taken = new Set<string>();
  let next = 0;
  const inFile = ({ scope }: Sentence, name: string): string => [...modulePath(scope), name].join('.');

  return async (session, command, messages) => {
    for (; next < command.index; next++) {
      const sentence = file.sentences[next]!;
      for (const { name } of sentence.module || !sentence.delimits ? sentence.names : []) {
        taken.add(inFile(sentence, sentence.module ? `${name}.` : name));
      }
    }
    const announced = messages.flatMap(({ text }) => [...text.matchAll(announcement)]);
    if (announced.length === 0) return [];
    const { state } = session;
    const ask: Ask = async (question) => (await session.run(question)).messages.map(({ text }) => text).join('\n');
    await ask(`Definition ${probe} := Prop.`);
    const here = `${qualifierOf((await fullNames(ask, probe))[0] ?? '')}.`;

    const generated: Generated[] = [];
    for (const label of new Set(announced.flatMap((match) => match[1]!.split(/,\s+/)))) {
      for (const fullName of await fullNames(ask, label)) {
        const name = fullName.slice(here.length);
        const isInWrittenModule = name.includes('.') && taken.has(inFile(command, `${name.split('.')[0]}.`));
        if (!fullName.startsWith(here) || isInWrittenModule || taken.has(inFile(command, name))) continue;
        for (const each of await withConstructors(ask, name)) {
          if (!taken.has(inFile(command, each.name))) generated.push(each);
          taken.add(inFile(command, each.name));
        }
      }
    }
    await session.backTo(state);
    return generated;
  };
}

/** Of all the constants and inductive types whose name ends so. */
async function fullNames(ask: Ask, label: string): Promise<string[]> {
  const answer = await ask(`Locate Term ${label}.`);
  return [...answer.matchAll(/^(?:Constant|(?:Co)?Inductive)\s+(\S+)/gm)].map((match) => match[1]!);
}

async function withConstructors(ask: Ask, name: string): Promise<Generated[]> {
  const about = await ask(`About ${name}.`);
  const isInductive = /^Expands to:\s+Inductive/m.test(about);
  const found: Generated[] = [{ name, kind: isInductive ? 'ind' : 'def', type: typeInAnswer(about) }];
  const [declaration] = isInductive ? parseFile(sourceOfText('', await ask(`Print ${name}.`))).sentences : [];
  for (const member of declaration?.names.filter(({ role }) => role === 'constructor') ?? []) {
    const own = qualify(qualifierOf(name), member.name);
    found.push({ name: own, kind: 'constr', type: typeInAnswer(await ask(`About ${own}.`)) });
  }
  return found;
}

/**
 * Whether the interface view shows the type of a generated name. It does not for a plugin's machinery: what comes
 * with a declaration that can be read, as schemes come with an `Inductive`; what lies in a module of the plugin's
 * making; and names that are not meant to be typed.
 */
export function isWorthShowing(command: Sentence, { name }: Generated): boolean {
  return command.names.length === 0 && !/\.|__|_unnamed_/.test(name);
}
