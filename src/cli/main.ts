/* The command line's entry. It answers `--version` without loading anything else. */
import { writeSync } from 'node:fs';
import version from '#built/version';

const args = process.argv.slice(2);
if (args.length === 1 && ['--version', '-V'].includes(args[0])) writeSync(1, `${version}\n`);
else void import('./program.js').then(({ main }) => main(args, version));
