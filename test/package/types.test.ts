import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

it("compiles correct programs, and refuses another model's parameters", () => {
  const file = join(ROOT, 'test/package/types.program.ts');
  const program = ts.createProgram([file], {
    ...{ strict: true, noUncheckedIndexedAccess: true, skipLibCheck: true, types: ['node'] },
    ...{ module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 },
    paths: { firmvalue: [join(ROOT, 'src/index.ts')], 'firmvalue/core': [join(ROOT, 'src/core.ts')] },
  });
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost({}))).toBe('');
});
