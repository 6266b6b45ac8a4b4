import { formatWarning } from '../core/warnings.js';
import { parseFilter } from '../core/chartink/filter.js';
import { printScan } from '../core/chartink/print-scan.js';
import type { Expr } from '../core/language/syntax.js';
import { checkKeys } from './cells.js';
import { mustBe } from './errors.js';

export interface TranslateOptions {
  /** Called for each meaning that had to be chosen, and for each list or column that you must supply. */
  readonly onNotice?: (notice: string) => void;
}

/** A Chartink scan, in any of its spellings, as a filter in indica's language. */
export function translate(scan: string, options: TranslateOptions = {}): string {
  if (typeof scan !== 'string') throw mustBe('text', 'scan', scan);
  checkKeys(options, ['onNotice'], 'options');
  const { onNotice } = options;
  if (onNotice !== undefined && typeof onNotice !== 'function') throw mustBe('a function', 'onNotice', onNotice);
  const { text, notices } = printScan({ text: scan });
  for (const notice of notices) onNotice?.(formatWarning(notice));
  return text;
}

/** Parses our language or Chartink's. Bars with no dates are taken to be daily, and dated ones may have any length. */
export function parseExpression(text: string, hasDates: boolean): Expr {
  const { expr, forAnyBars } = parseFilter({ text });
  return (hasDates ? forAnyBars : undefined) ?? expr;
}
