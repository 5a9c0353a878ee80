import type { Command } from "commander";
import { addDataCheckCommand } from "./check.js";
import { addDataExportCommand } from "./export.js";
import { addDataFetchCommand } from "./fetch.js";
import { addDataListCommand } from "./list.js";
import { addDataReadCommand } from "./read.js";

/** `epistrata data` and its subcommands. */
export function addDataCommand(program: Command): void {
  const data = program.command("data").description("fetch, list, check, export or read input data");
  addDataFetchCommand(data);
  addDataListCommand(data);
  addDataCheckCommand(data);
  addDataExportCommand(data);
  addDataReadCommand(data);
}
