/* Shell completion. The scripts ask `indica complete` each time, so they never go out of date. */
import { Argument, type Command } from 'commander';
import { defaultConfigFiles, loadConfig } from '../io/config/load.js';
import { writeText } from '../io/output/index.js';
import { withExamples } from './flags.js';

const SCRIPTS = {
  bash: `_indica() {
  mapfile -t COMPREPLY < <(indica complete -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _indica indica
`,
  zsh: `_indica() {
  local -a found
  found=(\${(f)"$(indica complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( \${#found} )); then compadd -a found; else _files; fi
}
compdef _indica indica
`,
  fish: `complete -c indica -a '(indica complete -- (commandline -opc)[2..] (commandline -ct | string collect -a) 2>/dev/null)'
`,
};

async function scanNames(words: readonly string[]): Promise<string[]> {
  const given = words.indexOf('--config');
  const { scans } = await loadConfig(given < 0 ? defaultConfigFiles() : words.slice(given + 1, given + 2), true);
  return scans.map(({ name }) => name).filter((name) => /^[\w.-]+$/.test(name));
}

/** What can follow `before`. With none, the shell offers files. */
async function candidates(program: Command, before: readonly string[], current: string): Promise<readonly string[]> {
  let [command, depth] = [program, 0];
  for (let next; (next = command.commands.find((one) => one.name() === before[depth])); depth++) command = next;
  // Bash makes three words of `--scan=name`.
  const last = before.at(before.at(-1) === '=' ? -2 : -1);
  const option = command.options.find(
    ({ long, short, required }) => required && last !== undefined && [long, short].includes(last),
  );
  if (option) return option.long === '--scan' ? scanNames(before) : (option.argChoices ?? []);
  if (current.startsWith('-'))
    return [...command.options.flatMap(({ long, hidden }) => (hidden ? [] : (long ?? []))), '--help'];
  if (command.commands.length > 0)
    return command.commands.map((one) => one.name()).filter((name) => name !== 'complete');
  if (depth < before.length) return [];
  if (command.name() === 'indicators') return (await import('../core/indicators/registry.js')).indicatorNames().sort();
  return command.name() === 'scans' ? scanNames(before) : (command.registeredArguments.at(0)?.argChoices ?? []);
}

export function addCommand(program: Command): void {
  const command = program
    .command('completion')
    .description('a script that makes the shell complete commands, flags and scan names')
    .addArgument(new Argument('<shell>').choices(Object.keys(SCRIPTS)))
    .action((shell: keyof typeof SCRIPTS) => writeText(SCRIPTS[shell]));
  withExamples(command, [
    'source <(indica completion bash)    # in ~/.bashrc; likewise for zsh',
    'indica completion fish > ~/.config/fish/completions/indica.fish',
  ]);

  program
    .command('complete', { hidden: true })
    .argument('[words...]')
    .action(async (words: string[]) => {
      const current = words.at(-1) ?? '';
      const found = await candidates(program, words.slice(0, -1), current);
      await writeText(found.flatMap((word) => (word.startsWith(current) ? `${word}\n` : [])).join(''));
    });
}
