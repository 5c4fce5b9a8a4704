// Strokes and boxes in SVG. A box is [x0, y0, x1, y1].

import { svg } from "./dom.js";

const LARGEST_ZOOM = 4; // pixels a point, so that a short word is not blown up

export const sizeOf = ([x0, y0, x1, y1]) => [x1 - x0, y1 - y0];
export const viewBox = (box) => [box[0], box[1], ...sizeOf(box)].join(" ");
export const grown = ([x0, y0, x1, y1], by) => [x0 - by, y0 - by, x1 + by, y1 + by];

export function around(points) {
  const start = [Infinity, Infinity, -Infinity, -Infinity];
  const { min, max } = Math;
  return points.reduce(
    (b, [x, y]) => [min(b[0], x), min(b[1], y), max(b[2], x), max(b[3], y)],
    start,
  );
}

export function placed(box) {
  const [width, height] = sizeOf(box);
  return { x: box[0], y: box[1], width, height };
}

export const rectangle = (selector, box, rest) => svg(selector, { ...placed(box), ...rest });

// A dot is a line to itself.
export const pathOf = (points) => `M${points[0]}L${points.join(" ")}`;

export const drawn = ({ points, width, color, highlighter }) =>
  svg(highlighter ? "path.stroke.band" : "path.stroke", {
    d: pathOf(points),
    stroke: color,
    "stroke-width": width,
  });

/** A note's handwriting, cut out of its page. */
export function inkPicture(strokes) {
  if (!strokes.length) return null;
  const box = grown(around(strokes.flatMap((stroke) => stroke.points)), 3);
  const style = { maxWidth: `${sizeOf(box)[0] * LARGEST_ZOOM}px` };
  const label = { role: "img", "aria-label": "The handwriting" };
  return svg("svg.writing", { viewBox: viewBox(box), style, ...label }, strokes.map(drawn));
}
