// The works around the reader's document, each with the reasons and the user's notes there.

import { get, noteUrl, urlOf } from "../api.js";
import { counted, fill, h } from "../dom.js";
import { empty, failingIn, waiting } from "../parts.js";

const SHOWN_NOTES = 2;
const WORDING = {
  cites: "Cited here",
  "cited by": "Cites this paper",
  author: "Also by",
  topic: "Also about",
};

export function relatedWorks(source) {
  const element = h(".related", waiting("Loading…"));
  const advice = "No other work here cites it, is cited by it, or shares its authors or topics";
  get(`${source}/related`).then(
    (works) =>
      fill(element, works.length ? h("ul", works.map(work)) : empty("Nothing related", advice)),
    failingIn(element),
  );
  return element;
}

function work({ iri, title, reasons, notes }) {
  const names = (kind) => reasons.filter((each) => each.relation === kind).map(({ name }) => name);
  const why = Object.entries(WORDING)
    .filter(([kind]) => names(kind).length)
    .map(([kind, wording]) => `${wording} ${names(kind).join(", ")}`.trim());
  const surest = [...notes].sort((a, b) => b.confidence - a.confidence).slice(0, SHOWN_NOTES);
  return h(
    "li.note",
    h("a", { href: urlOf(iri) }, title),
    h("small", why.join(" · ")),
    surest.map((note) => h("blockquote", h("a.plain", { href: noteUrl(note.iri) }, note.text))),
    notes.length > SHOWN_NOTES && h("small", `and ${counted(notes.length - SHOWN_NOTES, "more note")}`),
  );
}
