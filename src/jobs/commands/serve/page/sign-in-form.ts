/* The form that asks for the token. It is served to anyone, so it holds nothing of the server's. */
import { createHash } from 'node:crypto';
import type { KeyName } from '../page-api.js';
import { securityHeaders } from './assets.js';

const KEY_NAME: KeyName = 'indica-key';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
form { display: grid; gap: 12px; max-width: 22rem; margin: 15vh auto 0; padding: 0 16px }
h1, p { margin: 0 }
input, button { font: inherit; padding: 8px }
[role=alert] { font-weight: 600 }
`;

const SCRIPT = `
const [form, field, problem] = ['form', 'input', '[role=alert]'].map((name) => document.querySelector(name));
async function signIn(secret, whenRefused) {
  try {
    const response = await fetch('sign-in', { method: 'POST', headers: { authorization: 'Bearer ' + secret } });
    if (!response.ok) return void (problem.textContent = whenRefused);
    localStorage.setItem('${KEY_NAME}', (await response.json()).key);
    history.replaceState(null, '', './' + location.search + location.hash);
    location.reload();
  } catch (error) {
    problem.textContent = 'Could not sign in: ' + error.message;
  }
}
form.addEventListener('submit', (event) => {
  event.preventDefault();
  signIn(field.value.trim(), 'That is not the token.');
});
const code = /^#code=([\\w-]+)$/.exec(location.hash);
if (code) {
  history.replaceState(null, '', location.pathname + location.search);
  signIn(code[1], 'That link has been used, or is too old. Enter the token.');
}
`;

const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

export const FORM_HEADERS = securityHeaders([`script-src ${hashOf(SCRIPT)}`, `style-src ${hashOf(STYLE)}`]);

/** The field has no name, so that the token can never be submitted as part of an address. */
export const FORM = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Sign in · indica</title>
<style>${STYLE}</style>
<form>
<h1>indica</h1>
<label for="token">Enter the token. It is the text that INDICA_TOKEN was set to when the server was started.</label>
<input id="token" type="password" autocomplete="current-password" required autofocus>
<button>Sign in</button>
<p role="alert"></p>
</form>
<script>${SCRIPT}</script>
</html>
`;
