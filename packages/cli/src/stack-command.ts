import { StackError } from '@spanlab/stack';
import { CommanderError, type Command } from 'commander';

/** Parses `args` and runs `action`. Exit code 2 is for a wrong option, and 1 for a failure that the user can mend. */
export async function runStackCommand(
  command: Command,
  args: string[],
  action: () => Promise<number>,
): Promise<number> {
  try {
    command.exitOverride().showHelpAfterError('See --help for the options.').parse(args, { from: 'user' });
    return await action();
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof StackError)) throw error;
    console.error(error.message);
    return 1;
  }
}
