import { basename } from "node:path";
import { AnalysisError, bindExpression, type MeshExpression } from "../../core/analysis/mesh-expression";
import { FormulaError } from "../../core/formula/tokens";
import { InputError } from "../../core/input-error";
import type { Mesh } from "../../core/mesh/model";
import { fieldNamed, isLoneWord, printable } from "./input";

/** Names the dataset in the message of a question that it cannot answer. */
export function asking<Answer>(files: string[], ask: () => Answer): Answer {
  try {
    return ask();
  } catch (error) {
    throw error instanceof AnalysisError ? new InputError(basename(files[0]), null, printable(error.message)) : error;
  }
}

/** A field by its name, or else an expression. It says which fields it does not take as they are stored. */
export function expressionOn(
  files: string[],
  mesh: Mesh,
  text: string,
  options?: Parameters<typeof bindExpression>[2],
): MeshExpression {
  try {
    const expression = bindExpression(mesh, text, options);
    for (const name of expression.smoothedNames)
      console.error(printable(`note: "${name}" has one value in each cell, so its continuous reconstruction is used`));
    return expression;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    if (isLoneWord(text)) fieldNamed(files, mesh.fields, text);
    const cause = `there is no field "${text}", and as an expression it fails at ${error.message}`;
    throw new InputError(basename(files[files.length - 1]), null, printable(cause));
  }
}
