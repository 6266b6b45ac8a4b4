import type { Bars } from '../../core/bars.js';
import { barLength } from '../../core/timeframes/cadence.js';
import { Study, type StudySpec } from '../study/study.js';
import type { Visitor } from '../universe/visit.js';

/** A symbol's bars as they are, but for its splits. */
export function barsVisitor(spec: StudySpec): Visitor<Bars> {
  const study = new Study(spec);
  return {
    async visit(history) {
      const { time, columns } = study.cut(await history.all());
      study.checkTimeframes(history.symbol, barLength(time));
      return study.adjusted(history.symbol, { time, columns });
    },
  };
}
