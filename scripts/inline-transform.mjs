// An asc transform that reads `@inline` in a function's doc comment as the decorator. TypeScript's grammar has no
// function decorators, so linters and formatters cannot parse the real one.
import { Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

/**
 * @param {string} text
 * @param {number} position
 */
function docCommentBefore(text, position) {
  const before = text.slice(0, position).trimEnd();
  return before.endsWith("*/") ? before.slice(before.lastIndexOf("/**")) : "";
}

export default class InlineTransform extends Transform {
  /** @param {import("assemblyscript").Parser} parser */
  afterParse(parser) {
    for (const source of parser.sources.filter(({ isLibrary }) => !isLibrary)) {
      for (const statement of source.statements) {
        const { kind, range } = statement;
        if (kind !== NodeKind.FunctionDeclaration) continue;
        if (!docCommentBefore(source.text, range.start).includes("@inline")) continue;
        const decorator = Node.createDecorator(Node.createIdentifierExpression("inline", range), null, range);
        /** @type {import("assemblyscript").FunctionDeclaration} */ (statement).decorators = [decorator];
      }
    }
  }
}
