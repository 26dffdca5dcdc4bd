/** Holds the source to the rules for errors and notes. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

/** Only the command shows their text, or it is another program's flag. */
const MAY_NAME_FLAGS =
  /^(cli\/|report\/browser\/|server\/standalone|io\/write\/terminal-table|option-names|package-files)/;
/** Not where it follows a command's name, as in `firmvalue validate --report`. */
const FLAG = /(?<!firmvalue [a-z-]+)(?:^|[ (])--[a-z]/;

function* nodesOf(node: ts.Node): Generator<ts.Node> {
  yield node;
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* nodesOf(child);
}

const NODES = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => {
    const source = ts.createSourceFile(
      file,
      readFileSync(join(ROOT, 'src', file), 'utf8'),
      ts.ScriptTarget.Latest,
      true,
    );
    return [...nodesOf(source)].filter(
      (node) => ts.isNewExpression(node) || ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node),
    );
  });

const place = (node: ts.Node) => `${node.getSourceFile().fileName}: ${node.getText().slice(0, 100)}`;
const isHelp = (node: ts.Node) =>
  ts.findAncestor(node, (one) => ts.isPropertyAssignment(one) && ['help', 'example'].includes(one.name.getText()));

it('every InputError has a code of its own', () => {
  const errors = NODES.filter(ts.isNewExpression).filter(({ expression }) => expression.getText() === 'InputError');
  expect(errors.length).toBeGreaterThan(100);
  expect(
    errors.filter((error) => /^(undefined|'invalid-input'|\{)/.test(`${error.arguments?.[1]?.getText()}`)).map(place),
  ).toEqual([]);
});

it("the library's text names options through option(), never as flags", () => {
  const flagged = NODES.filter((node) => 'text' in node && FLAG.test(node.text as string) && !isHelp(node));
  const [allowed, others] = [true, false].map((may) =>
    flagged.filter((node) => MAY_NAME_FLAGS.test(node.getSourceFile().fileName) === may),
  );
  expect(allowed.length).toBeGreaterThan(0);
  expect(others.map(place)).toEqual([]);
});
