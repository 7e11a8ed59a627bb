// Shapes in the plane of the screen, as SVG path data.

/** @typedef {{x: number, y: number}} Point */

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Sorts the values. @type {(values: number[], share: number) => number} */
export const quantile = (values, share) =>
  values.sort((a, b) => a - b)[Math.floor(share * values.length)];

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(b.x - a.x, b.y - a.y);

/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

/**
 * From `start`, go `ahead` in the direction from `a` to `b`, and then `aside` to the right.
 * @type {(a: Point, b: Point) => (start: Point, ahead: number, aside: number) => Point}
 */
export const stepper = (a, b) => {
  const length = distance(a, b) || 1;
  const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
  return ({ x, y }, ahead, aside) => ({
    x: x + ahead * dx - aside * dy,
    y: y + ahead * dy + aside * dx,
  });
};

/** @param {Point[]} points */
export const linePath = (points) =>
  points.map(({ x, y }, i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** @type {(tail: Point, tip: Point, width: number) => string} */
export const arrowPath = (tail, tip, width) => {
  const step = stepper(tail, tip);
  const head = Math.min(1.3 * width + 4, 0.6 * distance(tail, tip));
  const [shaft, wing] = [width / 2, width / 2 + Math.min(0.35 * width + 1.5, 0.35 * head)];
  const side = (/** @type {number} */ sign) => [
    step(tail, 0, sign * shaft),
    step(tip, -head, sign * shaft),
    step(tip, -head, sign * wing),
  ];
  return `${linePath([...side(1), tip, ...side(-1).reverse()])}Z`;
};

/** @type {(centre: Point, radius: number) => string} */
export const circlePath = ({ x, y }, r) =>
  `${linePath([{ x: x - r, y }])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;

/** @type {(centre: Point, radius: number) => string} */
export const squarePath = ({ x, y }, r) =>
  `${linePath([{ x: x - r, y: y - r }])}h${2 * r}v${2 * r}h${-2 * r}Z`;

/** @type {(centre: Point, radius: number) => string} */
export const diamondPath = ({ x, y }, r) =>
  `${linePath([{ x: x - r, y }])}l${r} ${-r}l${r} ${r}l${-r} ${r}Z`;

/** @type {(centre: Point, radius: number) => string} */
export const crossPath = ({ x, y }, r) =>
  `${linePath([{ x: x - r, y: y - r }])}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;

/**
 * The line that runs `aside` to the right of these points, with mitred corners.
 * @param {Point[]} points at least two
 * @param {number} aside
 */
export function parallelLine(points, aside) {
  return points.map((point, i) => {
    const ends = [i - 1, i].map((from) => clamp(from, 0, points.length - 2));
    const [a, b] = ends.map((from) => stepper(points[from], points[from + 1])(point, 0, aside));
    const middle = between(a, b, 0.5);
    return between(point, middle, Math.min(2.5, (aside / distance(point, middle)) ** 2));
  });
}

/** @param {Point[]} points at least one */
export function boundsOf(points) {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    points.reduce((a, b) => ({ x: pick(a.x, b.x), y: pick(a.y, b.y) })),
  );
  return { centre: between(low, high, 0.5), width: high.x - low.x, height: high.y - low.y };
}
