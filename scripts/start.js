// `npm start` screens the samples; `npm start -- ARGS` runs any command.
if (process.argv.length === 2) process.argv.push('screen', 'samples/nse', '--where', 'rsi14 < 40 && close > sma200');
await import('../bin/indica.js');
