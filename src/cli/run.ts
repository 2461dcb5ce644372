import { describeFailure, InputError, UsageError } from '../source/diagnostic.js';
import { printDiagnostics } from './print.js';

/** A command's file. `main` gets the arguments after the command's name, and gives the exit code. */
interface CommandModule {
  main(args: string[]): Promise<number> | number;
}

const commands: Record<string, () => Promise<CommandModule>> = {};

/** Runs one call of tsqdoc, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    const [name = '', ...rest] = args;
    if (!Object.hasOwn(commands, name)) throw new UsageError(`There is no command "${name}".`);
    return await (await commands[name]!()).main(rest);
  } catch (error) {
    const message = describeFailure(error);
    printDiagnostics([error instanceof InputError ? error.diagnostic : { severity: 'error', message }]);
    return error instanceof UsageError ? 2 : 1;
  }
}
