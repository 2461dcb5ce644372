import { describeChecker } from '../../checker/select.js';
import { Conversation } from '../../snippets/conversation.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { checkSurroundings, readSurroundings, type CoqOptions } from './surroundings.js';
import { refuseInvalidOptions } from '../valid-options.js';

export type CoqSession = Conversation & {
  /** Such as "Coq 8.17.1 (embedded)". */
  readonly prover: string;
  /** The errors of the surrounding project. The libraries that have none can be required all the same. */
  readonly diagnostics: readonly Diagnostic[];
};

/** Checks the surrounding project, and gives a toplevel that can require it. The caller must `close` it. */
export async function openSession(options: CoqOptions = {}): Promise<CoqSession> {
  refuseInvalidOptions(options);
  const project = await checkSurroundings(
    await readSurroundings('.', { requirements: [], project: true }, options),
    undefined,
    options,
  );
  const { checker } = project.compiler;
  const conversation = new Conversation(() => checker.open(project.environment('Top')), project.close);
  // Starts Coq now, so that the caller learns at once if it cannot be.
  await conversation.goals().catch(async (error: unknown) => {
    await conversation.close();
    throw error;
  });
  return Object.assign(conversation, { prover: describeChecker(checker), diagnostics: project.diagnostics });
}
