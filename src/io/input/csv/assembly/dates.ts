/* The common spellings of dates and times, to the same milliseconds as spelling/dates.ts gives. */
import { DECLINED, digitAt } from './numbers';

export const UNASKED = 0;
const DAY_FIRST = 1;
const MONTH_FIRST = 2;

/** Set when a stamp is not in UTC. */
export const MET_LOCAL = 1;
/** Set when a date needs an order that has not been asked for yet. */
export const NEEDS_ORDER = 2;

const DAY: f64 = 86400000;
const DASH: u32 = 0x2d;
const COLON: u32 = 0x3a;
const POINT: u32 = 0x2e;
const SPACE: u32 = 0x20;
const MONTH_NAMES = memory.data<u32>([
  0x6e616a, 0x626566, 0x72616d, 0x727061, 0x79616d, 0x6e756a, 0x6c756a, 0x677561, 0x706573, 0x74636f, 0x766f6e,
  0x636564,
]);

let order = UNASKED;
let findings = 0;
let at: usize = 0;
let digitCount: usize = 0;

// The last `YYYY-MM-` that was read, which the next twenty rows will share.
let monthText: u64 = 0;
let monthStart: f64 = 0;
let monthLength: u32 = 0;

export function beginDates(dateOrder: i32): void {
  order = dateOrder;
  findings = 0;
}

export function dateFindings(): i32 {
  return findings;
}

function takeDigits(): u64 {
  let value: u64 = 0;
  let next = at;
  for (; digitAt(next) < 10; next++) value = value * 10 + digitAt(next);
  digitCount = next - at;
  at = next;
  return value;
}

function take(character: u32): bool {
  if (load<u8>(at) !== character) return false;
  at++;
  return true;
}

/** Two digits, or a number too large for any part of a date. */
function takePair(): u32 {
  const tens = digitAt(at);
  const ones = digitAt(at + 1);
  at += 2;
  return tens < 10 && ones < 10 ? tens * 10 + ones : 100;
}

function takeMonthName(): u32 {
  const name = (load<u32>(at) | 0x202020) & 0xffffff;
  at += 3;
  for (let month: u32 = 0; month < 12; month++) if (load<u32>(MONTH_NAMES + 4 * month) === name) return month + 1;
  return 0;
}

function daysIn(year: u32, month: u32): u32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function dayOf(year: u32, month: u32, day: u32): f64 {
  if (year < 1900 || year > 2099 || month - 1 >= 12 || day - 1 >= daysIn(year, month)) return DECLINED;
  // Years that begin in March have their leap day last.
  const years = month > 2 ? year : year - 1;
  const sinceMarch = (153 * ((month + 9) % 12) + 2) / 5 + day;
  return f64(i32(years * 365 + years / 4 - years / 100 + years / 400 + sinceMarch) - 719469) * DAY;
}

/** `HH:MM`, `HH:MM:SS`, `HH:MM:SS.fff` or `HHMMSS`. */
function takeClock(): f64 {
  const hours = takePair();
  const colons = take(COLON);
  const minutes = takePair();
  const hasSeconds = !colons || take(COLON);
  const seconds = hasSeconds ? takePair() : 0;
  let milliseconds: u32 = 0;
  if (colons && hasSeconds && digitAt(at + 1) < 10 && take(POINT)) {
    for (let scale: u32 = 100; digitAt(at) < 10; scale /= 10) milliseconds += scale * digitAt(at++);
  }
  if (hours > 23 || minutes > 59 || seconds > 59) return DECLINED;
  return f64(((hours * 60 + minutes) * 60 + seconds) * 1000 + milliseconds);
}

/** Adds whatever follows the date. An offset is dropped, since times stay on the file's own clock. */
function withClock(day: f64, end: usize): f64 {
  let time = day;
  let local = true;
  if (at < end && (take(SPACE) || take(0x54))) {
    time += takeClock();
    if (take(0x5a)) local = false;
    else if (take(0x2b) || take(DASH)) {
      const hours = takePair();
      const minutes = take(COLON) || at < end ? takePair() : 0;
      if (hours > 23 || minutes > 59) return DECLINED;
      local = hours + minutes > 0;
    }
  }
  if (at !== end || time === DECLINED) return DECLINED;
  if (local) findings |= MET_LOCAL;
  return time;
}

/** Only from 2001 to 2030 does an epoch's length tell its unit. */
function fromEpoch(value: f64): f64 {
  let time = DECLINED;
  if (digitCount === 10) time = value * 1000;
  else if (digitCount === 13) time = value;
  else if (digitCount === 16) time = floor(value / 1e3);
  else if (digitCount === 19) time = floor(value / 1e6 + 4e-4);
  return time >= 1e12 && time < 1.9e12 ? time : DECLINED;
}

function takeYearLast(first: u32, separator: u32): f64 {
  const named = digitAt(at) > 9;
  const second = named ? takeMonthName() : u32(takeDigits());
  if (digitCount > 2 || !take(separator)) return DECLINED;
  const year = u32(takeDigits());
  if (digitCount !== 4) return DECLINED;
  if (named || order === DAY_FIRST) return dayOf(year, second, first);
  if (order === UNASKED) findings |= NEEDS_ORDER;
  return order === MONTH_FIRST ? dayOf(year, first, second) : DECLINED;
}

function readAnyStamp(start: usize, end: usize): f64 {
  at = start;
  const digits = takeDigits();
  const first = u32(digits);
  if (digitCount === 8) return withClock(dayOf(first / 10000, (first / 100) % 100, first % 100), end);
  if (at === end) return fromEpoch(f64(digits));
  const separator = u32(load<u8>(at++));
  if (separator !== DASH && separator !== POINT && separator !== 0x2f && separator !== SPACE) return DECLINED;
  if (digitCount === 1 || digitCount === 2) return withClock(takeYearLast(first, separator), end);
  if (digitCount !== 4) return DECLINED;

  const month = takePair();
  if (!take(separator)) return DECLINED;
  monthText = load<u64>(start);
  monthStart = dayOf(first, month, 1);
  monthLength = daysIn(first, month);
  return withClock(dayOf(first, month, takePair()), end);
}

/** The day of a date in the same month as the last one read. Any other is declined. */
export function readDayOfMonth(start: usize): f64 {
  const tens = digitAt(start + 8);
  const ones = digitAt(start + 9);
  const daysBefore = tens * 10 + ones - 1;
  if (load<u64>(start) !== monthText) return DECLINED;
  // A first character that is no digit makes `daysBefore` too large.
  if (ones > 9) return DECLINED;
  if (daysBefore >= monthLength) return DECLINED;
  return monthStart + f64(i32(daysBefore)) * DAY;
}

export function readStamp(start: usize, end: usize): f64 {
  const day = inline.always(readDayOfMonth(start));
  if (day === DECLINED) return readAnyStamp(start, end);
  at = start + 10;
  if (at !== end) return withClock(day, end);
  findings |= MET_LOCAL;
  return day;
}

export function readClock(start: usize, end: usize): f64 {
  at = start;
  const time = takeClock();
  return at === end ? time : DECLINED;
}
