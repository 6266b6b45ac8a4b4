/* Every task that a worker thread can be asked to do, under the task's own name. Each is loaded when it is first used. */
import type { TaskRegistry } from '../pool/task.js';

export const TASKS: TaskRegistry = {
  index: async () => (await import('../universe/index-files.js')).indexTask,
  latest: async () => (await import('../evaluate/latest-task.js')).latestTask,
  history: async () => (await import('../evaluate/ranked-history.js')).historyTask,
  ranks: async () => (await import('../evaluate/ranks.js')).ranksTask,
  days: async () => (await import('./breadth/days.js')).daysTask,
  rows: async () => (await import('./compute/rows.js')).rowsTask,
  trades: async () => (await import('./backtest/trades.js')).tradesTask,
  rankedTrades: async () => (await import('./backtest/ranked-trades.js')).rankedTradesTask,
  warmUp: async () => (await import('./stream/warm-up.js')).warmUpTask,
  inspect: async () => (await import('./check/inspect.js')).inspectTask,
  survey: async () => (await import('./check/inspect.js')).surveyTask,
  store: async () => (await import('./convert/store.js')).storeTask,
  tradingDays: async () => (await import('./serve/page/trading-days.js')).tradingDaysTask,
  snapshot: async () => (await import('./snapshots/task.js')).snapshotTask,
};
