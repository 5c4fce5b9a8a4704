// A document's pages with their ink, and its notes beside them.

import { documentUrl, get, keyOf, noteUrl, request, thingUrl, url } from "../api.js";
import { counted, fill, h } from "../dom.js";
import { icon } from "../icons.js";
import { hide, noteLink } from "../notes.js";
import { ask, button, choice, empty, iconButton, notice, tell } from "../parts.js";
import { go, isPlainClick } from "../router.js";
import { openNote } from "./reader-note.js";
import { printedFacts } from "./reader-facts.js";
import { Pages } from "./reader-pages.js";
import { relatedWorks } from "./reader-related.js";

const FILTERS = [
  { value: () => true, label: "All" },
  { value: (note) => note.text || note.handwritten, label: "Written" },
];
const PARTS = [
  { value: null, label: "Notes" },
  { value: relatedWorks, label: "Related" },
  { value: printedFacts, label: "Facts" },
];

export async function show(view) {
  const [kind, key] = view.path;
  const wanted = kind === "notes" && (await get(`notes/${key}`)).note;
  const source = `documents/${wanted ? keyOf(wanted.document) : key}`;
  let shown = await get(source);
  let chosen = null; // a note's IRI
  const pages = new Pages(view.signal, (note) => choose(note, { scrollPage: false }));
  const [list, warnings] = [h(".notes"), h("div")];
  const [count, beside] = [h("h2"), h("div")];
  const notesPart = h("div");
  const parts = choice("What to show", PARTS, null, (part) => {
    notesPart.hidden = Boolean(part);
    fill(beside, part?.(source));
  });
  const filter = choice("Which notes", FILTERS, FILTERS[0].value, () => showNotes());
  const cards = new Map();
  const listed = () => shown.notes.filter((note) => filter.chosen(note) || note.iri === chosen);
  const find = (iri) => shown.notes.find((note) => note.iri === iri);
  const isEditing = () => list.querySelector("form.changed, textarea:focus");

  function closed(note) {
    const link = noteLink(note);
    link.addEventListener("click", (event) => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      choose(note);
    });
    return link;
  }

  function showCard(note) {
    if (!cards.has(note?.iri)) return;
    const card = note.iri === chosen ? openNote(note, corrected, hideChosen) : closed(note);
    fill(cards.get(note.iri), card);
  }

  async function hideChosen() {
    const note = find(chosen);
    if (!note) return;
    choose(null);
    await hide(note);
    await view.refresh();
    const undo = () => hide(note, true).then(view.refresh);
    tell("Hidden, also in later syncs", button("Undo", undo, { kind: "link" }));
  }

  function corrected(note) {
    showCard(Object.assign(find(note.iri), note));
  }

  function showNotes() {
    const byPage = new Map();
    cards.clear();
    for (const note of listed()) {
      cards.set(note.iri, h("li"));
      byPage.set(note.page, [...(byPage.get(note.page) ?? []), cards.get(note.iri)]);
      showCard(note);
    }
    const sections = [...byPage].map(([page, items]) => [h("h3", `Page ${page}`), h("ul", items)]);
    const advice = "Mark it up in your PDF app and sync it again, or write on it here with the pen";
    fill(list, cards.size ? sections : empty("No notes yet", advice));
    fill(count, counted(shown.notes.length, "note"));
    filter.hidden = shown.notes.every(FILTERS[1].value);
  }

  function choose(note, { scrollPage = true } = {}) {
    if (note?.iri === chosen) return;
    if (note && parts.chosen) parts.choose(null);
    const before = find(chosen);
    chosen = note?.iri ?? null;
    if (note && !cards.has(chosen)) showNotes();
    else [before, note].forEach(showCard);
    pages.choose(note, scrollPage);
    (cards.get(chosen)?.firstChild ?? pages.desk).focus({ preventScroll: true });
    cards.get(chosen)?.scrollIntoView({ block: "nearest" });
    view.remember(note ? noteUrl(chosen) : documentUrl(shown.iri));
  }

  function step(by) {
    const notes = listed();
    const at = notes.findIndex((note) => note.iri === chosen);
    const next = at < 0 ? notes.find((note) => note.page >= pages.current) : notes[at + by];
    if (next) choose(next);
  }

  function showAll() {
    view.title = shown.title;
    fill(warnings, shown.warnings.map(notice), shown.companions.map(companion));
    pages.show(shown);
    pages.choose(find(chosen), false);
    showNotes();
  }

  fill(notesPart, h(".row.spread", count, filter), warnings, list);
  const write = () => go(url("/pen", { document: shown.iri, page: pages.current }));
  const isWritable = shown.version && shown.format !== "picture";
  fill(
    view.root,
    h(
      "header.bar",
      h("h1", h("a", { href: thingUrl(shown.iri), title: shown.path }, shown.title)),
      pages.controls,
      isWritable && h("button.button", { onclick: write }, icon("pen"), "Write"),
      isWritable && h("a.button", { href: `/proof/${keyOf(shown.iri)}` }, "Edits"),
      iconButton("trash", "Forget this document", () => forget(shown)),
    ),
    pages.desk,
    h("aside.panel", { "aria-label": "Notes" }, h(".row", parts), notesPart, beside),
  );
  showAll();
  if (wanted) choose(find(wanted.iri));
  else pages.turnTo(Number(view.parameters.get("page")) || 1);

  view.keys = [
    ["j", "Next note", () => step(1)],
    ["k", "Previous note", () => step(-1)],
    ["e Enter", "Correct its text", () => list.querySelector("textarea")?.select()],
    ["x", "This is not a note", hideChosen],
    ["Escape", "Close the note", () => choose(null)],
    ...pages.keys,
    ...(isWritable ? [["w", "Write on this page", write]] : []),
  ];
  view.refresh = async () => {
    const fresh = await get(source);
    if (isEditing()) return false;
    if (JSON.stringify(fresh) === JSON.stringify(shown)) return true;
    shown = fresh;
    return showAll();
  };
}

function companion({ iri, format, path }) {
  const label = format === "inkml" ? "the pen’s ink" : path.split("/").pop();
  return h(
    "small.companion",
    "More notes on these pages: ",
    h("a", { href: documentUrl(iri) }, label),
  );
}

async function forget({ iri, title, notes }) {
  const settled = notes.filter((note) => ["confirmed", "corrected"].includes(note.status)).length;
  const lost =
    counted(notes.length, "note") + (settled ? ` and ${counted(settled, "correction")}` : "");
  const text = `“${title}” leaves the graph, with its ${lost}. Its file stays as it is`;
  if (!(await ask("Forget this document?", text, "Forget"))) return;
  const address = url(`/api/documents/${keyOf(iri)}`, { drop_corrections: settled > 0 });
  await request(address, { method: "DELETE" });
  await go("/");
  tell(`Forgot “${title}”`);
}
