import type { AnswerOf, KeyName, PageRoute, Refusal, RequestOf } from '../jobs/commands/serve/page-api.js';

export type Failure = Refusal['error'];
/** `text` is the answer as it was sent. */
export type Reply<Route extends PageRoute> =
  { readonly answer: AnswerOf<Route>; readonly text: string } | { readonly failure: Failure };

const KEY_NAME: KeyName = 'indica-key';

/** A browser that is set to keep no site data throws here. */
function readKey(): string | null {
  try {
    return localStorage.getItem(KEY_NAME);
  } catch {
    return null;
  }
}

function makeHeaders(): HeadersInit {
  const key = readKey();
  return { 'content-type': 'application/json', ...(key !== null && { authorization: `Bearer ${key}` }) };
}

/** It never rejects: a server that cannot be reached is a failure like any other. */
export async function askServer<Route extends PageRoute>(
  route: Route,
  request: RequestOf<Route>,
  signal?: AbortSignal,
): Promise<Reply<Route>> {
  try {
    const body = JSON.stringify(request);
    const response = await fetch(`page/${route}`, { method: 'POST', headers: makeHeaders(), body, signal });
    if (response.status === 401) location.assign(`sign-in${location.search}`);
    const text = await response.text();
    const json: unknown = JSON.parse(text);
    return response.ok ? { answer: json as AnswerOf<Route>, text } : { failure: (json as Refusal).error };
  } catch {
    return { failure: { message: 'The server does not answer. Check that "indica serve" is still running.' } };
  }
}

/** Where the place is underlined, the message needs no line of carets. */
export const describeFailure = ({ message, reason, place }: Failure): string => (place ? (reason ?? message) : message);
