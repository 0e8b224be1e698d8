import { resetStack } from '@spanlab/stack';
import { Command } from 'commander';
import { runStackCommand } from '../stack-command.js';

export function run(args: string[]): Promise<number> {
  const command = new Command('spanlab reset').description(
    'Delete the data, logs and keys that "start" keeps. A database in DATABASE_URL or MONGODB_URI is left alone.',
  );
  return runStackCommand(command, args, async () => {
    await resetStack();
    console.log('The data is deleted. The next start seeds it afresh.');
    return 0;
  });
}
