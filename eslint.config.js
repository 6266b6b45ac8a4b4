import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const LAYERS = ['cli', 'jobs', 'io', 'core'];

/** A layer may import only those after it in LAYERS, and the core nothing of Node's. */
const direction = LAYERS.slice(1).map((layer, index) => {
  const above = `^(\\.\\./)+(${[...LAYERS.slice(0, index + 1), 'library'].join('|')})/`;
  const message = `Imports point one way: ${LAYERS.join(' -> ')}.`;
  const pure = layer === 'core' ? [{ regex: '^node:', message: 'The core has no file system and no process.' }] : [];
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: above, message }, ...pure] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${above.replaceAll('/', '\\u002F')}/]`, message },
      ],
      ...(layer === 'core' && { 'no-restricted-globals': ['error', 'process', 'Buffer'] }),
    },
  };
});

export default defineConfig(
  { ignores: ['build', 'dist', 'bench/data', '**/node_modules'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'], 'no-eval': 'error' } },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/**/assembly/**'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['bin/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  direction,
);
