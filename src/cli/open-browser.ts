import { spawn } from 'node:child_process';

function findOpener(): string[] {
  const { BROWSER } = process.env;
  if (BROWSER) return [BROWSER];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return [process.platform === 'darwin' ? 'open' : 'xdg-open'];
}

/** The browser outlives the server, and does not get its token. */
export function openBrowser(url: string, onFailure: () => void): void {
  const [program, ...args] = findOpener();
  const env = { ...process.env, INDICA_TOKEN: undefined };
  spawn(program, [...args, url], { env, stdio: 'ignore', detached: true })
    .on('error', onFailure)
    .on('exit', (code) => code !== 0 && onFailure())
    .unref();
}
