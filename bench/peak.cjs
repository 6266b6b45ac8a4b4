// Loaded before a program, to tell its peak resident memory in KB on descriptor 3.
const { existsSync, readFileSync, writeSync } = require('node:fs');

/** On Linux, maxRSS starts from the peak of the process that spawned this one. */
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;

if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, String(peak())));
