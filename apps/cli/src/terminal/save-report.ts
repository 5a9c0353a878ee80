import { join } from "node:path";

/** A page and its figures, as the report package draws them. */
interface Report {
  readonly html: string;
  readonly figures: Readonly<Record<string, string>>;
}

/** Writes a page, and each of its figures as `figures/NAME.svg`. Gives the page's path. */
export async function saveReport(
  folder: string,
  report: Report,
  page = "report.html",
): Promise<string> {
  const { saveFiles } = await import("@epistrata/analyses");
  const figures = Object.entries(report.figures).map(
    ([name, svg]) => [join("figures", `${name}.svg`), svg] as const,
  );
  await saveFiles(folder, { ...Object.fromEntries(figures), [page]: report.html });
  return join(folder, page);
}
