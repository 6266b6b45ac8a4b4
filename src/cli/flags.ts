/* Makes a command's flags from the table of options, so that a flag means the same in every command. */
import { Option, type Command } from 'commander';
import { OPTION_GROUPS, type CommandName } from '../jobs/context/options.js';

export const PATHS_HELP = "price files, folders, patterns in quotes such as 'data/*.csv', or - to read from a pipe";

const append = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function addFlags(command: Command, name: CommandName): Command {
  for (const [group, options] of Object.entries(OPTION_GROUPS)) {
    for (const [key, { flag, help, commands, kind, singleFlag, choices }] of Object.entries(options)) {
      if (!commands.includes(name)) continue;
      const option = new Option(flag, help).helpGroup(group);
      if (choices) option.choices(choices);
      if (kind === 'list' && !singleFlag) option.argParser<string[] | undefined>(append);

      if (key === 'signals') option.conflicts('by');
      command.addOption(option);
    }
  }
  return command;
}

export const withExamples = (command: Command, examples: readonly string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
