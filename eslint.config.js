import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import noCircles from './scripts/lint/no-circles.js';

const LAYERS = ['cli', 'jobs', 'io', 'core'];
const JOBS_FLOORS = ['commands', 'evaluate', 'universe', 'pool', 'context'];

/** The compiler and the engine are recursive, so these files import each other. */
const RECURSIVE = ['src/core/language/{compile,formulas}.ts', 'src/core/engine/{machine,timeframe-runner}.ts'];

/** Forbids the files in `folder` to import from the folders `above`, with `import` or with `import()`. */
function forbid(folder, above, message, others = []) {
  const regex = `^(\\.\\./)+(jobs/)?(${above.join('|')})/`;
  return {
    files: [`${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }, ...others] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`, message },
      ],
    },
  };
}

const oneWay = (folders) => `Imports point one way: ${folders.join(' -> ')}.`;
const NO_NODE = { regex: '^node:', message: 'The core has no file system and no process.' };
const NO_NODE_IN_PAGE = { regex: '^node:', message: 'The page runs in a browser.' };

const direction = [
  forbid('src/page', ['library', 'cli'], 'The page reaches the rest of indica through the server.', [NO_NODE_IN_PAGE]),
  forbid('src/jobs', ['library', 'cli'], oneWay(LAYERS)),
  forbid('src/io', ['library', 'cli', 'jobs'], oneWay(LAYERS)),
  forbid('src/core', ['library', 'cli', 'jobs', 'io'], oneWay(LAYERS), [NO_NODE]),
  { files: ['src/core/**'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] } },
  ...JOBS_FLOORS.map((floor, index) =>
    forbid(`src/jobs/${floor}`, ['library', 'cli', ...JOBS_FLOORS.slice(0, index)], oneWay(['cli', ...JOBS_FLOORS])),
  ),
  {
    files: ['src/**/*.ts'],
    ignores: RECURSIVE,
    plugins: { indica: { rules: { 'no-circles': noCircles } } },
    rules: { 'indica/no-circles': 'error' },
  },
];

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
