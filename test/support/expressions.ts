import fc from 'fast-check';

const period = fc.integer({ min: 2, max: 30 });
const call = (names, ...args) =>
  fc.tuple(fc.constantFrom(...names), ...args).map(([name, ...rest]) => `${name}(${rest.join(', ')})`);
const infix = (operators, a, b) => fc.tuple(a, fc.constantFrom(...operators), b).map((parts) => `(${parts.join(' ')})`);

/** Well-typed expressions as text. `extras` are more series to draw from. */
export function expressions(extras = []) {
  const leaves = [
    'close',
    'open',
    'high',
    'low',
    'rsi14',
    'atr(5)',
    'macd.signal',
    'bbands(10).upper',
    'change_pct',
    'high_52w',
    ...extras,
  ];
  return fc.letrec((tie) => ({
    series: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      fc.constantFrom(...leaves),
      call(['sma', 'ema', 'wma', 'highest', 'lowest', 'sum', 'median'], tie('series'), period),
      fc.tuple(tie('series'), period).map(([x, bars]) => `${x}[${bars}]`),
      infix(['+', '*'], tie('series'), fc.oneof(tie('series'), period)),
      call(['streak', 'bars_since'], tie('condition')),
      call(['count'], tie('condition'), period),
      call(['value_when'], tie('condition'), tie('series')),
      call(['if'], tie('condition'), tie('series'), tie('series')),
      call(
        ['weekly', 'monthly'],
        fc.constantFrom('close', 'high[1]', 'sma3', 'rsi(3)', 'low - open', 'streak(close > open)'),
      ),
    ),
    condition: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      fc.constantFrom('(close > open)', '(rsi14 < 50)', '(volume > volume[1])'),
      infix(['>', '<=', 'crosses above', 'crosses below'], tie('series'), tie('series')),
      infix(['and', 'or'], tie('condition'), tie('condition')),
      tie('condition').map((condition) => `(not ${condition})`),
    ),
  }));
}
