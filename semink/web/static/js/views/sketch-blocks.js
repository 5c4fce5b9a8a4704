// Typed rectangles. A block's box goes from 0 to 1, as in `semink layout --json`.

import { h, svg } from "../dom.js";
import { around, grown, rectangle, sizeOf, viewBox } from "../ink.js";

export const PAGE = [0, 0, 595, 842];
export const TYPES = {
  text: "Text",
  image: "Image",
  graphic: "Graphic",
  table: "Table",
  rule: "Rule",
};

const SMALLEST_SIDE = 8; // points; less is a slip of the hand
const SMALLEST_NAMED = [90, 30]; // points
const FRAME = "M6 6H58V42H6Z";
const SIGNS = {
  Text: "M4 14q4-8 8 0t8 0 8 0 8 0 8 0 8 0 8 0M4 32q4-8 8 0t8 0 8 0 8 0 8 0 8 0 8 0",
  Image: `${FRAME}M6 42L58 6`,
  Graphic: `${FRAME}M20 35L32 13 44 35Z`,
  Table: `${FRAME}M32 6V42M6 24H58`,
  Rule: "M4 24H60",
};

export const onPage = (box) => box.map((edge, at) => edge * PAGE[2 + (at % 2)]);

/** A block as an item of a surface. The eraser takes it by its outline or a diagonal. */
export function itemOf({ type, box }) {
  const [x0, y0, x1, y1] = onPage(box);
  const [a, b, c, d] = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  return { type, box, points: [a, b, c, d, a, c, b, d] };
}

export const blockTool = (type) => (points) => {
  const dragged = around([points[0], points.at(-1)]);
  const [width, height] = sizeOf(dragged);
  if (Math[type === "rule" ? "max" : "min"](width, height) < SMALLEST_SIDE) return null;
  const share = (edge, at) => +Math.min(Math.max(edge / PAGE[2 + (at % 2)], 0), 1).toFixed(4);
  const [x0, y0, x1, y1] = dragged.map(share);
  if (type !== "rule") return itemOf({ type, box: [x0, y0, x1, y1] });
  return itemOf(
    width > height
      ? { type: "hline", box: [x0, y0, x1, y0] }
      : { type: "vline", box: [x0, y0, x0, y1] },
  );
};

export function drawnBlock({ type, box }) {
  const place = grown(onPage(box), 1);
  const hasRoom = sizeOf(place).every((side, at) => side > SMALLEST_NAMED[at]);
  return svg(
    "g.block",
    { "data-type": type },
    rectangle("rect", place, { rx: 3 }),
    hasRoom && svg("text", { x: place[0] + 9, y: place[1] + 23 }, TYPES[type]),
  );
}

export const layoutPicture = (blocks) =>
  svg("svg", { viewBox: viewBox(PAGE) }, blocks.map(drawnBlock));

export const legend = () =>
  h(
    "ul.legend",
    Object.entries(SIGNS).map(([name, d]) =>
      h("li", svg("svg", { viewBox: "0 0 64 48", "aria-hidden": true }, svg("path", { d })), name),
    ),
  );
