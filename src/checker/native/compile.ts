import { closeSync, mkdirSync, openSync, readFileSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { toBytes } from '../../source/bytes.js';
import { describeFailure, InputError } from '../../source/diagnostic.js';
import { scriptText } from '../../syntax/script.js';
import { saveVo } from '../save.js';
import type { Compilation, CompileJob, Message } from '../types.js';
import { commonArguments } from './arguments.js';
import { deathError, startUpSeconds, timeoutError } from './failures.js';
import type { Installation } from './installation.js';
import type { Processes, Running } from './processes.js';
import { Transcript } from './transcript.js';

const pollMilliseconds = 50;
const outputLimitBytes = 256 << 20;

/**
 * The script is saved in the working folder under its logical name, `Lib/Sub/File.v`, and named relatively: a .vo
 * records that name, and must be the same wherever it is made.
 */
export async function compile(installation: Installation, processes: Processes, job: CompileJob): Promise<Compilation> {
  const { environment, sentences, voPath } = job;
  const { workingFolder = environment.scratch } = environment;
  const folders = environment.library.split('.');
  const name = folders.pop()!;
  const folder = resolve(workingFolder, ...folders);
  const file = (extension: string) => join(folder, `${name}.${extension}`);
  const fileName = ['.', ...folders, `${name}.v`].join('/');
  const args = [
    ...installation.subcommand,
    ...commonArguments(installation, environment),
    // Coq binds its working folder to the empty prefix by itself.
    ...(folders.length > 0 ? ['-w', '-overriding-logical-loadpath', '-Q', folder, folders.join('.')] : []),
    // The .vo, beside which the .glob goes, has a full path, since the script may change the working folder.
    // The workers that `par:` starts get these arguments too, and refuse `-color`; output to a file has none anyway.
    ...['-time', '-o', file('vo'), fileName],
  ];
  const descriptors: number[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file('v'), toBytes(scriptText(sentences)));
    writeFileSync(file('glob'), '');
    // One file for both streams keeps their order, and spares this process a wake-up for each sentence.
    descriptors.push(openSync(file('log'), 'w'), openSync(file('log'), 'r'));
    const [writer, reader] = descriptors as [number, number];
    const running = processes.start(installation.program, args, {
      cwd: workingFolder,
      stdio: ['ignore', writer, writer],
      signal: environment.signal,
    });
    const result = await watch(running, reader, new Transcript(sentences, fileName), environment.timeoutSeconds);
    if (result.error || result.answers.at(-1)?.error) throwIfDiskIsFull(result.error, file('probe'));
    else moveVo(file('vo'), voPath);
    // A coqc that was killed leaves its last line unfinished.
    const glob = readFileSync(file('glob'), 'utf8');
    return { ...result, glob: glob.slice(0, glob.lastIndexOf('\n') + 1) };
  } catch (error) {
    const { path = folder, code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot write ${path}: ${describeFailure(error)}. Choose another folder with --cache-dir.`);
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
    const leftovers = [...['v', 'log', 'glob', 'vo', 'vos', 'vok', 'probe'].map(file), join(folder, `.${name}.aux`)];
    if (descriptors.length > 0) {
      for (const path of leftovers) if (path !== resolve(voPath)) rmSync(path, { force: true });
    }
  }
}

/** A full disk is no fault of the source. Coq reports it after the last sentence, or has no room to report anything. */
function throwIfDiskIsFull(error: Message | undefined, probe: string): void {
  if (error?.text.includes('No space left on device')) throw Object.assign(new Error(error.text), { code: 'ENOSPC' });
  writeFileSync(probe, Buffer.alloc(4096));
}

/** Follows coqc's output until it ends, and stops it if a sentence takes too long. */
async function watch(running: Running, log: number, transcript: Transcript, timeoutSeconds: number) {
  const readOutput = lineReader(log, (line) => transcript.addLine(line));
  let progress = { count: 0, time: performance.now() };
  const secondsInSentence = () => (performance.now() - progress.time) / 1000;
  let peakMemoryBytes: number | undefined;
  let stop: Message | undefined;
  const timer = setInterval(() => {
    peakMemoryBytes = peakMemory(running.child.pid) ?? peakMemoryBytes;
    const bytes = readOutput();
    if (transcript.progress > progress.count) progress = { count: transcript.progress, time: performance.now() };
    if (secondsInSentence() > timeoutSeconds + (progress.count === 0 ? startUpSeconds : 0)) {
      stop = timeoutError(timeoutSeconds);
    } else if (bytes > outputLimitBytes) {
      const text = `Coq printed more than ${outputLimitBytes >> 20} MB and was stopped. Look for a tactic that loops.`;
      stop = { level: 'error', text };
    }
    if (!stop) return;
    clearInterval(timer);
    running.kill();
  }, pollMilliseconds);
  const { code, description } = await running.ended;
  clearInterval(timer);
  if (!stop || code === 0) readOutput();
  // Coq exits with 1 for an error, and with 129 for an anomaly.
  const rejected = !stop && (code === 1 || code === 129) ? transcript.rejected() : undefined;
  const result =
    code === 0
      ? transcript.accepted()
      : (rejected ??
        transcript.interrupted(stop ?? deathError(description, transcript.lastWords), secondsInSentence()));
  return { error: undefined, ...result, peakMemoryBytes };
}

/** Gives a function that hands on the whole lines that were added to a file, and returns the bytes read so far. */
function lineReader(descriptor: number, onLine: (line: string) => void): () => number {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const decoder = new StringDecoder();
  let unfinished = '';
  let total = 0;
  return () => {
    for (let size; total <= outputLimitBytes && (size = readSync(descriptor, buffer)) > 0; total += size) {
      const lines = decoder.write(buffer.subarray(0, size)).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      for (const line of lines) onLine(line.endsWith('\r') ? line.slice(0, -1) : line);
    }
    return total;
  };
}

/** The most memory that a running process has held so far. Only Linux tells. */
function peakMemory(pid: number | undefined): number | undefined {
  try {
    const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1];
    return kilobytes ? Number(kilobytes) * 1024 : undefined;
  } catch {
    return undefined;
  }
}

function moveVo(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    // The two lie on different file systems.
    saveVo(to, readFileSync(from));
  }
}
