import { Namer } from '../answers/namer.js';
import type { Message, PrintedMessage, Session } from '../checker/types.js';
import type { Library } from '../interfaces/types.js';
import { sourceOfText } from '../source/source.js';
import { qualifierOf, qualify } from '../syntax/names.js';
import { modulePath, parseFile, type Sentence } from '../syntax/outline.js';

/* Glob data has no line for what a plugin declares. Coq announces each name, but not the module that it is in. */

export interface Generated {
  /** From the module of the command. It has a qualifier if the command made a module for it. */
  name: string;
  /** As glob data would call it. */
  kind: 'def' | 'ind' | 'constr';
  /** Coq's answer to `About`. */
  about?: PrintedMessage | undefined;
}

type Ask = (question: string) => Promise<string>;
type AskAbout = (name: string) => Promise<PrintedMessage | undefined>;

const announcement = /^([^\s']\S*(?:,\s+\S+)*)\s+(?:is|are)\s+(?:(?:co)?recursively\s+)?(?:defined|declared)/gm;
const probe = 'tsqdoc_probe';

/** Makes a function that says what a command has just declared. It is for the commands of one file, in order. */
export function createGeneratedFinder({
  library,
  parsed: file,
}: Library): (session: Session, command: Sentence, messages: readonly Message[]) => Promise<Generated[]> {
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

    const namer = new Namer(session, library);
    const askAbout: AskAbout = async (name) =>
      (await namer.name('About.', await session.run(`About ${name}.`))).messages.find(
        ({ level }) => level === 'notice',
      );

    const generated: Generated[] = [];
    for (const label of new Set(announced.flatMap((match) => match[1]!.split(/,\s+/)))) {
      for (const fullName of await fullNames(ask, label)) {
        const name = fullName.slice(here.length);
        const isInWrittenModule = name.includes('.') && taken.has(inFile(command, `${name.split('.')[0]}.`));
        if (!fullName.startsWith(here) || isInWrittenModule || taken.has(inFile(command, name))) continue;
        for (const each of await withConstructors(ask, askAbout, name)) {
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

async function withConstructors(ask: Ask, askAbout: AskAbout, name: string): Promise<Generated[]> {
  const about = await askAbout(name);
  const isInductive = /^Expands to:\s+Inductive/m.test(about?.text ?? '');
  const found: Generated[] = [{ name, kind: isInductive ? 'ind' : 'def', about }];
  const [declaration] = isInductive ? parseFile(sourceOfText('', await ask(`Print ${name}.`))).sentences : [];
  for (const member of declaration?.names.filter(({ role }) => role === 'constructor') ?? []) {
    const own = qualify(qualifierOf(name), member.name);
    found.push({ name: own, kind: 'constr', about: await askAbout(own) });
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
