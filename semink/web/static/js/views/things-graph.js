// A thing's neighbourhood, drawn: each neighbour once, with an arrow and its relations.

import { thingUrl } from "../api.js";
import { h, svg } from "../dom.js";

const WIDTH = 840;
const ROW = 38;
const REACH = 175; // from the middle to a neighbour
const MOST_DRAWN = 20;
const LONGEST_LABEL = 26; // characters

const shortened = (label) =>
  [...label].length > LONGEST_LABEL ? `${[...label].slice(0, LONGEST_LABEL - 1).join("")}…` : label;

export function neighbourhood(thing, neighbours) {
  if (!neighbours.length) return h("p.muted", "Nothing in the graph is tied to it.");
  // What points to the thing comes first, and so lies on the left.
  const all = merged(neighbours).sort((a, b) => a.outgoing - b.outgoing);
  const [shown, rest] = [all.slice(0, MOST_DRAWN), all.slice(MOST_DRAWN)];
  const half = Math.floor(shown.length / 2);
  const height = Math.max(shown.length - half, 2) * ROW + ROW;
  const side = (some, sign) =>
    some.map((each, at) => spoke(each, sign, (at - (some.length - 1) / 2) * ROW));
  const chip = ({ thing: other, relation }) =>
    h("a.chip", { href: thingUrl(other.iri), title: relation }, other.label);
  return [
    svg(
      "svg.graph",
      { viewBox: [-WIDTH / 2, -height / 2, WIDTH, height].join(" ") },
      side(shown.slice(0, half), -1),
      side(shown.slice(half), 1),
      svg("circle.hub", { r: 12, "data-kind": thing.kind }, svg("title", thing.label)),
    ),
    rest.length > 0 &&
      h("details", h("summary", `${rest.length} more`), h(".row.wrap", rest.map(chip))),
  ];
}

function merged(neighbours) {
  const byTie = new Map();
  for (const each of neighbours) {
    const key = `${each.outgoing} ${each.thing.iri}`;
    const relations = [byTie.get(key)?.relation, each.relation].filter(Boolean);
    byTie.set(key, { ...each, relation: relations.join(", ") });
  }
  return [...byTie.values()];
}

function spoke({ thing, relation, outgoing }, sign, y) {
  const x = sign * REACH;
  const anchor = (toward) => ({ "text-anchor": toward > 0 ? "start" : "end" });
  const [tip, back] = outgoing ? [x - sign * 8, -sign * 6] : [x - sign * 16, sign * 6];
  return svg(
    "a",
    { href: thingUrl(thing.iri) },
    svg("title", `${thing.label} (${thing.kind})`),
    svg("path.edge", { d: `M0 0C${x * 0.3} 0 ${x * 0.15} ${y} ${x * 0.5} ${y}H${x}` }),
    svg("path.edge", { d: `M${tip + back} ${y - 3.5}L${tip} ${y}L${tip + back} ${y + 3.5}` }),
    svg("text.relation", { x: x - sign * 20, y: y - 5, ...anchor(-sign) }, relation),
    svg("circle", { cx: x, cy: y, r: 5.5, "data-kind": thing.kind }),
    svg("text", { x: x + sign * 12, y: y + 4.5, ...anchor(sign) }, shortened(thing.label)),
  );
}
