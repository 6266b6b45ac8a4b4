/* A file too short to show its date order or decimal mark is read like the files beside it that have its header. */
import { readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { errorCodeOf, InputError } from '../../../core/errors.js';
import { open } from '../bytes.js';
import { formatOf } from '../formats.js';
import type { Layout, Sheet } from '../layout/layout.js';
import type { ReadOptions } from '../table.js';
import { CsvFile } from './file.js';

type Question<Answer> = (sheet: Sheet, layout: Layout) => Answer | undefined;

const MOST_ASKED = 400;
const ENOUGH_ANSWERS = 16;
/** An answer serves the files of one run, and is too brief to go stale in a server. */
const KEPT_MS = 1000;

const answers = new WeakMap<ReadOptions, Map<string, { answer: string | undefined; expires: number }>>();

const signatureOf = ({ head }: CsvFile): string => head.headers.join(head.delimiter);

function siblingsOf(path: string): string[] {
  try {
    const names = readdirSync(dirname(path)).filter((name) => !name.startsWith('.') && extname(name) === extname(path));
    return names
      .sort()
      .slice(0, MOST_ASKED)
      .map((name) => join(dirname(path), name));
  } catch (error) {
    if (errorCodeOf(error) === '') throw error;
    return [];
  }
}

function ask<Answer>(
  path: string,
  signature: string,
  options: ReadOptions,
  question: Question<Answer>,
): Answer | undefined {
  let bytes;
  try {
    bytes = open({ path });
    const sibling = formatOf(bytes) === 'text' ? new CsvFile(bytes, options) : undefined;
    return sibling && signatureOf(sibling) === signature ? question(sibling, sibling.layout) : undefined;
  } catch (error) {
    // Its faults are reported when it is read itself.
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    bytes?.close();
  }
}

/** It goes by what is on disk, not by what this thread has read, so that every worker finds the same. */
export function askSiblings<Answer extends string>(
  file: CsvFile,
  options: ReadOptions,
  question: Question<Answer>,
): Answer | undefined {
  if (!file.bytes.onDisk) return undefined;
  const signature = signatureOf(file);
  const key = [question.name, dirname(file.path), extname(file.path), signature].join('\n');
  const ofRun = answers.get(options) ?? new Map<string, { answer: string | undefined; expires: number }>();
  const kept = ofRun.get(key);
  if (kept && kept.expires > Date.now()) return kept.answer as Answer | undefined;

  const given: Answer[] = [];
  for (const path of siblingsOf(file.path)) {
    const answer = ask(path, signature, options, question);
    if (answer && given.push(answer) === ENOUGH_ANSWERS) break;
  }
  const answer = new Set(given).size === 1 ? given[0] : undefined;
  answers.set(options, ofRun.set(key, { answer, expires: Date.now() + KEPT_MS }));
  return answer;
}
