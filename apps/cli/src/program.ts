import { Command } from "commander";
import manifest from "@epistrata/cli/package.json" with { type: "json" };
import { addDataCommand } from "./commands/data.js";
import { addContactsCommand } from "./commands/contacts.js";
import { addGrowthCommand } from "./commands/contacts-growth.js";
import { addSampleSizeCommand } from "./commands/contacts-sample-size.js";
import { addIfrCommand } from "./commands/ifr.js";
import { addIfrReversionCommand } from "./commands/ifr-reversion.js";
import { addIfrSimulateCommand } from "./commands/ifr-simulate.js";
import { addPotentialCommand } from "./commands/potential.js";
import { addReportCommand } from "./commands/report.js";
import { addRunCommand } from "./commands/run.js";
import { addSimulateCommand } from "./commands/simulate.js";
import { addSlurmCommand } from "./commands/slurm.js";

/** The `epistrata` command and all its subcommands. */
export function createProgram(): Command {
  const program = new Command("epistrata")
    .description("Age-structured epidemic models and their Bayesian calibration.")
    .version(manifest.version)
    .showHelpAfterError("Add --help to see the options and examples.")
    .exitOverride();

  addRunCommand(program);
  addSimulateCommand(program);
  addDataCommand(program);
  addReportCommand(program);
  addSlurmCommand(program);
  addIfrCommand(program);
  addIfrSimulateCommand(program);
  addIfrReversionCommand(program);
  addContactsCommand(program);
  addSampleSizeCommand(program);
  addGrowthCommand(program);
  addPotentialCommand(program);
  return program;
}
