/* Rewords commander's errors, which say what is wrong in a programmer's terms and not what to do. */

const MISSING_ARGUMENTS: Partial<Record<string, string>> = {
  path: 'the path of the prices is missing. Name a file or a folder, such as ./nse',
  symbol: 'the symbol is missing. Write it before the path of the prices, as in: indica explain TCS ./nse',
  coin: 'the coin is missing. Name one or more, such as bitcoin or ETH',
  clause: 'the Chartink scan is missing. Paste it between single quotes',
};

function reword(message: string, command: string): string {
  const argument = /^missing required argument '(\w+)'$/.exec(message)?.[1];
  if (argument === 'path' && command === 'explain')
    return 'explain needs a symbol, and then the path of the prices, as in: indica explain TCS ./nse';
  if (argument !== undefined) return MISSING_ARGUMENTS[argument] ?? message;
  return message
    .replace(/^required option '-o, --output <dir>' not specified$/, 'the folder to fill is missing. Add -o FOLDER')
    .replace(/^option '(?:-\w, )?(--[\w-]+) [^']*' argument missing$/, '$1 needs a value after it')
    .replace(
      /^option '(?:-\w, )?(--[\w-]+) [^']*' argument '(.*)' is invalid\. Allowed choices are (.*)\.$/s,
      '$1 cannot be "$2". Choose one of $3',
    )
    .replace(/^(unknown (?:option|command)) '(.*)'/s, '$1 "$2"')
    .replace(/\n\((Did you mean .*)\)$/, '. $1');
}

/** `command` is empty if the command line does not start with a known one. */
export function explainUsageError(output: string, command: string): string {
  const message = reword(output.replace(/^error: /, '').trim(), command);
  return `${message}\n  For help and examples, run: ${['indica', command, '--help'].filter(Boolean).join(' ')}`;
}
