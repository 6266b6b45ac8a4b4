const BLOCKS = '▁▂▃▄▅▆▇█';

/** A block for each value, from the lowest of them to the highest; a dot where one is unknown. */
export function sparkline(values: readonly number[]): string | null {
  const known = values.filter(Number.isFinite);
  if (known.length === 0) return null;
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const level = (value: number): number => (high === low ? 3 : Math.round((7 * (value - low)) / (high - low)));
  return values.map((value) => (Number.isFinite(value) ? BLOCKS[level(value)] : '·')).join('');
}
