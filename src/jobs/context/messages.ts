/* Formats counts and warnings, for the terminal and the report. */
import { counted } from '../../core/counted.js';
import { formatCause, type Warning } from '../../core/warnings.js';

export { counted };

const FEW = 5;
/** Details that are shorter than this, such as symbols, share a line. */
const SHORT = 36;

function countOf(group: readonly Warning[]): number {
  if (group[0].symbol !== undefined) return new Set(group.map(({ symbol }) => symbol)).size;
  return group.reduce((sum, { count = 1 }) => sum + count, 0);
}

/** The first line says what happened and to how many. The details follow, and then what to do. */
function formatGroup(group: readonly Warning[], verbose: boolean): string[] {
  const { cause, listing, advice } = group[0];
  const count = countOf(group);
  const heading = formatCause(cause, count);
  const ending = advice === undefined ? [] : [advice];
  if (listing === 'none' && !verbose)
    return [`${heading}. ${count === 1 ? 'Name it' : 'List them'} with --verbose.`, ...ending];
  const details = group.slice(0, verbose || listing === 'all' ? undefined : FEW).map(({ detail }) => detail);
  if (details.length < group.length)
    details.push(`and ${counted(group.length - details.length)} more (--verbose lists them)`);
  const fitsLine = details.length === 1 || group.every(({ detail }) => detail.length < SHORT);
  return fitsLine ? [`${heading}: ${details.join(', ')}`, ...ending] : [`${heading}:`, ...details, ...ending];
}

/** One text for each cause, so that 2,000 files never make 2,000 lines. */
export function groupWarnings(warnings: readonly Warning[], verbose = false): string[] {
  const groups = new Map<string, Map<string, Warning>>();
  for (const warning of warnings)
    groups.set(warning.cause, (groups.get(warning.cause) ?? new Map<string, Warning>()).set(warning.detail, warning));
  return [...groups.values()].map((distinct) => formatGroup([...distinct.values()], verbose).join('\n  '));
}
