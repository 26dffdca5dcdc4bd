import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, and the folders that each may import. Imports point down, so there are no cycles. */
const LAYERS = {
  kernel: [],
  pool: [],
  tables: ['kernel', 'pool'],
  panel: ['tables', 'pool'],
  models: ['kernel'],
  'stable-law': ['kernel'],
  curves: ['kernel', 'models'],
  stats: ['kernel', 'stable-law'],
  forecast: ['kernel', 'models', 'curves', 'stats'],
  scores: ['models', 'stats', 'tables', 'panel', 'forecast'],
  engine: ['models', 'stats', 'scores', 'tables', 'panel', 'pool', 'forecast'],
  portfolio: ['kernel', 'models', 'pool', 'tables', 'panel', 'stats', 'scores', 'engine', 'forecast'],
  studies: ['models', 'stable-law', 'curves', 'stats', 'scores', 'tables', 'panel', 'pool'],
  queue: ['engine', 'pool'],
  run: ['engine', 'queue', 'report', 'scores', 'tables', 'panel', 'pool', 'forecast'],
  reproduce: ['models', 'stable-law', 'curves', 'stats', 'pool'],
  report: ['models', 'stable-law', 'curves', 'stats', 'scores', 'tables', 'panel', 'portfolio', 'forecast'],
  server: ['kernel', 'engine', 'models', 'scores', 'tables', 'panel', 'pool', 'portfolio', 'forecast'],
};

const DIRECT_WRITE = {
  selector:
    'MemberExpression[object.object.name="process"][object.property.name=/^std(out|err)$/][property.name="write"]',
  message: 'Use say() of src/cli/log.ts or writeOutput(), which escape text and notice a short write.',
};

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const forbidden = [...Object.keys(LAYERS), 'cli'].filter((other) => other !== layer && !allowed.includes(other));
  const message = `src/${layer} may import only: ${allowed.join(', ') || 'the files directly in src/'}.`;
  const regex = `^(\\.\\./)+((${forbidden.join('|')})/|index\\.js$)`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        DIRECT_WRITE,
        { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`, message },
      ],
    },
  };
});

/** TypeScript's parser refuses decorators on functions, so AssemblyScript's are blanked, keeping every position. */
const assemblyScriptProcessor = {
  meta: { name: 'assemblyscript' },
  preprocess: (text) => [text.replace(/^\s*@(inline|lazy|final|unmanaged)\b/gm, (found) => found.replace(/\S/g, ' '))],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  { ignores: ['dist', '.cache', 'test/fixtures'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{src,assembly,bench,scripts}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-syntax': ['error', DIRECT_WRITE],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['assembly/**/*.ts', 'test/**/*.kernel.ts'],
    processor: assemblyScriptProcessor,
    rules: {
      // == is exact in AssemblyScript, and its 64-bit integer literals lose nothing.
      eqeqeq: 'off',
      'no-loss-of-precision': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['assembly/{estimate,solve,math}/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/models/', message: 'Models import these, never the reverse.' }] },
      ],
    },
  },
  layerRules,
);
