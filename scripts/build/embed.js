import { mkdirSync, writeFileSync } from 'node:fs';

export const pathOf = (name) => `build/${name}.js`;

/** Makes `text` the default export of `#built/NAME`. */
export function embed(name, text) {
  mkdirSync('build', { recursive: true });
  writeFileSync(pathOf(name), `export default ${JSON.stringify(text)};\n`);
}
