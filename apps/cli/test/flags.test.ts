import { expect, it } from "vitest";
import { createProgram } from "../src/program.js";

function usage(command, parents = "") {
  const name = `${parents}${command.name()}`;
  return [
    `${name} ${command.usage()}`,
    ...command.options.map(({ flags }) => `  ${flags}`),
    ...command.commands.flatMap((subcommand) => usage(subcommand, `${name} `)),
  ];
}

it("keeps every command and flag that scripts may depend on", async () => {
  await expect(`${usage(createProgram()).join("\n")}\n`).toMatchFileSnapshot("../api/commands.txt");
});
