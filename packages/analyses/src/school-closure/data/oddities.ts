import { emergenceDate, toDay, trailingMean } from "@epistrata/inputs";
import { greatest, groups, mean, pairs, sum } from "d3-array";
import { PRESET_SETTINGS } from "../settings/presets.js";
import type { DataNote, Report } from "./country-data.js";
import type { InputName, Inputs } from "./inputs.js";

type Oddity = Omit<DataNote, "input" | "repaired">;

// Weekly reporting alone makes a day 7 times the mean around it.
const BACKLOG = { timesUsual: 12, leastDeaths: 100, daysAround: 14 };
const GOOGLE_LAST_DAY = "2022-10-15";
const HIGH_MOBILITY = 2;
const LATE_VARIANT_DAYS = 365;

const FINDERS: { [Name in InputName]?: (value: Inputs[Name]) => Oddity[] } = {
  deaths: (deaths) => [...backlogs(deaths), ...blankDays(deaths)],
  vaccinated: coverageOddities,
  mobility: (mobility) => [...mobilityGaps(mobility.work), ...highMobility(mobility)],
  schools: endsOnBreak,
  sequences: emergenceOddities,
};

/** What is odd about an input that is used as it stands. */
export function findOddities<Name extends InputName>(input: Name, value: Inputs[Name]): DataNote[] {
  return (FINDERS[input]?.(value) ?? []).map((oddity) => ({ input, repaired: false, ...oddity }));
}

function shown(value: number): string {
  return value.toLocaleString("en-GB", { maximumFractionDigits: 1 });
}

function span(rows: readonly { date: string }[]): string[] {
  return [...new Set([rows[0].date, rows[rows.length - 1].date])];
}

function backlogs(deaths: readonly Report[]): Oddity[] {
  return deaths.flatMap(({ date, value }, row) => {
    if (value === null || value < BACKLOG.leastDeaths) return [];
    const before = deaths.slice(Math.max(0, row - BACKLOG.daysAround), row);
    const after = deaths.slice(row + 1, row + 1 + BACKLOG.daysAround);
    const usual = mean([...before, ...after], (report) => report.value) ?? value;
    if (value < BACKLOG.timesUsual * usual) return [];
    const message = `${shown(value)} deaths on one day, against ${shown(usual)} a day around it, look like a backlog.`;
    return [{ kind: "backlog", dates: [date], size: value, message }];
  });
}

function blankDays(deaths: readonly Report[]): Oddity[] {
  const lastReport = deaths.findLastIndex(({ value }) => value !== null);
  const blank = deaths.slice(0, lastReport).filter(({ value }) => value === null);
  if (blank.length === 0) return [];
  const days = blank.length === 1 ? "1 day has" : `${blank.length} days have`;
  const message = `${days} no report. A blank is not a zero: no week that holds one is fitted.`;
  return [{ kind: "blank-days", dates: span(blank), size: blank.length, message }];
}

function coverageOddities(coverage: readonly Report[]): Oddity[] {
  const percent = ({ value }: Report): number => 100 * (value ?? 0);
  const found: Oddity[] = [];
  const [first] = coverage;
  if (first && percent(first) >= 1) {
    const message = `The first report is already ${shown(percent(first))}%. The model vaccinates only those reported after it.`;
    found.push({ kind: "late-first-report", dates: [first.date], size: percent(first), message });
  }
  const over = coverage.filter((report) => percent(report) > 100);
  const highest = greatest(over, percent);
  if (highest) {
    const message = `Coverage reaches ${shown(percent(highest))}%. The model fills no age band past 99%.`;
    found.push({ kind: "coverage-over-100", dates: span(over), size: percent(highest), message });
  }
  return found;
}

function mobilityGaps(series: readonly Report[]): Oddity[] {
  const found: Oddity[] = [];
  const gaps = pairs(series, (from, to) => ({
    dates: [from.date, to.date],
    days: toDay(to.date, from.date) - 1,
  })).filter(({ days }) => days > 0);
  const longest = greatest(gaps, ({ days }) => days);
  if (longest) {
    const size = sum(gaps, ({ days }) => days);
    const dates = [gaps[0].dates[0], gaps[gaps.length - 1].dates[1]];
    const days = size === 1 ? "1 day is" : `${size} days are`;
    const message = `${days} missing, at most ${longest.days} in a row. The model draws a line across each gap.`;
    found.push({ kind: "gaps", dates, size, message });
  }
  const last = series.at(-1)?.date ?? GOOGLE_LAST_DAY;
  const size = toDay(GOOGLE_LAST_DAY, last);
  if (size > 7) {
    const message = `The record ends ${size} days before Google's last report. The model holds its last value.`;
    found.push({ kind: "ends-early", dates: [last], size, message });
  }
  return found;
}

function highMobility(mobility: Inputs["mobility"]): Oddity[] {
  return (["work", "other"] as const).flatMap((setting) => {
    const series = mobility[setting];
    const values = series.map(({ value }) => value);
    const high = trailingMean(values, 7)
      .map((ratio, row) => ({ date: series[row].date, ratio: ratio ?? 0 }))
      .filter(({ ratio }) => ratio > HIGH_MOBILITY);
    const size = greatest(high, ({ ratio }) => ratio)?.ratio;
    if (size === undefined) return [];
    const places = setting === "work" ? "workplaces" : "shops and stations";
    const message = `Visits to ${places} reach ${shown(size)} times their baseline, which squared is ${shown(size ** 2)} times the contacts.`;
    return [{ kind: "high-mobility", dates: span(high), size, message }];
  });
}

function endsOnBreak({ calendar }: Inputs["schools"]): Oddity[] {
  const last = calendar.at(-1);
  if (last?.status !== "break") return [];
  const message =
    "The record ends on an academic break. The published preset holds that break to the end of the run, in every scenario.";
  return [{ kind: "ends-on-break", dates: [last.date], size: null, message }];
}

/** Judged by the presets' rule and variants. */
function emergenceOddities(weeks: Inputs["sequences"]): Oddity[] {
  const variants = Object.entries(PRESET_SETTINGS.appendix.strains).flatMap(([name, strain]) => {
    const date = strain.notBefore && emergenceDate(weeks, name, { notBefore: strain.notBefore });
    return date && strain.notBefore ? [{ name, date, wait: toDay(date, strain.notBefore) }] : [];
  });
  const together = groups(variants, ({ date }) => date)
    .filter(([, same]) => same.length > 1)
    .map(([date, same]) => {
      const message = `Sequencing is so sparse that ${same.map(({ name }) => name).join(" and ")} emerge in the same week.`;
      return { kind: "same-emergence", dates: [date], size: null, message };
    });
  const late = variants
    .filter(({ wait }) => wait > LATE_VARIANT_DAYS)
    .map(({ name, date, wait }) => {
      const message = `Sequences show ${name} over a year after it arose. Set strains.${name}.emergence if you know better.`;
      return { kind: "late-emergence", dates: [date], size: wait, message };
    });
  return [...together, ...late];
}
