import ts from 'typescript';
import { filesIn, textOf } from './pages.js';

/** The text given to ScanwireError as its code, directly or through any function with a parameter named `code`. */
export function errorCodes() {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  for (const path of filesIn('src', '.ts'))
    visit(ts.createSourceFile(path, textOf(path), ts.ScriptTarget.Latest, true));
  const takers = new Map([['ScanwireError', 0]]);
  for (const node of nodes.filter((each) => ts.isParameter(each) && each.getText() === 'code: string')) {
    const { name = node.parent.parent.name, parameters } = node.parent;
    if (name) takers.set(name.getText(), parameters.indexOf(node));
  }
  const textsIn = (node) =>
    node && ts.isConditionalExpression(node)
      ? [node.whenTrue, node.whenFalse].flatMap(textsIn)
      : node && ts.isStringLiteral(node)
        ? [node.text]
        : [];
  const calls = nodes.filter((each) => ts.isCallExpression(each) || ts.isNewExpression(each));
  const given = calls.flatMap((call) =>
    textsIn(call.arguments?.[takers.get((call.expression.name ?? call.expression).getText())]),
  );
  return [...new Set(given)].filter((text) => /^[a-z]+(-[a-z]+)*$/.test(text));
}
