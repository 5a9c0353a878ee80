// Plot writes coordinates to a thousandth of a pixel or finer, which triples the size of a page.

/** Rounds every long decimal in a geometric attribute to a hundredth. */
export function roundNumbers(text: string): string {
  return text.replace(/-?\d+\.\d{3,}(e-?\d+)?/g, (number) =>
    String(Math.round(Number(number) * 100) / 100),
  );
}

type Point = readonly [x: number, y: number];

const STEPS_PER_PIXEL = 10;

/** The moves between points, those that carry straight on merged into one. */
function movesBetween(points: readonly Point[]): Point[] {
  const moves: Point[] = [];
  for (let index = 1; index < points.length; index++) {
    const dx = points[index][0] - points[index - 1][0];
    const dy = points[index][1] - points[index - 1][1];
    if (dx === 0 && dy === 0) continue;
    const last = moves.at(-1);
    if (last && last[0] * dy === last[1] * dx && last[0] * dx + last[1] * dy > 0) {
      moves[moves.length - 1] = [last[0] + dx, last[1] + dy];
    } else moves.push([dx, dy]);
  }
  return moves;
}

function written(points: readonly Point[]): string {
  return points
    .flat()
    .map((steps) => String(steps / STEPS_PER_PIXEL).replace(/^(-?)0\./, "$1."))
    .join(" ")
    .replaceAll(" -", "-");
}

function compactPolyline(polyline: string): string {
  const points = polyline
    .replace(/[MZ]/g, "")
    .split("L")
    .map((pair): Point => {
      const [x, y] = pair.split(",").map((part) => Math.round(Number(part) * STEPS_PER_PIXEL));
      return [x, y];
    });
  const moves = movesBetween(points);
  const lines = moves.length > 0 ? `l${written(moves)}` : "";
  return `M${written([points[0]])}${lines}${polyline.endsWith("Z") ? "Z" : ""}`;
}

/** The same path to a tenth of a pixel, in relative moves where it has only straight lines. */
export function compactPath(path: string): string {
  if (/[^MLZ\d.,e-]/.test(path)) return roundNumbers(path);
  return path.replace(/M[^M]+/g, compactPolyline);
}
