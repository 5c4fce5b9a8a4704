// The library as a map of citations and shared authors.

import { documentUrl, get } from "../api.js";
import { counted, fill, h, svg } from "../dom.js";
import { empty } from "../parts.js";

const WIDTH = 1100;
const ROW = 84;
const LINE_LETTERS = 26;

export async function show(view) {
  view.title = "Map";
  const update = async () => fill(view.root, h(".column", content(await get("map"))));
  view.refresh = update;
  await update();
}

function content({ places, links, left_out: leftOut }) {
  if (!places.length) {
    return empty("No map yet", "It appears once your papers cite each other or share authors");
  }
  const firstRow = Math.min(...places.map(({ y }) => y));
  const height = ROW * Math.min(0.5 / firstRow, places.length);
  const at = new Map(places.map(({ iri, x, y }) => [iri, [x * WIDTH, y * height - 12]]));
  const edges = links.map((link) => ({ ...link, element: edge(link, at) }));
  const point = (iri) => {
    picture.classList.toggle("pointed", Boolean(iri));
    for (const { source, target, element } of edges) {
      element.classList.toggle("near", iri === source || iri === target);
    }
  };
  const picture = svg(
    "svg.graph",
    { viewBox: `0 0 ${WIDTH} ${height}` },
    edges.map(({ element }) => element),
    places.map((each) => place(each, at.get(each.iri), point)),
  );
  const legend =
    "An arrow is a citation, and a dashed line a shared author. Larger dots have more notes." +
    (leftOut ? ` Not shown: ${counted(leftOut, "document")} with fewer links or none.` : "");
  return [h("header.heading", h("div", h("h1", "Map"), h("p.muted", legend))), picture];
}

function edge({ source, target, relation }, at) {
  const [[x0, y0], [x1, y1]] = [at.get(source), at.get(target)];
  // A slight bend keeps a line from hiding behind the dots that lie on its way.
  const [xm, ym] = [(x0 + x1) / 2 + (y1 - y0) / 8, (y0 + y1) / 2 - (x1 - x0) / 8];
  const angle = Math.atan2(ym - y1, xm - x1);
  const back = (by, turn) => [x1 + by * Math.cos(angle + turn), y1 + by * Math.sin(angle + turn)];
  const head = relation === "cites" ? `M${back(21, 0.18)}L${back(13, 0)}L${back(21, -0.18)}` : "";
  return svg(`path.edge.${relation}`, { d: `M${x0} ${y0}Q${xm} ${ym} ${back(13, 0)}${head}` });
}

function place({ iri, title, annotations }, [x, y], point) {
  const [enter, leave] = [() => point(iri), () => point(null)];
  return svg(
    "a",
    { href: documentUrl(iri), onpointerenter: enter, onfocus: enter, onpointerleave: leave, onblur: leave },
    svg("title", `${title} (${counted(annotations, "note")})`),
    svg("circle", { cx: x, cy: y, r: Math.min(4 + annotations ** 0.33, 11), "data-kind": "document" }),
    twoLines(title).map((line, row) => svg("text", { x, y: y + 26 + 15 * row }, line)),
  );
}

function twoLines(title) {
  const lines = title.match(new RegExp(`\\S.{0,${LINE_LETTERS}}(?=\\s|$)|\\S{1,${LINE_LETTERS}}`, "gu")) ?? [];
  return lines.length > 2 ? [lines[0], `${lines[1]}…`] : lines;
}
