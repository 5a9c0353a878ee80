#!/usr/bin/env node
import { CommanderError } from "commander";
import { spareTheOptimiser } from "./optimiser.js";
import { createProgram } from "./program.js";
import { EXIT } from "./terminal/exit-codes.js";
import { printError, surviveBrokenOutput } from "./terminal/print.js";

spareTheOptimiser();
surviveBrokenOutput();

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongUsage;
  } else {
    printError(error);
    process.exitCode = EXIT.failed;
  }
}
