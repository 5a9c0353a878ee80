// Compares each package's public API with its committed report, or with --update rewrites that.
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { type Package, PACKAGES, ROOT } from "./workspace.js";

const update = process.argv.includes("--update");

function matchesReport({ name, folder }: Package, subpath: string, types: string): boolean {
  mkdirSync(join(folder, "api"), { recursive: true });
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: "es2023",
            module: "nodenext",
            strict: true,
            skipLibCheck: true,
            types: ["node"],
          },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: subpath === "." ? name : basename(subpath),
        reportFolder: join(folder, "api"),
        reportTempFolder: join(ROOT, "node_modules/.cache/api", name),
        // A type that is only reachable through an export can break a program just as well.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } } },
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
  });
  const result = Extractor.invoke(config, {
    localBuild: update,
    printApiReportDiff: true,
    messageCallback: (message) => {
      message.handled = !["error", "warning"].includes(message.logLevel);
    },
  });
  return result.succeeded;
}

const changed = PACKAGES.flatMap((each) =>
  Object.entries(each.entries)
    .filter(([subpath, types]) => !matchesReport(each, subpath, types))
    .map(([subpath]) => join("@epistrata", each.name, subpath)),
);
if (changed.length > 0) {
  console.error(
    `The public API of ${changed.join(", ")} has changed. If every program written against ` +
      "the old one still works, run `npm run api:update` and commit the reports.",
  );
  process.exitCode = 1;
} else {
  console.log("Every public API matches its report.");
}
