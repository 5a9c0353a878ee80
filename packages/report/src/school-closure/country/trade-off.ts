import type { Details, RunResult } from "@epistrata/analyses/school-closure";
import * as Plot from "@observablehq/plot";
import { quantile } from "d3-array";
import {
  colours,
  type Drawing,
  type Estimate,
  fitAxis,
  formatCount,
  formatEstimate,
  horizontalAxis,
  label,
  plot,
  type Section,
  stack,
  verticalAxis,
} from "../../kit/index.js";

type Pairs = Details["tradeOff"];

const MOST_DOTS = 500;

function scatter(pairs: Pairs): Drawing {
  const stride = Math.ceil(pairs.length / MOST_DOTS);
  const shown = pairs.filter((_, draw) => draw % stride === 0);
  const y = fitAxis({}, [0, ...shown.map((pair) => pair.deathsAverted)], 5);
  const weeks = shown.map((pair) => pair.studentWeeksMissed);
  return plot((width) => {
    const x = fitAxis({}, weeks, width / 110);
    return {
      height: 280,
      marginTop: 10,
      marginRight: 24,
      marginBottom: 42,
      marginLeft: Math.max(46, y.labelWidth + 8),
      x: x.scale,
      y: y.scale,
      marks: [
        verticalAxis(y),
        horizontalAxis(x, "Student-weeks missed"),
        Plot.ruleY([0], { stroke: colours.grey }),
        Plot.dot(shown, {
          x: weeks,
          y: "deathsAverted",
          r: 2.2,
          fill: colours.blue,
          fillOpacity: 0.4,
        }),
      ],
    };
  });
}

function deathsPerMillionWeeks(pairs: Pairs): Estimate {
  const ratios = pairs.map((pair) => (1e6 * pair.deathsAverted) / pair.studentWeeksMissed);
  const [q025, q50, q975] = [0.025, 0.5, 0.975].map((share) => quantile(ratios, share) ?? NaN);
  return { q025, q50, q975 };
}

/** Deaths averted against the schooling that it cost. */
export function tradeOffSection({ summary, details }: RunResult): Section {
  const title = "The cost in schooling";
  const weeks = summary.studentWeeksMissed;
  if (!weeks)
    return { title, blocks: ["Enrolment is unknown, so missed schooling is not counted."] };
  if (weeks.q975 === 0) return { title, blocks: ["The school record shows no weeks of closure."] };
  const ratio = formatEstimate(deathsPerMillionWeeks(details.tradeOff), formatCount);
  return {
    title,
    blocks: [
      `Closures cost ${formatEstimate(weeks, formatCount)} student-weeks. Deaths averted for each
        million student-weeks missed: ${ratio}.`,
      {
        name: "trade-off",
        title: "Deaths averted against student-weeks missed",
        alt: `A scatter of posterior draws. Deaths averted per million student-weeks: ${ratio}.`,
        caption: `Each dot is a posterior draw; below the line, closures added deaths. Missed weeks
          vary only with attendance while schools were partly open.`,
        drawing: stack(label("Deaths averted"), scatter(details.tradeOff)),
      },
    ],
  };
}
