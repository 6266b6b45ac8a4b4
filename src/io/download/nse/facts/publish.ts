/* Brings market.toml and the files that it names up to date, without losing anything that a user wrote. */
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Warning } from '../../../../core/warnings.js';
import { readIfPresent, writeIfChanged } from '../files.js';
import { RECORDS_FOLDER, loadStored } from '../records.js';
import { sortByKey } from '../timeline.js';
import { type MarketEntry, addMarketEntry, findNamedPaths, formatMarketFile } from './market-file.js';
import type { FactsFile } from './tables.js';

const MARKET_FILE = 'market.toml';
export const FACTS_FOLDERS = ['facts', 'facts/lists'];

interface StoredOutput {
  readonly version: number;
  /** What has been added to market.toml. An entry that is gone from there was deleted by the user, and stays deleted. */
  readonly added: readonly MarketEntry[];
  /** The checksums of what was written to each file. Any other content is the user's. */
  readonly checksums: readonly (readonly [path: string, checksums: readonly string[]])[];
}

const checksumOf = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 16);

/** Windows PowerShell writes UTF-16. Latin-1 gives back the same bytes, whatever the file's real code page. */
function detectEncoding(bytes: Buffer): BufferEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

export class Publisher {
  private readonly storedPath: string;
  /** By value. */
  private readonly added: Map<string, MarketEntry>;
  private readonly checksums: Map<string, readonly string[]>;

  constructor(
    private readonly folder: string,
    private readonly warn: (warning: Warning) => void,
  ) {
    this.storedPath = join(folder, RECORDS_FOLDER, 'written.json');
    const stored = loadStored(this.storedPath, (all: Partial<StoredOutput>) => all);
    this.added = new Map(stored.added?.map((entry) => [entry.value, entry]));
    this.checksums = new Map(stored.checksums);
  }

  /** The order of the writes is such that market.toml never names a file that is not there. */
  async publish(files: readonly FactsFile[], benchmark: string | undefined): Promise<void> {
    const texts = new Map<string, string>();
    const entries: MarketEntry[] = benchmark ? [{ key: 'benchmark', value: benchmark }] : [];
    for (const file of files) {
      const path = this.choosePath(file);
      texts.set(path, file.text);
      entries.push({ key: file.key, name: file.key === 'lists' ? file.name : undefined, value: path });
    }
    const market = this.updateMarketText(entries);

    for (const [path, text] of texts) {
      await this.keepEditedCopy(path, text);
      this.checksums.set(path, [...new Set([...(this.checksums.get(path) ?? []), checksumOf(text)])]);
    }
    // Both checksums are stored first, so that a run that is killed leaves nothing that looks like a user's edit.
    await this.save();
    for (const [path, text] of texts) await writeIfChanged(join(this.folder, path), text);
    await writeIfChanged(join(this.folder, MARKET_FILE), Buffer.from(market.text, market.encoding));

    for (const [path, text] of texts) this.checksums.set(path, [checksumOf(text)]);
    for (const entry of market.added) this.added.set(entry.value, entry);
    await this.save();
  }

  /** A user's own file may be in the way. It is told from an earlier run's by its header. */
  private choosePath({ key, name, text }: FactsFile): string {
    const [usual, other] = [name, `nse-${name}`].map((file) => `${FACTS_FOLDERS[key === 'lists' ? 1 : 0]}/${file}.csv`);
    if (this.checksums.has(other)) return other;
    if (this.checksums.has(usual)) return usual;
    const header = readIfPresent(join(this.folder, usual))?.toString().split('\n', 1)[0];
    return header === undefined || text.startsWith(`${header}\n`) ? usual : other;
  }

  private updateMarketText(entries: readonly MarketEntry[]) {
    const path = join(this.folder, MARKET_FILE);
    const bytes = readIfPresent(path);
    const encoding = bytes ? detectEncoding(bytes) : 'utf8';
    let text = bytes?.toString(encoding);
    const fresh = entries.filter(({ value }) => !this.added.has(value));
    // A run that was killed may have added entries without noting them.
    const unnoted = fresh.filter(({ value }) => text?.includes(`"${value}"`));
    const isUnedited = text === formatMarketFile([...this.added.values(), ...unnoted]);
    if (text === undefined || isUnedited) {
      // A file of an earlier run stays named while it is there, even if the records no longer have its source.
      const older = [...this.added.values()].filter(({ value }) => !entries.some((entry) => entry.value === value));
      const kept = older.filter(({ value }) => existsSync(join(this.folder, value)));
      for (const entry of older) if (!kept.includes(entry)) this.added.delete(entry.value);
      return { text: formatMarketFile([...entries, ...kept]), encoding, added: entries };
    }

    const added = [];
    for (const entry of fresh) {
      const edited: string | undefined = findNamedPaths(text)?.has(entry.value) ? text : addMarketEntry(text, entry);
      if (edited === undefined) {
        const cause = `new entries could not be added to ${path}`;
        this.warn({
          cause,
          detail: entry.value,
          advice: 'Correct the mistake in that file, and fetch again.',
          level: 'urgent',
        });
      } else {
        text = edited;
        added.push(entry);
      }
    }
    return { text, encoding, added };
  }

  /** Copies a file that a user has changed to the hidden folder, before it is replaced by `text`. */
  private async keepEditedCopy(path: string, text: string): Promise<void> {
    const content = readIfPresent(join(this.folder, path));
    if (!content) return;
    const checksum = checksumOf(content);
    if (this.checksums.get(path)?.includes(checksum) || content.toString() === text) return;
    const copy = join(this.folder, RECORDS_FOLDER, 'edited', `${posix.basename(path, '.csv')}-${checksum}.csv`);
    await writeIfChanged(copy, content);
    this.warn({
      cause: '{n} {file|files} that you had edited {was|were} replaced',
      advice: `Every fetch rewrites the files under facts/. Put your own rows in another file, and name it in ${MARKET_FILE}.`,
      detail: `your ${path} is now ${copy}`,
      level: 'urgent',
    });
  }

  private save(): Promise<void> {
    const added = sortByKey(this.added).map(([, entry]) => entry);
    const stored: StoredOutput = { version: 1, added, checksums: sortByKey(this.checksums) };
    return writeIfChanged(this.storedPath, JSON.stringify(stored));
  }
}
