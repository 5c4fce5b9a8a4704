// The documents, and search.

import { documentUrl, get, newest, pictureUrl, url, urlOf } from "../api.js";
import { counted, fill, h, refill } from "../dom.js";
import { button, empty, failingIn, pagePicture, searchField, waiting } from "../parts.js";
import { chooseFiles } from "../uploads.js";

const AT_ONCE = 60; // documents or hits
const MOST_HITS = 1000;
const TYPING_PAUSE = 150; // milliseconds
const FIELDS = {
  note: "Note",
  quote: "Marked passage",
  tag: "Tag",
  alternative: "Another reading of a note",
  text: "Print",
  title: "Title",
};
const ORDERS = {
  Title: (a, b) => a.title.localeCompare(b.title, undefined, { numeric: true }),
  "Most notes": (a, b) => b.annotations - a.annotations,
};

export async function show(view) {
  view.title = "Library";
  let library = await get("documents");
  let limit = AT_ONCE;
  const [summary, content] = [h("p.muted"), h("div")];
  const [field, input] = searchField("Search notes and papers", view.parameters.get("q"), restart);
  const order = h(
    "select",
    { "aria-label": "Order", onchange: restart },
    Object.keys(ORDERS).map((name) => h("option", name)),
  );
  const more = () => {
    limit += AT_ONCE;
    update();
  };
  const words = () => input.value.trim();
  const search = newest(
    () => words() && get("search", { text: words(), limit: Math.min(limit, MOST_HITS) }),
    (found) => found && refill(content, hits(found, limit < MOST_HITS && more)),
    failingIn(content),
    TYPING_PAUSE,
  );

  function restart() {
    limit = AT_ONCE;
    view.remember(url("/", { q: words() }));
    update();
  }

  function update() {
    fill(summary, summarized(library));
    order.hidden = Boolean(words()) || library.documents.length < 2;
    search();
    if (!words()) refill(content, shelf(library, ORDERS[order.value], limit, more));
    else if (!content.querySelector(".hits, .empty")) fill(content, waiting("Searching…"));
  }

  function step(by) {
    const links = [...content.querySelectorAll("a")];
    links[Math.max(links.indexOf(document.activeElement) + by, 0)]?.focus();
  }

  input.addEventListener("keydown", ({ key }) => ["ArrowDown", "Enter"].includes(key) && step(1));
  const add = button("Add files", chooseFiles, { kind: "primary", symbol: "add" });
  const heading = h("header.heading", h("div", h("h1", "Library"), summary), field, order, add);
  fill(view.root, h(".column", heading, content));
  view.keys = [
    ["j", "Next", () => step(1)],
    ["k", "Previous", () => step(-1)],
    ["a", "Add files", chooseFiles],
  ];
  view.refresh = async () => {
    library = await get("documents");
    update();
  };
  update();
}

function summarized({ documents, things }) {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const counts = {
    document: documents.length,
    note: sum(documents.map((each) => each.annotations)),
    thing: sum(Object.values(things)),
  };
  const held = Object.entries(counts).filter(([, count]) => count);
  return held.map(([noun, count]) => counted(count, noun)).join(" · ");
}

function shelf({ documents, by_pen: byPen }, order, limit, more) {
  if (!documents.length) {
    return empty(
      "No documents yet",
      "Drop marked-up PDFs or reMarkable, Xournal or InkML files here, or run `semink sync FOLDER`. " +
        "Drop your bibliography, contacts or RDF too: their words help to read your handwriting",
      button("Choose files", chooseFiles),
      h("a.button", { href: "/pen" }, "Write on a blank page"),
    );
  }
  const shown = [...documents].sort(order).slice(0, limit);
  return [
    h(
      "ul.shelf",
      shown.map((each) => cover(each, byPen.includes(each.iri))),
    ),
    documents.length > limit && h(".row.centre", button("Show more", more)),
  ];
}

function cover({ iri, title, path, pages, annotations, synced, missing }, isByPen) {
  const notes = annotations ? counted(annotations, "note") : synced ? "No notes" : "Not synced";
  const badge = missing ? h("span.badge.doubt", "File missing") : isByPen && h("span.badge", "Pen");
  return h(
    "li",
    h(
      "a.cover",
      { href: documentUrl(iri), title: path },
      h(".sheet", !missing && pagePicture(pictureUrl(iri, 1, { kind: "thumbnail" })), badge),
      h("h2", title),
      h("small", `${notes} · ${counted(pages, "page")}`),
    ),
  );
}

function hits({ results, total }, more) {
  if (!total) {
    return empty(
      "Nothing found",
      "Try fewer words. If you remember how the page looked, draw it",
      h("a.button", { href: "/sketch" }, "Search by sketch"),
    );
  }
  return h(
    ".hits",
    h("h3", counted(total, "result")),
    h(
      "ul",
      results.map((each) => h("li", hit(each))),
    ),
    total > results.length && more && h(".row.centre", button("Show more", more)),
  );
}

function hit({ iri, title, page, field, snippet, highlights, text }) {
  const isOwn = ["note", "tag"].includes(field);
  return h(
    "a.note",
    { href: urlOf(iri, page) },
    h(".about", h("span", FIELDS[field]), h("span.source", title), h("span", `p. ${page}`)),
    !isOwn && text && h("p.text", text),
    h(isOwn ? "p.text" : "blockquote", marked(snippet, highlights)),
  );
}

function marked(snippet, highlights) {
  const letters = [...snippet]; // the server counts code points
  const cuts = [0, ...highlights.flat(), letters.length];
  const parts = cuts.slice(1).map((end, at) => letters.slice(cuts[at], end).join(""));
  return parts.map((part, at) => (at % 2 ? h("mark", part) : part));
}
