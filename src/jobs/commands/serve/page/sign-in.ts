/*
 * How a browser is let in when the server has a token. It shows the token once, and gets two random secrets that last
 * until the server stops.
 *
 * - A cookie opens the page's own files and nothing else. A browser sends a cookie to every port of a host, and on
 *   behalf of other sites, so it must not open any data.
 * - A key opens the routes under /page/. The page keeps it in localStorage, which no other site or port can read.
 */
import { randomBytes } from 'node:crypto';
import type { Context, Hono } from 'hono';
import { generateCookie, getCookie } from 'hono/cookie';
import { MINUTE } from '../../../../core/time.js';
import { bearsToken, isSameSecret } from '../access.js';
import { jsonAnswer, refusal, respond } from '../responses.js';
import { FORM, FORM_HEADERS } from './sign-in-form.js';

const CODE_LIFE = 2 * MINUTE;
const CHALLENGE = { 'www-authenticate': 'Bearer' };

const makeSecret = (): string => randomBytes(24).toString('base64url');

/** The port is in the name, so that two servers on one host do not replace each other's cookie. */
const cookieNameFor = ({ req }: Context): string => `indica${/:(\d+)$/.exec(req.header('host') ?? '')?.[1] ?? ''}`;

const bears = ({ req }: Context, secret: string): boolean => bearsToken(req.header('authorization'), secret);

export class SignIn {
  private readonly cookie = makeSecret();
  private readonly key = makeSecret();
  private code: { readonly secret: string; readonly expires: number } | undefined;

  constructor(private readonly token: string | undefined) {}

  /**
   * The path for `--open`. A browser's arguments and history are no place for the token, so this has a code in its
   * place, which works once.
   */
  makeEntryPath(): string {
    if (this.token === undefined) return '';
    this.code = { secret: makeSecret(), expires: Date.now() + CODE_LIFE };
    return `sign-in#code=${this.code.secret}`;
  }

  opensAssets(context: Context): boolean {
    if (this.token === undefined || bears(context, this.token)) return true;
    return isSameSecret(getCookie(context, cookieNameFor(context)) ?? '', this.cookie);
  }

  bearsKey(context: Context): boolean {
    return bears(context, this.key);
  }

  showForm(status: 200 | 401): Response {
    return respond({ status, format: 'html', body: FORM }, { ...FORM_HEADERS, ...(status === 401 && CHALLENGE) });
  }

  addRoutes(app: Hono): void {
    const { token } = this;
    if (token === undefined) return;
    app.get('/sign-in', () => this.showForm(200));
    app.post('/sign-in', (context) => {
      if (!bears(context, token) && !this.redeemCode(context))
        return respond(refusal(401, 'that is not the token'), CHALLENGE);
      const cookie = generateCookie(cookieNameFor(context), this.cookie, { httpOnly: true, sameSite: 'Lax' });
      return respond(jsonAnswer({ key: this.key }), { 'set-cookie': cookie });
    });
  }

  private redeemCode(context: Context): boolean {
    if (!this.code || Date.now() > this.code.expires || !bears(context, this.code.secret)) return false;
    this.code = undefined;
    return true;
  }
}
