import { randomUUID } from "node:crypto";
import { mkdir, readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const DRAFT = ".epistrata-draft";

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full. Free some space and run the same command again",
  EDQUOT: "your disk quota is used up. Free some space and run the same command again",
  EFBIG: "it passes the limit on file size. Raise the limit and run the same command again",
  EACCES: "you may not write there. Choose another folder",
  EPERM: "you may not write there. Choose another folder",
  EROFS: "the disk is read-only. Choose another folder",
  EEXIST: "a file stands where a folder is needed. Choose another folder",
  ENOTDIR: "a file stands where a folder is needed. Choose another folder",
  EISDIR: "a folder has that name. Move it, or choose another name",
};

/** The system's code for a failed file operation, such as `ENOENT`. */
export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Runs a write, and turns its failure into a message with the cause and the fix. */
export async function writing<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    const remedy = REMEDIES[errorCode(error)];
    throw remedy ? new Error(`Cannot write ${path}: ${remedy}.`, { cause: error }) : error;
  }
}

/** Writes a file whole or not at all, making its folder if need be. */
export async function saveFile(path: string, text: string): Promise<void> {
  await writing(path, async () => {
    await mkdir(dirname(path), { recursive: true });
    // Not write-file-atomic: it takes the short write of a filling disk for a whole one.
    const draft = `${path}.${randomUUID()}${DRAFT}`;
    try {
      await writeFile(draft, text, { flush: true });
      await rename(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** Removes the half-written files that a killed process left. Hold the folder's lock. */
export async function removeDrafts(folder: string): Promise<void> {
  const drafts = (await readdir(folder, { recursive: true })).filter((name) =>
    name.endsWith(DRAFT),
  );
  await Promise.all(drafts.map((name) => rm(join(folder, name), { force: true })));
}

/** Saves texts by file name, in order, so that the last can vouch for those before it. */
export async function saveFiles(
  folder: string,
  files: Readonly<Record<string, string>>,
): Promise<void> {
  for (const [name, text] of Object.entries(files)) await saveFile(join(folder, name), text);
}
