import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The files directly in src/ that need no Node module and know nothing of finance. Every folder may import them. */
const BASICS = ['checks', 'dates', 'debt-basis', 'errors', 'option-names', 'remember', 'wording'];

/** The folders of src/, and the folders and files that each may import besides itself. `node` stands for Node's modules. */
const LAYERS = {
  core: ['statement-dates'],
  workers: ['node', 'package-files', 'core/options'],
  io: ['node', 'core/options', 'core/kernel/kernel', 'core/kernel/text-kernel', 'workers'],
  panel: ['node', 'statement-dates', 'core/options', 'io', 'workers'],
  score: ['node', 'core', 'io', 'panel', 'workers'],
  report: ['node', 'package-files', 'core', 'score'],
  commands: ['node', 'package-files', 'statement-dates', 'core', 'io', 'panel', 'score', 'workers', 'report'],
  server: ['node', 'package-files', 'core', 'io', 'panel', 'score', 'workers', 'commands'],
  cli: ['node', 'package-files', 'core/options', 'io', 'report', 'commands'],
};

/** What single files may import against the order of the layers. */
const EXCEPTIONS = {
  // It reads the kernels from files. The library's bundle replaces it with a module that holds them.
  'core/kernel/binaries': ['node', 'package-files'],
  // The two ends of the queue send and score batches.
  'workers/queue/queue-runner': ['score/batches', 'score/runners', 'score/score-batch'],
  'workers/queue/queue-worker': ['score/batches', 'score/score-batch.task'],
  // `serve` starts the server.
  'commands/serve/command': ['server/settings', 'server/standalone'],
};

/** Such as `io/write/text`. */
function moduleName(path) {
  const parts = relative(join(import.meta.dirname, 'src'), path).split(sep);
  return parts.join('/').replace(/\.c?[jt]s$/, '');
}

/** Paths are resolved and not matched as text, because a command's folder may have the name of a layer. */
const layersRule = {
  create(context) {
    const importer = moduleName(context.filename);
    const [layer] = importer.split('/');
    const allowed = [layer, ...BASICS, ...(LAYERS[layer] ?? []), ...(EXCEPTIONS[importer] ?? [])];
    function check({ source }) {
      const path = source?.value;
      if (typeof path !== 'string' || !(path.startsWith('.') || isBuiltin(path))) return;
      const target = isBuiltin(path) ? 'node' : moduleName(resolve(dirname(context.filename), path));
      if (allowed.some((name) => `${target}/`.startsWith(`${name}/`))) return;
      const message = `src/${importer} may not import ${path}. It may import: ${allowed.join(', ')}.`;
      context.report({ node: source, message });
    }
    return { 'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};

const DIRECT_WRITE = {
  selector:
    'MemberExpression[object.object.name="process"][object.property.name=/^std(out|err)$/][property.name="write"]',
  message: 'Use say() of src/cli/terminal.ts or writeOutput(), which escape text and notice a short write.',
};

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
    files: ['assembly/**/*.ts', '{test,bench}/**/*.kernel.ts'],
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
  {
    files: ['src/*/**/*.{ts,cts}', ...BASICS.map((name) => `src/${name}.ts`)],
    plugins: { firmvalue: { rules: { layers: layersRule } } },
    rules: { 'firmvalue/layers': 'error' },
  },
  {
    files: ['src/core/**/*.ts'],
    // Only the writers of src/io call the text kernel, so it never runs in a browser.
    ignores: ['src/core/kernel/text-kernel.ts'],
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process'] },
  },
  // The kernels' flags are shifted bits, and some of their slots are counted from others.
  { files: ['src/core/kernel/protocol.ts'], rules: { '@typescript-eslint/prefer-literal-enum-member': 'off' } },
);
