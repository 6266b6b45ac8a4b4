/* What a header means. To teach indica a new one, add it to a list below, and run `npm run reference`. */

/**
 * Headers by role, the best first: if a file has two of them, the one listed earlier wins. They are written as
 * `normalizeHeader` returns them, in lower case without accents, spaces or punctuation. One that ends in `?` counts
 * only if the column's cells fit the role.
 */
export const SYNONYMS = {
  date: `date tradedate tradingdate tradedt traddt date1 indexdate pricedate historicaldate datetime dateandtime datetimeutc
    opentime timeopen starttime timeperiodstart candlebegintime windowstart tsevent timestamp chtimestamp mtimestamp
    eodtimestamp localtime gmttime refdate dateymd dtyyyymmdd yyyymmdd dtyymmdd fecha datum tarih tanggal ngay дата 日期 交易日期 日付 날짜 일자
    दिनांक तारीख time unix unixtime unixtimestamp epoch data? day? dt? ts? t? snappedat? period? week? month? 时间? exchangetimestamp startdate`,
  time: 'time? hour? hora? heure? uhrzeit? zeit? czas? время? 时间?',
  symbol: `symbol ticker tckrsymb tradingsymbol chsymbol nsesymbol stocksymbol tickersymbol symbolname sym tic tscode
    sccode scripcode securitycode stockcode code scrip indexname simbolo symbole тикер 股票代码 证券代码 代码 종목코드 コード
    stock? share? instrument? instrumentname? instid? pair? asset? coin? security? securityid? name? stockname? company? companyname?
    t?`,
  series: 'series sctysrs chseries scgroup',
  isin: 'isin isincode isinno chisin',
  open: `open openprice opening openingprice opnpric chopeningprice openindexvalue eodopenindexval priceopen pxopen
    dayopen o apertura abertura ouverture ouv eroffnung eroffnungskurs erster otwarcie acilis pembukaan откр открытие
    开盘 开盘价 開盤價 始値 시가 into
    bidopen adjopen`,
  high: `high highprice hiprice hghpric chtradehighprice highindexvalue eodhighindexval pricehigh pxhigh dayhigh h highest max
    maximum maximo maxima massimo plushaut haut hoch hochstkurs hoog najwyzszy yuksek tertinggi макс максимум 最高 最高价
    最高價 高値 고가 inth bidhigh adjhigh`,
  low: `low lowprice loprice lwpric chtradelowprice lowindexvalue eodlowindexval pricelow pxlow daylow l lowest min minimum
    minimo minima plusbas bas tief tiefstkurs laag najnizszy dusuk terendah мин минимум 最低 最低价 最低價 安値 저가 intl
    bidlow adjlow`,
  close: `close closeprice closing closingprice clspric chclosingprice closingindexvalue closeindexvalue
    eodcloseindexval priceclose pxclose closelast c cierre fechamento cloture fermeture schluss schlusskurs chiusura slot
    slotkoers zamkniecie kapanis закрытие 收盘 收盘价 收盤價 終値 종가 last lastprice lastpric lasttradedprice ltp pxlast
    ultimo dernier zuletzt letzter laatste ostatnio simdi terakhir price precio preco prix kurs цена settle latest
    intc bidclose`,
  volume: `volume vol totalvolume tradedvolume volumetraded tottrdqty ttltradgvol ttltrdqnty nettrdqty
    totaltradedquantity totaltradequantity
    chtottradedqty tradedqty noofshares numberofshares noofshrs sharestraded volumeshares pxvolume basevolume
    volumefrom realvolume intv v volumen volumi wolumen stuck stucke hacim hac объем 成交量 成交股數 出来高 거래량 tickvol
    tickvolume quantity qty adjvolume trdqty volumelots`,
  adj_close: 'adjclose adjustedclose closeadj adjcloseprice adjusted priceadjusted cierreajustado 調整後終値',
  delivery_pct: `deliverypct delivper %dlyqttotradedqty %deliqtytotradedqty copdelivperc delivery% deliverypercent
    deliverypercentage`,
  delivery_share: '%deliverble',
  delivery_qty: 'delivqty dlvqty deliverableqty deliverablequantity deliverablevolume deliveryqty copdelivqty',
};

export type Role = keyof typeof SYNONYMS;

export interface HeaderMatch {
  readonly role: Role;
  /** Lower is better. */
  readonly rank: number;
  readonly needsCellCheck: boolean;
}

/** A unit after the name, as in `Close (Rs.)` or `Close USD`. */
const UNIT = /(?:\s*\((?:in )?(?:rs\.?|inr|usdt?|eur|gbp|cny|jpy|utc|ist|nse|bse|[$€£₹元手股])\)|[ _](?:inr|usd|eur))$/;

/** Keeps `%` and a leading minus, so that neither `High %` nor the expression `-close` is mistaken for a price. */
export function normalizeHeader(header: string): string {
  const lower = header.toLowerCase().replace(/^\d[a-z]?\. /, '');
  const bare = lower.replace(UNIT, '').replace(/(?!^-)[\s!-$&-/:-@[-`{-~]/g, '');
  if (/^[!-~]*$/.test(bare)) return bare;
  const unaccented = bare.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  return unaccented
    .normalize()
    .replaceAll('ı', 'i')
    .replace(/[€£¥₹\u200b-\u200f]/g, '');
}

let matchesByHeader: Map<string, HeaderMatch[]> | undefined;

function indexSynonyms(): Map<string, HeaderMatch[]> {
  const index = new Map<string, HeaderMatch[]>();
  for (const role of Object.keys(SYNONYMS) as Role[]) {
    SYNONYMS[role].split(/\s+/).forEach((word, rank) => {
      const needsCellCheck = word.endsWith('?');
      const key = needsCellCheck ? word.slice(0, -1) : word;
      index.set(key, (index.get(key) ?? []).concat({ role, rank, needsCellCheck }));
    });
  }
  return index;
}

/** Matches a field's name with filler words around it: `Today's Closing Rate`, `Total Traded Volume`. */
const WORDY =
  /^(?:todays|daily|day|official|total|traded|share|stock|index)*(?:(open|high|low|close|opening|closing)(?:price|rate|value|level|quote)?|(volume))$/;
/** Ranks such a header after the usual ones, but before `Last` and `Price`. */
const WORDY_RANK = 10;

export function matchHeader(header: string): readonly HeaderMatch[] {
  matchesByHeader ??= indexSynonyms();
  const key = normalizeHeader(header);
  const exact = matchesByHeader.get(key);
  if (exact) return exact;
  const field = WORDY.exec(key)?.slice(1).join('') ?? '';
  return matchesByHeader.get(field)?.map((match) => ({ ...match, rank: match.rank + WORDY_RANK })) ?? [];
}

/** The place of the best header for a role, or -1. Headers that need their cells checked are ignored. */
export function findHeader(headers: readonly string[], role: Role): number {
  const ranks = headers.map(
    (header) => matchHeader(header).find((match) => match.role === role && !match.needsCellCheck)?.rank ?? Infinity,
  );
  const best = ranks.reduce((least, rank) => Math.min(least, rank), Infinity);
  return best === Infinity ? -1 : ranks.indexOf(best);
}

/** The role that a header suggests, without a look at its cells: `ClsPric` is `close`, and `Ticker` is `symbol`. */
export const roleOf = (header: string): Role | undefined => matchHeader(header).at(0)?.role;
