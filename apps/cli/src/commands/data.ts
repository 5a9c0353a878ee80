import type { Command } from "commander";
import { addDataCheckCommand } from "./data-check.js";
import { addDataExportCommand } from "./data-export.js";
import { addDataFetchCommand } from "./data-fetch.js";
import { addDataListCommand } from "./data-list.js";
import { addDataReadCommand } from "./data-read.js";

/** `epistrata data` and its subcommands. */
export function addDataCommand(program: Command): void {
  const data = program.command("data").description("fetch, list, check, export or read input data");
  addDataFetchCommand(data);
  addDataListCommand(data);
  addDataCheckCommand(data);
  addDataExportCommand(data);
  addDataReadCommand(data);
}
