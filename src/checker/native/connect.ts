import { SessionUnavailableError, type Environment } from '../types.js';
import { commonArguments } from './arguments.js';
import { startUpSeconds } from './failures.js';
import { findCompanion, type Installation } from './installation.js';
import type { Processes } from './processes.js';
import { calls, readAbout, readGoals, readInProof, readStateId } from './protocol.js';
import { Server, ServerLost } from './server.js';
import { fullVersion, knownProtocols, serverNames } from './versions.js';
import { ProtocolError } from './xml.js';

export interface Connection {
  server: Server;
  /** The server's name for the state before any sentence. */
  initial: number;
}

const serverArguments = [
  ...['-main-channel', 'stdfds', '-async-proofs', 'off', '--xml_format=Ppcmds'],
  // Left alone, the server skips over a rejected sentence and admits a broken subproof.
  ...['-async-proofs-command-error-resilience', 'off', '-async-proofs-tactic-error-resilience', 'off'],
];

/** Starts the IDE server and makes sure that it can be talked to. Throws `SessionUnavailableError`. */
export async function connect(
  installation: Installation,
  processes: Processes,
  environment: Environment,
): Promise<Connection> {
  const names = serverNames(installation.version);
  const { program } =
    findCompanion(
      installation,
      names.map((name) => ({ name })),
    ) ?? {};
  if (!program) {
    throw new SessionUnavailableError(
      `Coq's IDE server, ${names[0]}, is neither beside ${installation.program} nor on PATH. ` +
        'Install it (in opam, the package coqide-server), or use --checker embedded.',
    );
  }
  const args = [...serverArguments, ...commonArguments(installation, environment)];
  const { scratch, workingFolder = scratch, signal } = environment;
  const options = { cwd: workingFolder, stdio: 'pipe', signal } as const;
  const server = new Server(processes.start(program, [...args, '-top', environment.library], options));
  const seconds = environment.timeoutSeconds + startUpSeconds;
  let problem: string;
  try {
    const [about, init] = await server.send(seconds, calls.about, calls.init);
    const { version, protocol } = readAbout(about.value);
    const connection = { server, initial: readStateId(init.value, [0]) };
    if (!knownProtocols.includes(protocol)) await tryProtocol(connection, seconds);
    if (fullVersion(version) === installation.version) return connection;
    problem = `belongs to version ${version}, not to ${installation.version}. Install the matching one.`;
  } catch (error) {
    if (error instanceof ProtocolError) {
      problem = `speaks a protocol that tsqdoc does not know (${error.reason}). Update tsqdoc.`;
    } else if (error instanceof ServerLost) problem = `does not work: ${server.lastWords.trim() || error.message}`;
    else throw error;
  }
  await server.close();
  throw new SessionUnavailableError(`Coq's IDE server, ${program}, ${problem}`);
}

/** Goes through each call that a session needs, and throws at a reply of the wrong shape. */
async function tryProtocol({ server, initial }: Connection, seconds: number): Promise<void> {
  const trial = [calls.add('Goal Prop.', initial), calls.status, calls.goals, calls.editAt(initial)] as const;
  const [added, status, goals] = await server.send(seconds, ...trial);
  readStateId(added.value, [0, 0]);
  const goal = readGoals(goals.value)?.focused[0];
  if (!readInProof(status.value) || !goal) throw new ProtocolError('it shows no goal in a proof');
}
