import { existsSync } from 'node:fs';
import { describeFailure, InputError, UsageError } from '../source/diagnostic.js';
import { HelpShown, printDiagnostics } from './print.js';

/** A command's file. `main` gets the arguments after the command's name, and gives the exit code. */
interface CommandModule {
  main(args: string[]): Promise<number> | number;
}

const commands: Record<string, () => Promise<CommandModule>> = {
  browse: () => import('./browse.js'),
  diff: () => import('./diff.js'),
  build: () => import('./build.js'),
  check: () => import('./check.js'),
  coqdoc: () => import('./coqdoc.js'),
  expand: () => import('./expand.js'),
  search: () => import('./search.js'),
  serve: () => import('./serve.js'),
  show: () => import('./show.js'),
  help: () => import('./help.js'),
  deps: () => import('./deps.js'),
  repl: () => import('./repl.js'),
  tex: () => import('./tex.js'),
  wc: () => import('./wc.js'),
  weave: () => import('./weave.js'),
};

/** Runs one call of tsqdoc, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  // Leaving through process.exit runs the 'exit' handlers, which end child processes and remove scratch folders. A
  // command that has neither is left to the system, which ends it even in the middle of a long piece of work.
  if (!['deps', 'wc'].includes(args[0] ?? '')) {
    process.on('SIGINT', () => process.exit(130));
    process.on('SIGTERM', () => process.exit(143));
    process.on('SIGHUP', () => process.exit(129));
  }
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : report(error)),
  );
  // Nobody is left to tell if standard error closes, and the work is still worth finishing.
  process.stderr.on('error', () => {});
  process.on('uncaughtException', (error) => process.exit(report(error)));
  try {
    return await dispatch(args);
  } catch (error) {
    return error instanceof HelpShown ? 0 : report(error);
  }
}

async function dispatch(args: string[]): Promise<number> {
  const [name = '', ...rest] = args;
  if (name === 'help' && /^[a-z]+$/.test(rest[0] ?? '')) return dispatch([rest[0]!, '--help']);
  const isNamed = Object.hasOwn(commands, name);
  return (await commands[isNamed ? name : await impliedCommand(args)]!()).main(isNamed ? rest : args);
}

/** What a call that names no command means. */
async function impliedCommand(args: string[]): Promise<string> {
  const [first = '.'] = args;
  const namesFile = (arg: string): boolean =>
    /\.(?:v|g|tex)$|^--?(?:files(?:-from)?|(?:vernac|tex)(?:-file)?)$/.test(arg);
  if (args.some(namesFile)) return 'coqdoc';
  if (first === '--help' || first === '-h') return 'help';
  if (/^[a-z]+$/.test(first) && !existsSync(first)) {
    const { didYouMean } = await import('../source/suggest.js');
    const hint = didYouMean(first, Object.keys(commands));
    throw new UsageError(`There is no command or folder "${first}".${hint} See "tsqdoc --help".`);
  }
  return 'build';
}

function report(error: unknown): number {
  const { path } = error as NodeJS.ErrnoException;
  const message = path ? `Cannot use ${path}: ${describeFailure(error)}.` : describeFailure(error);
  printDiagnostics([error instanceof InputError ? error.diagnostic : { severity: 'error', message }]);
  if (process.env['TSQDOC_DEBUG'] && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  return error instanceof UsageError ? 2 : 1;
}
