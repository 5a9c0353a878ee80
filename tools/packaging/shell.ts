import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../workspace.js";

// npm's settings would tie a nested npm to this checkout, and vitest's would silence nx.
const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(config_(local_)?prefix|package|lifecycle)|EPISTRATA_DATA|NODE_ENV|VITEST)/i.test(
        name,
      ),
  ),
);

/** Runs a program and gives its stdout; any exit code but those allowed rejects with all it printed. */
export function run(cwd: string, command: string, args: string[], allowed = [0]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(
      command,
      args,
      { cwd, env: environment, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => {
        if (!error || allowed.includes(Number(error.code ?? NaN))) resolve(stdout);
        else reject(new Error(`${command} ${args.join(" ")} failed:\n${stdout}\n${stderr}`));
      },
    );
  });
}

/** The packed packages in a folder: all, or those named. */
export function tarballs(folder: string, ...names: string[]): string[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(".tgz"))
    .filter(
      (file) => names.length === 0 || names.some((name) => file.startsWith(`epistrata-${name}-`)),
    )
    .map((file) => join(folder, file));
}

/** Makes a new npm project with some packages installed. */
export async function newProject(folder: string, packages: string[]): Promise<string> {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(folder, "npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages]);
  return folder;
}

/** Runs git, whoever or whatever is logged in. */
export function git(cwd: string, ...args: string[]): Promise<string> {
  return run(cwd, "git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args]);
}

/** Makes a new repository of the checkout as it stands, committed or not. */
export async function newRepository(folder: string): Promise<string> {
  const generated = [".git", ".nx", "node_modules", "dist", "bundle"];
  const filter = (path: string): boolean =>
    !generated.includes(basename(path)) && path !== join(ROOT, "results");
  cpSync(join(ROOT, "."), folder, { recursive: true, filter });
  await git(folder, "init", "--initial-branch", "main");
  await git(folder, "add", "--all");
  await git(folder, "commit", "--message", "Start");
  return folder;
}
