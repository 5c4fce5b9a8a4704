// The chosen note in the reader: its ink, its text to correct, its links and its words' origins.

import { get, keyOf, noteUrl, thingUrl } from "../api.js";
import { fill, h } from "../dom.js";
import { inkPicture } from "../ink.js";
import { correct, noteHeading, originPath, passage, textField, variant } from "../notes.js";
import { button, failingIn, iconButton, tell } from "../parts.js";

const MOST_ALTERNATIVES = 3;

export function openNote(note, oncorrect, onhide) {
  const [ink, before, links, origins] = [h("div"), h("div"), h("div"), h("div")];
  const save = async (text) => oncorrect(await correct(note, text));
  const card = h(
    "article.note.open",
    { tabindex: -1, "aria-label": "The chosen note" },
    noteHeading(
      note,
      iconButton("link", "Copy a link to this note", () => copyLink(note)),
    ),
    ink,
    editor(note, save),
    before,
    part("Other readings", note.alternatives.slice(0, MOST_ALTERNATIVES), (text) =>
      h("button.chip", { title: text, onclick: () => save(text) }, variant(text, note.text)),
    ),
    note.quote && [h("h4", "Passage"), passage(note.quote)],
    links,
    origins,
    h(".row", button("This is not a note", onhide, { kind: "link" })),
  );

  async function complete() {
    const path = `notes/${keyOf(note.iri)}`;
    const details = await get(path);
    if (details.writing.length) fill(ink, h(".ink", inkPicture(details.writing)));
    if (["corrected", "confirmed"].includes(note.status)) {
      const was = details.as_read ? `Was “${details.as_read}”.` : "It had no text.";
      const undo = button("Undo", () => save(null), { kind: "link" });
      fill(
        before,
        h("small", note.status === "corrected" ? was : "You confirmed this.", " ", undo),
      );
    }
    fill(
      links,
      part("Replies", details.replies, ({ author, text }) =>
        h("p.reply", author && h("b", `${author} `), text),
      ),
      part("Links", details.links, ({ iri, label }) => h("a.chip", { href: thingUrl(iri) }, label)),
    );
    const found = card.isConnected && note.handwritten ? await get(`${path}/origins`) : [];
    const own = found.filter((origin) => origin.distance === 0).map((origin) => origin.word);
    const far = found.filter((origin) => origin.distance !== 0);
    fill(
      origins,
      part("Words from your graph", far, (origin) => originPath(origin, "This document")),
      own.length > 0 && [h("h4", "Words from this document"), h("p.muted", own.join(", "))],
    );
    card.scrollIntoView({ block: "nearest" });
  }

  complete().catch(failingIn(links));
  return card;
}

const part = (title, items, show) =>
  items.length > 0 && [h("h4", title), h(".row.wrap", items.map(show))];

function editor(note, save) {
  const text = note.text ?? "";
  const placeholder = note.handwritten ? "Type what it says" : "Add a note";
  const [grower, field] = textField(text, { placeholder, "aria-label": "Text of the note" });
  const submit = h("button.button.primary.small");
  const cancel = button("Cancel", revert, { kind: "plain.small" });
  const actions = h(".row", submit, cancel);
  const form = h("form", grower, actions);

  function update() {
    const isChanged = field.value !== text;
    form.classList.toggle("changed", isChanged);
    fill(submit, isChanged ? "Save" : "Confirm");
    cancel.hidden = !isChanged;
    actions.hidden = !isChanged && note.status !== "unconfirmed";
  }

  function revert() {
    field.value = text;
    field.dispatchEvent(new Event("input"));
  }

  field.addEventListener("input", update);
  field.addEventListener("keydown", ({ key }) => key === "Escape" && revert());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (actions.hidden || submit.disabled) return;
    submit.disabled = true;
    save(field.value).finally(() => (submit.disabled = false));
  });
  update();
  return form;
}

async function copyLink(note) {
  // A page on another machine's address has no clipboard.
  if (!navigator.clipboard) return tell("The address bar holds this note’s link");
  await navigator.clipboard.writeText(location.origin + noteUrl(note.iri));
  return tell("Link copied");
}
