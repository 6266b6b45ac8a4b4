/* The parser's reasons are in the terms of TOML's grammar. These say what to change, for the usual slips. */

/** Each has a pattern for the parser's reason, and one for the line at fault. The first that fits is used. */
const ADVICE: readonly (readonly [reason: RegExp, line: RegExp, advice: string])[] = [
  [/./, /^\{\\rtf/, 'this file was saved as rich text. Save it as plain text'],
  [/./, /^[^"'=]*=\s*[“”‘’]/, 'this is a curly quote. Use plain " quotes, and turn off "smart quotes" in your editor'],
  [/redefine/, /./, 'this name is used twice. Remove one, or give it another name'],
  [/escape/, /\\/, 'a backslash cannot be used between double quotes. Write / in a path, or use single quotes'],
  [/./, /^[^"'=]*=\s*"[^"]*$/, 'this text has no closing quote. Add " at its end'],
  [
    /end-of-line/,
    /^[^=]*=\s*"[^"]*".*"/,
    `this text has double quotes inside it. Make the inner ones single, as in "in_list('nifty500')"`,
  ],
  [/key/, /^\s*\[.*\S\s+\S.*\]/, 'a name cannot have spaces. Join its words with _, as in [scan.my_scan]'],
  [/value|end-of-line|date/, /^[^=]*=\s*[^\s"'[{]/, 'this value needs quotes around it, as in name = "value"'],
];

export const explainTomlError = (reason: string, line: string): string =>
  ADVICE.find(([ofReason, ofLine]) => ofReason.test(reason) && ofLine.test(line))?.[2] ??
  `${reason}. A line must be a [heading], a name = "value", or a # comment`;
