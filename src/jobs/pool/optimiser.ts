/*
 * Node 20 sends a function to V8's optimiser after a few hundred calls. A screen is over before most of that work is
 * repaid, and the compiling takes a core from it: a sixth of the time for 2,000 files. Later versions have other flags.
 */

const DEFAULT_BUDGET = 67_584;
const PATIENT_BUDGET = 600_000;

/** It holds for the whole process, and V8 rejects every code cache while it does, so no thread should start meanwhile. */
export async function setOptimiser(mood: 'patient' | 'default'): Promise<void> {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString(`--interrupt-budget=${mood === 'patient' ? PATIENT_BUDGET : DEFAULT_BUDGET}`);
}
