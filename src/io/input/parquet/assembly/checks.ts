/* Whether decoded columns are daily bars that the general reader would take as they are. */
const DAY: f64 = 86400000;
/** 1700-01-01 and 2200-01-01, as in spelling/dates.ts. */
const FIRST_DAY: f64 = -98615;
const LAST_DAY: f64 = 84005;

/** Turns times with `perDay` units in a day into milliseconds. Returns whether they are whole days, in rising order. */
export function checkDays(values: usize, count: u32, perDay: f64): bool {
  let last = FIRST_DAY - 1;
  let areDays = true;
  for (let at = values, end = values + 8 * count; at < end; at += 8) {
    const day = perDay === 1 ? load<f64>(at) : load<f64>(at) / perDay;
    if (!(day > last && day === floor(day))) areDays = false;
    store<f64>(at, (last = day) * DAY);
  }
  return areDays && last <= LAST_DAY;
}

/** Returns false for an infinite value, or for a close that is zero or unknown. Any other price of zero becomes unknown. */
export function checkNumbers(values: usize, count: u32, isPrice: bool, isClose: bool): bool {
  for (let at = values, end = values + 8 * count; at < end; at += 8) {
    const size = abs(load<f64>(at));
    if (size > 0 && size < Infinity) continue;
    if (isClose || size === Infinity) return false;
    if (isPrice) store<f64>(at, NaN);
  }
  return true;
}
