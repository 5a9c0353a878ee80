import type { Dated, SourceData } from "@epistrata/inputs";
import { percent, rounded, table } from "../../terminal/format.js";

/** What a download yields, as one block of text for each part. */
export function describeSource({
  series,
  population,
  contacts,
  survey,
  sequences,
  schools,
}: SourceData): string[] {
  const dated = Object.entries(series) as [string, readonly Dated<number | string>[]][];
  const sections = [
    dated.length > 0 &&
      table([["series", "from", "to", "days with a value", "values"], ...dated.map(seriesRow)]),
    population && describePopulation(population),
    ...Object.entries(contacts?.settings ?? {}).map(([setting, rows]) =>
      describeMatrix(setting, bandLabels(contacts?.ageBands ?? []), rows),
    ),
    survey && describeSurvey(survey),
    sequences && describeSequences(sequences),
    schools && describeSchools(schools),
  ];
  return sections.filter((section) => typeof section === "string");
}

function seriesRow([name, series]: [string, readonly Dated<number | string>[]]): string[] {
  const reported = series.filter(({ value }) => value !== null);
  const [first, last] = [reported[0], reported[reported.length - 1]];
  return [
    name,
    first.date,
    last.date,
    whole(reported.length),
    summarise(
      name,
      reported.map(({ value }) => value),
    ),
  ];
}

function summarise(name: string, values: readonly unknown[]): string {
  const numbers = values.filter((value) => typeof value === "number");
  if (numbers.length === 0) {
    const days = (status: unknown): number => values.filter((value) => value === status).length;
    return [...new Set(values)]
      .map((status) => `${String(status)} ${whole(days(status))}`)
      .join(", ");
  }
  const [lowest, highest] = [Math.min(...numbers), Math.max(...numbers)].map(rounded);
  if (name === "deaths") return `${whole(total(numbers))} in all, at most ${highest} a day`;
  return `${lowest} to ${highest} ${name === "vaccinated" ? "per hundred" : "times baseline"}`;
}

function describePopulation({
  year,
  ageBands,
  people,
}: NonNullable<SourceData["population"]>): string {
  const rows = bandLabels(ageBands).map((label, band) => [label, whole(people[band])]);
  return `Population${year ? ` in ${year}` : ""}: ${whole(total(people))}\n${table(rows)}`;
}

function describeMatrix(
  setting: string,
  labels: string[],
  rows: readonly (readonly number[])[],
): string {
  const body = rows.map((row, band) => [
    labels[band],
    ...row.map((contacts) => contacts.toFixed(2)),
  ]);
  return `Daily contacts (${setting}) of one person of the row's age\n${table([["", ...labels], ...body])}`;
}

function describeSurvey(survey: NonNullable<SourceData["survey"]>): string {
  const ages = `${survey.ageMin ?? 0}${survey.ageMax === null ? "+" : `-${survey.ageMax}`}`;
  const rows = [
    ["sampled", `${survey.start} to ${survey.end}, ages ${ages}`],
    ["seropositive", `${percent(survey.prevalence, 2)} of ${whole(survey.tested)}`],
    ["risk of bias", survey.riskOfBias],
  ];
  return `Survey ${survey.name}\n${table(rows)}`;
}

function describeSequences(weeks: NonNullable<SourceData["sequences"]>): string {
  const counts = weeks
    .flatMap(({ date, variants }) =>
      Object.entries(variants).map(([name, count]) => ({ name, date, count })),
    )
    .filter(({ count }) => count > 0);
  const rows = [...new Set(counts.map(({ name }) => name))].map((name) => {
    const own = counts.filter((entry) => entry.name === name);
    return [name, whole(total(own.map(({ count }) => count))), own[0].date];
  });
  const heading = `${whole(total(weeks.map((week) => week.total)))} sequences in ${weeks.length} weeks`;
  return `${heading}\n${table([["variant", "sequences", "first seen"], ...rows])}`;
}

function describeSchools({
  enrolment,
  weeksClosed,
  weeksPartial,
}: NonNullable<SourceData["schools"]>): string {
  const totals = {
    "pupils enrolled": enrolment,
    "weeks fully closed": weeksClosed,
    "weeks partly closed": weeksPartial,
  };
  return table(
    Object.entries(totals).map(([name, value]) => [
      name,
      value === null ? "not given" : whole(value),
    ]),
  );
}

function bandLabels(edges: readonly number[]): string[] {
  return edges.map((edge, band) =>
    band + 1 < edges.length ? `${edge}-${edges[band + 1] - 1}` : `${edge}+`,
  );
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function whole(value: number): string {
  return Math.round(value).toLocaleString("en-GB");
}
