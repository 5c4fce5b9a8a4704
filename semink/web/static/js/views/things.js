// People, projects and topics: a list, and all about the chosen one.

import { documentUrl, get, newest, thingUrl, urlOf } from "../api.js";
import { capitalized, counted, fill, h, refill, set } from "../dom.js";
import { noteLink } from "../notes.js";
import { button, empty, failingIn, searchField } from "../parts.js";
import { chooseFiles } from "../uploads.js";
import { neighbourhood } from "./things-graph.js";
import { wordlist } from "./things-words.js";

const LISTED = 100; // the most that the server lists
const FEW_NOTES = 4;
const TYPING_PAUSE = 150; // milliseconds
const KINDS = {
  "": "All kinds",
  person: "People",
  project: "Projects",
  topic: "Topics",
  tag: "Tags",
  organization: "Organizations",
  place: "Places",
  event: "Events",
  task: "Tasks",
  note: "Notes",
  document: "Documents",
};

const filter = { kind: "", containing: "" }; // lasts from one thing to the next

export async function show(view) {
  const first = await get("things", filter);
  const iri = view.parameters.get("iri") ?? first[0]?.iri;
  view.title = "Things";
  if (!iri && !filter.kind && !filter.containing) {
    const advice =
      "Add a bibliography, contacts, a calendar, Markdown notes or RDF. " +
      "Their people, projects and topics appear here, and their words help to read your handwriting";
    fill(view.root, empty("No things yet", advice, button("Choose files", chooseFiles)));
    view.refresh = () => show(view);
    return;
  }
  const [list, details] = [h(".listed"), h(".details")];
  const showList = (things) => refill(list, listed(things, iri));
  const update = newest(() => get("things", filter), showList, failingIn(list), TYPING_PAUSE);
  const narrow = () => {
    Object.assign(filter, { kind: kinds.value, containing: input.value });
    update();
  };
  const [field, input] = searchField("Find by name", filter.containing, narrow);
  const kinds = h(
    "select",
    Object.entries(KINDS).map(([value, name]) => h("option", { value }, name)),
  );
  set(kinds, { value: filter.kind, "aria-label": "Kind", onchange: narrow });
  input.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && list.querySelector("a")?.click(),
  );

  let shown = "";
  async function showDetails() {
    const found = await get("thing", { iri });
    if (shown === (shown = JSON.stringify(found))) return;
    view.title = found.thing.label;
    fill(details, h(".column", described(found)));
  }

  function step(by) {
    const links = [...list.querySelectorAll("a")];
    links[links.findIndex((link) => link.ariaCurrent) + by]?.click();
  }

  showList(first);
  if (iri)
    await showDetails().catch((error) => fill(details, empty("No such thing", error.message)));
  fill(view.root, h("aside.index", { "aria-label": "Things" }, field, kinds, list), details);
  list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  view.keys = [
    ["j", "Next thing", () => step(1)],
    ["k", "Previous thing", () => step(-1)],
  ];
  view.refresh = () => {
    update();
    return iri && showDetails();
  };
}

function listed(things, chosen) {
  const row = ({ iri, label, kind, mentions }) =>
    h(
      "a",
      { href: thingUrl(iri), "aria-current": iri === chosen ? "true" : null, title: label },
      h("span.dot", { "data-kind": kind }),
      h("span.name", label),
      mentions > 0 && h("small", { title: `Named in ${counted(mentions, "note")}` }, `${mentions}`),
    );
  return [
    h(
      "ul",
      things.map((thing) => h("li", row(thing))),
    ),
    !things.length && h("p.muted", "Nothing has this name. Try a part of it, or another kind."),
    things.length === LISTED && h("p.muted", "There are more. Type a name to find them."),
  ];
}

function described({ thing, properties, neighbours, notes }) {
  const isNaming = (note) => note.links.includes(thing.iri);
  const facts = properties.filter(([, value]) => value !== thing.label);
  const isFiled = urlOf(thing.iri) === documentUrl(thing.iri);
  return [
    h(
      "header.heading",
      h(
        "div",
        h(".about", h("span.dot", { "data-kind": thing.kind }), capitalized(thing.kind)),
        h("h1", { title: thing.iri }, thing.label),
      ),
      isFiled && h("a.button", { href: documentUrl(thing.iri) }, "Open in the reader"),
    ),
    h(
      "dl.facts",
      facts.map(([name, value]) => [h("dt", capitalized(name)), h("dd", value)]),
    ),
    h("section", h("h2", "Notes"), notesOn(notes.toSorted((a, b) => isNaming(b) - isNaming(a)))),
    h("section", h("h2", "Neighbourhood"), neighbourhood(thing, neighbours)),
    wordlist(thing),
  ];
}

function notesOn(notes) {
  if (!notes.length)
    return h("p.muted", "None yet. Write its name in a margin, and that note shows here.");
  const item = (note) =>
    h("li", noteLink(note, h("span.source", note.title), h("span", `p. ${note.page}`)));
  const list = h("ul.cards", notes.slice(0, FEW_NOTES).map(item));
  const showAll = () => {
    fill(list, notes.map(item));
    more.remove();
  };
  const more = button(`Show all ${notes.length}`, showAll);
  return [list, notes.length > FEW_NOTES && more];
}
