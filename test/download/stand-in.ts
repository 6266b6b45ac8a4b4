import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * A service on loopback. `answer(url)` gives a body, `[status, body, headers]`, undefined for a 404,
 * or a function that takes over the response.
 */
export async function standIn(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, headers: request.headers });
    const reply = answer(request.url) ?? [404, '<html>Not found</html>'];
    if (typeof reply === 'function') return reply(response);
    const [status, body, headers] = typeof reply === 'string' ? [200, reply] : reply;
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, requests };
}

export const visibleFiles = (folder) =>
  readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .sort();

/** An invented day in the layout of sec_bhavdata_full. `date` is as NSE writes it: `14-Aug-2025`. */
export const bhavcopy = (date, close = 101) => `\
SYMBOL, SERIES, DATE1, PREV_CLOSE, OPEN_PRICE, HIGH_PRICE, LOW_PRICE, LAST_PRICE, CLOSE_PRICE, AVG_PRICE, TTL_TRD_QNTY, TURNOVER_LACS, NO_OF_TRADES, DELIV_QTY, DELIV_PER
ALPHA, EQ, ${date}, 100.00, 100.00, 130.00, 99.00, ${close}.00, ${close}.00, 100.50, 2000, 2.01, 40, 1000, 50.00
BETA, BE, ${date}, 20.00, 20.00, 21.00, 19.00, 20.00, 20.00, 20.00, 500, 0.10, 5, -, -
`;

export const indexCloses = (date) => `\
Index Name,Index Date,Open Index Value,High Index Value,Low Index Value,Closing Index Value,Points Change,Change(%),Volume,Turnover (Rs. Cr.),P/E,P/B,Div Yield
Nifty 50,${date},1000,1020,990,1010,10,1,5000,12.5,20,3,1.2
`;

export const stocksUrl = (day) => `/products/content/sec_bhavdata_full_${day}082025.csv`;
export const indicesUrl = (day) => `/content/indices/ind_close_all_${day}082025.csv`;

/** The archive, by URL, for these days of August 2025. ALPHA closes at 100 plus the day. */
export const august = (...days) =>
  Object.fromEntries(
    days.flatMap((day) => [
      [stocksUrl(day), bhavcopy(`${day}-Aug-2025`, 100 + day)],
      [indicesUrl(day), indexCloses(`${day}-08-2025`)],
    ]),
  );
