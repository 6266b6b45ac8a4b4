import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'minimal', '--use', 'abort='];

/** Compiles an AssemblyScript folder to build/NAME.js, which the source imports as `#built/NAME`. */
export async function compileWasm(name, folder) {
  if (!existsSync(folder)) return;
  const target = `build/${name}.js`;
  const sources = [new URL(import.meta.url), ...readdirSync(folder).map((file) => join(folder, file))];
  if (existsSync(target) && sources.every((source) => statSync(source).mtimeMs < statSync(target).mtimeMs)) return;

  const asc = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([join(folder, 'index.ts'), '--outFile', 'out.wasm', ...FLAGS], {
    writeFile: (_, bytes) => void (binary = bytes),
  });
  if (error) throw new Error(`${folder} does not compile:\n${stderr}`);
  mkdirSync('build', { recursive: true });
  writeFileSync(target, `export default '${Buffer.from(binary).toString('base64')}';\n`);
}
