/*
 * What is compared with TA-Lib: an expression, then TA-Lib's function, its parameters in order, and which of its
 * outputs. Its series are the closes unless `inputs` says otherwise.
 */
export interface Case {
  expression: string;
  talib: string;
  params: number[];
  output: number;
  inputs?: string[];
}

/** TA-Lib numbers its averages in this order. */
const AVERAGES = ['sma', 'ema', 'wma', 'dema', 'tema', 'trima', 'kama', 'mama', 't3'];

const one = (expression, talib, params: number[] = [], inputs = undefined): Case => ({
  expression,
  talib: talib.toUpperCase(),
  params,
  output: 0,
  inputs,
});

const call = (name, ...params) => one(`${name}(${params.join(', ')})`, name, params);

const several = (outputs, base: Case): Case[] =>
  outputs.split(' ').map((name, output) => ({ ...base, expression: `${base.expression}.${name}`, output }));

const PLAIN = `ad avgprice bop ht_dcperiod ht_dcphase ht_trendline ht_trendmode medprice obv sar sarext trange typprice
  ultosc wclprice adosc t3`.split(/\s+/);

const BY_PERIOD = `adx adxr aroonosc atr avgdev cci dema dx ema imi kama linearreg linearreg_angle linearreg_intercept
  linearreg_slope mfi midpoint midprice minus_di minus_dm mom natr plus_di plus_dm roc rocp rocr rocr100 rsi sma stddev
  tema trima trix tsf var willr wma`.split(/\s+/);

const MACD = 'value signal histogram';
const BANDS = 'upper middle lower';

const byPeriod = (n): Case[] => [
  ...BY_PERIOD.map((name) => call(name, n)),
  one(`cmo(${n}, "wilder")`, 'cmo', [n]),
  one(`lsma(${n})`, 'linearreg', [n]),
  one(`highest(close, ${n})`, 'max', [n]),
  one(`lowest(close, ${n})`, 'min', [n]),
  one(`sum(close, ${n})`, 'sum', [n]),
  one(`correl(high, volume, ${n})`, 'correl', [n], ['high', 'volume']),
  one(`beta(open, close, ${n})`, 'beta', [n], ['open', 'close']),
  call('t3', n, 0.4),
  call('adosc', n, n + 9),
  call('ultosc', n, n + 3, n + 20),
  ...several('down up', call('aroon', n)),
  ...several(BANDS, call('accbands', n)),
  ...several(MACD, call('macd', n, n + 11, 5)),
  ...several(MACD, call('macdfix', n)),
  { ...one(`stochrsi(${n}, 9, 4).k`, 'stochrsi', [n, 9, 4, 0]), output: 1 },
];

function byAverage(ma, type): Case[] {
  const other = (type + 4) % AVERAGES.length;
  return [
    one(`ma(11, "${ma}")`, 'ma', [11, type]),
    one(`apo(5, 13, "${ma}")`, 'apo', [5, 13, type]),
    one(`ppo(5, 13, "${ma}")`, 'ppo', [5, 13, type]),
    one(`mavp(close, volume / 2e5, 3, 12, "${ma}")`, 'mavp', [3, 12, type], ['close', 'periods']),
    ...several(BANDS, one(`bbands(15, 1.5, "${ma}")`, 'bbands', [15, 1.5, 1.5, type])),
    ...several('k d', one(`stoch(9, 4, 3, "${ma}")`, 'stoch', [9, 4, type, 3, type])),
    ...several('k d', one(`stochf(9, 4, "${ma}")`, 'stochf', [9, 4, type])),
    ...several(
      MACD,
      one(`macdext(6, "${ma}", 15, "${AVERAGES[other]}", 4, "${ma}")`, 'macdext', [6, type, 15, other, 4, type]),
    ),
  ];
}

export const CASES: Case[] = [
  ...PLAIN.map((name) => one(name, name)),
  ...[4, 21].flatMap(byPeriod),
  ...AVERAGES.flatMap(byAverage),
  call('plus_dm', 1),
  call('minus_dm', 1),
  call('sar', 0.05, 0.3),
  call('sar', 0.3, 0.1),
  call('sarext', 0, 0.01, 0.01, 0.03, 0.25, 0.04, 0.02, 0.15),
  call('sarext', -900, 0, 0.02, 0.02, 0.2, 0.5, 0.4, 0.3),
  call('sarext', 20, 0.02, 0.02, 0.02, 0.2, 0.02, 0.02, 0.2),
  ...several('mama fama', one('mama', 'mama')),
  ...several('mama fama', call('mama', 0.7, 0.1)),
  ...several('in_phase quadrature', one('ht_phasor', 'ht_phasor')),
  ...several('sine lead_sine', one('ht_sine', 'ht_sine')),
];

/** The patterns that take a penetration, with another than their default. */
export const PENETRATIONS: Case[] =
  'abandonedbaby darkcloudcover eveningdojistar eveningstar mathold morningdojistar morningstar'
    .split(' ')
    .map((name) => call(`cdl${name}`, 0.15));

export const patternCase = (name): Case => one(name, name);

/** TA-Lib takes a column of periods where the expression computes them. */
export const periodsOf = (volumes: number[]) => volumes.map((volume) => volume / 2e5);
