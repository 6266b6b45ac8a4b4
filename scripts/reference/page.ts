/* The reference page. */
import { describeIndicator, type IndicatorInfo } from '../../src/core/indicators/describe.js';
import { allIndicators } from '../../src/core/indicators/registry.js';

const INTRODUCTION = `# Indicators

<!-- Generated from src/core/indicators by \`npm run reference\`. Do not edit. -->

You can use each of these in a [filter](language.md), and a program can call it as a [library function](library.md).
\`indica indicators NAME\` prints one entry in the terminal. If a value differs from your chart's, see [Conventions](conventions.md).

- Each entry starts with the indicator's settings and their defaults. \`rsi14\` is short for \`rsi(14)\`.
- To use something other than the close, put it first, as in \`sma(volume, 20)\`. The entries call it \`source\`.
- If an indicator has several lines, choose one with a dot: \`macd.signal\`. Without a dot, you get the one marked *main*.
- The formula shows exactly how the value is worked out. You do not need it to use the indicator. Some formulas call
  [building blocks](primitives.md) that a filter cannot use.
- *First bar* is how many bars come before the first value, with the default settings.
- *Settled after* is about how many bars it takes until more history would not change the value.`;

const code = (text: string): string => `\`${text}\``;

/** Parts that a family shares are shown once, above its entries. */
function entry(info: IndicatorInfo, shared: Record<string, string>): string {
  const { name, aliases, outputs, requires } = info;
  const sentences = [
    `${info.title}.`,
    info.note,
    aliases.length > 0 && `Also ${aliases.map(code).join(', ')}.`,
    requires.length > 0 && `Needs ${requires.map(code).join(' and ')}.`,
  ];
  const parts = Object.entries(info.parts).filter(([part]) => !(part in shared));
  const formulas = [...parts, ...outputs.map((output) => [output.name ? `.${output.name}` : name, output.formula])];
  const rows = outputs.map(({ name: output, main, type, firstBar, settledAfter }) => {
    const label = output ? code(output) + (main ? ' (main)' : '') : code(name);
    return `| ${label} | ${type} | ${firstBar} | ${settledAfter ?? 'never'} |`;
  });
  return [
    `### ${name}`,
    code(info.signature),
    sentences.filter(Boolean).join(' '),
    block(formulas),
    ['| Output | Type | First bar | Settled after |', '| --- | --- | ---: | ---: |', ...rows].join('\n'),
  ].join('\n\n');
}

const block = (formulas: string[][]): string =>
  ['```text', ...formulas.map(([name, formula]) => `${name} = ${formula}`), '```'].join('\n');

export function referencePage(): string {
  const indicators = allIndicators();
  const families = [...new Set(indicators.map(({ family }) => family))].map((family) => ({
    family,
    members: indicators.filter((indicator) => indicator.family === family),
  }));
  const index = families.map(
    ({ family, members }) => `| ${family} | ${members.map(({ name }) => `[${name}](#${name})`).join(', ')} |`,
  );
  const sections = families.flatMap(({ family, members }) => {
    const shared = Object.assign({}, ...members.map(({ vocabulary }) => vocabulary));
    const words = Object.entries<string>(shared);
    return [
      `## ${family}`,
      ...(words.length > 0 ? ['The formulas of this family share these parts:', block(words)] : []),
      ...members.map((indicator) => entry(describeIndicator(indicator), shared)),
    ];
  });
  return [INTRODUCTION, ['| Family | Names |', '| --- | --- |', ...index].join('\n'), ...sections].join('\n\n') + '\n';
}
