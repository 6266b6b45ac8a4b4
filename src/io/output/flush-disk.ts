/*
 * Flushes a whole file system in one call, which for thousands of new files takes far less work than flushing each.
 * Node has no function for Linux's `syncfs`, so the system's `sync` command makes the call.
 */
import { statfsSync } from 'node:fs';
import { release } from 'node:os';
import { attempt } from './cleanup.js';

/** Ext4, XFS and Btrfs, by their numbers in statfs(2). Some others, such as those under FUSE, ignore the call. */
const KNOWN_TO_FLUSH = [0xef53, 0x58465342, 0x9123683e];

/** Before Linux 5.8, the call did not report a failed write. */
const reportsErrors = (): boolean => {
  const [major, minor] = release()
    .split('.')
    .map((part) => parseInt(part));
  return process.platform === 'linux' && (major > 5 || (major === 5 && minor >= 8));
};

export const canFlushDisk = (folder: string): boolean =>
  reportsErrors() && KNOWN_TO_FLUSH.includes(attempt(() => statfsSync(folder).type) ?? 0);

/** Returns false if it failed, for whatever reason. Flushing each file then shows whether any of them is at fault. */
export async function flushDisk(folder: string): Promise<boolean> {
  const { spawn } = await import('node:child_process');
  const child = attempt(() => spawn('/bin/sync', ['-f', '.'], { cwd: folder, stdio: 'ignore' }));
  if (!child) return false;
  return new Promise((resolve) => child.on('error', () => resolve(false)).on('exit', (code) => resolve(code === 0)));
}
