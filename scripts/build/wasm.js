import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { embed, pathOf } from './embed.js';

const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'minimal', '--use', 'abort='];

/** Compiles an AssemblyScript folder to base64, which the source imports as `#built/NAME`. */
export async function compileWasm(name, folder) {
  const target = pathOf(name);
  const sources = [new URL(import.meta.url), ...readdirSync(folder).map((file) => join(folder, file))];
  if (existsSync(target) && sources.every((source) => statSync(source).mtimeMs < statSync(target).mtimeMs)) return;

  const asc = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([join(folder, 'index.ts'), '--outFile', 'out.wasm', ...FLAGS], {
    writeFile: (_, bytes) => void (binary = bytes),
  });
  if (error) throw new Error(`${folder} does not compile:\n${stderr}`);
  embed(name, Buffer.from(binary).toString('base64'));
}
