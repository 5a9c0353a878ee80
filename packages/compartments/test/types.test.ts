import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("every misspelt name in types/names.ts fails to compile, and nothing else does", () => {
  const file = fileURLToPath(new URL("types/names.ts", import.meta.url));
  const program = ts.createProgram([file], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: [],
  });
  const source = program.getSourceFile(file);
  expect(source?.text).toContain("@ts-expect-error");
  const problems = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(({ start = 0, messageText }) => {
    const line = (source?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `line ${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  expect(problems).toEqual([]);
});
