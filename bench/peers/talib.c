/* Times TA-Lib's C functions on the doubles on stdin: all highs, then lows, closes and volumes.
 * For each it prints its name, the median milliseconds, and the last value of its first output. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "ta_libc.h"

enum { BARS = 500000, YEAR = 250, ROUNDS = 15 };
static double bars[4][BARS], out[3][BARS];
static double *const high = bars[0], *const low = bars[1], *const close = bars[2], *const volume = bars[3];
static int begin, filled;

#define ALL 0, BARS - 1
#define INTO &begin, &filled, out[0]

static void sma(void) { TA_SMA(ALL, close, 20, INTO); }
static void ema(void) { TA_EMA(ALL, close, 20, INTO); }
static void rsi(void) { TA_RSI(ALL, close, 14, INTO); }
static void macd(void) { TA_MACD(ALL, close, 12, 26, 9, INTO, out[1], out[2]); }
static void bbands(void) { TA_BBANDS(ALL, close, 20, 2, 2, TA_MAType_SMA, INTO, out[1], out[2]); }
static void atr(void) { TA_ATR(ALL, high, low, close, 14, INTO); }
static void adx(void) { TA_ADX(ALL, high, low, close, 14, INTO); }
static void stoch(void) { TA_STOCH(ALL, high, low, close, 14, 3, TA_MAType_SMA, 3, TA_MAType_SMA, INTO, out[1]); }
static void adosc(void) { TA_ADOSC(ALL, high, low, close, volume, 3, 10, INTO); }
static void highest(void) { TA_MAX(ALL, high, 252, INTO); }

/* The fields of batchComputeIndicators. Windows are asked for their last bar only. */
static void batch(void) {
  const int last = YEAR - 1, periods[] = {20, 50, 200};
  for (int stock = 0; stock < BARS; stock += YEAR) {
    const double *closes = close + stock;
    for (int i = 0; i < 3; i++) TA_SMA(last, last, closes, periods[i], INTO);
    TA_BBANDS(last, last, closes, 20, 2, 2, TA_MAType_SMA, INTO, out[1], out[2]);
    TA_EMA(0, last, closes, 20, INTO);
    TA_MACD(0, last, closes, 12, 26, 9, INTO, out[1], out[2]);
    TA_ATR(0, last, high + stock, low + stock, closes, 14, INTO);
    TA_RSI(0, last, closes, 14, INTO);
  }
}

static int ascending(const void *a, const void *b) { return *(const double *)a > *(const double *)b ? 1 : -1; }

static void report(const char *name, void (*work)(void)) {
  double times[ROUNDS];
  for (int round = 0; round < ROUNDS; round++) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    work();
    clock_gettime(CLOCK_MONOTONIC, &end);
    times[round] = 1e3 * (end.tv_sec - start.tv_sec) + 1e-6 * (end.tv_nsec - start.tv_nsec);
  }
  qsort(times, ROUNDS, sizeof *times, ascending);
  printf("%s %f %.17g\n", name, times[ROUNDS / 2], out[0][filled - 1]);
}

#define REPORT(work) report(#work, work)

int main(void) {
  if (fread(bars, sizeof bars, 1, stdin) != 1 || TA_Initialize() != TA_SUCCESS) return 1;
  REPORT(sma), REPORT(ema), REPORT(rsi), REPORT(macd), REPORT(bbands), REPORT(atr);
  REPORT(adx), REPORT(stoch), REPORT(adosc), REPORT(highest), REPORT(batch);
  return 0;
}
