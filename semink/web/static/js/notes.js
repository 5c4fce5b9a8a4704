// How a note looks wherever it is listed.

import { keyOf, noteUrl, send, thingUrl } from "./api.js";
import { capitalized, h, percent } from "./dom.js";

const DOUBTFUL_BELOW = 0.9;
const CONTEXT_WORDS = 2;
const FEW_WORDS = 7; // so many are shown whole
const MARKS = { sidebar: "Side bar", strike: "Struck out" };

export const markName = ({ mark, handwritten }) =>
  MARKS[mark] ?? capitalized(mark ?? (handwritten ? "handwriting" : "comment"));

export const correct = (note, text) => send("PUT", `notes/${keyOf(note.iri)}`, { text });

export const hide = (note, undo = false) =>
  send("PUT", `notes/${keyOf(note.iri)}/hiding?undo=${undo}`, {});

function standing({ status, confidence }) {
  if (status === "confirmed" || status === "corrected")
    return h("span.settled", capitalized(status));
  if (status !== "unconfirmed") return null;
  return h(confidence < DOUBTFUL_BELOW ? "span.doubt" : "span", `${percent(confidence)} sure`);
}

export const noteHeading = (note, ...more) =>
  h(
    ".about",
    h("span.dot", { style: { color: note.color ?? "" } }),
    h("span", markName(note)),
    note.kinds.includes("important") && h("span", { title: "Important" }, "★"),
    standing(note),
    more,
  );

export const noteText = (note) =>
  note.text
    ? h("p.text", note.text)
    : note.handwritten && h("p.text.unread", "Ink, not read as text");

export const passage = (quote) => quote && h("blockquote", quote);

export const noteLink = (note, ...more) =>
  h(
    "a.note",
    { href: noteUrl(note.iri) },
    noteHeading(note, more),
    noteText(note),
    passage(note.quote),
  );

/** "has tag" for pimo:hasTag, as the server words relations. */
const inWords = (relation) =>
  relation
    .split(/[#/:]/)
    .pop()
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase();

/** The path along which a word came into a wordlist. `start` is what to call its first thing. */
export function originPath({ word, hops, context, distance, start: holder }, start) {
  // A step to a file or to an entry that stands for the same thing says nothing.
  const steps = hops.filter(
    (hop) => !/occurrence$|sameAs$|:url$|^semink:/i.test(hop.relation) || hop === hops.at(-1),
  );
  const step = ({ relation, forward, iri, label }) =>
    h(
      "li",
      h("span.relation", forward ? inWords(relation) : `${inWords(relation)} (from)`),
      iri.startsWith("urn:semink:annotation:") ? "a note" : h("a", { href: thingUrl(iri) }, label),
    );
  return h(
    ".origin",
    h("b", word),
    h("ol", h("li", distance === null ? holder : start), steps.map(step)),
    context !== hops.at(-1)?.label && h("small", `“${context}”`),
  );
}

/** Another reading of `text`: the words that differ, with a little of what is around them. */
export function variant(other, text) {
  const [words, first] = [other.split(" "), text.split(" ")];
  const most = Math.min(words.length, first.length);
  let [start, tail] = [0, 0];
  while (start < most && words[start] === first[start]) start += 1;
  while (start + tail < most && words.at(-1 - tail) === first.at(-1 - tail)) tail += 1;
  const end = words.length - tail;
  const context = words.length > FEW_WORDS ? CONTEXT_WORDS : FEW_WORDS;
  const [middle, replaced] = [words.slice(start, end), first.slice(start, first.length - tail)];
  return h(
    "span.variant",
    start > context && "… ",
    words.slice(Math.max(start - context, 0), start).map((word) => `${word} `),
    middle.length
      ? middle.map((word) => [replaced.includes(word) ? word : h("b", word), " "])
      : [h("del", replaced.join(" ")), " "],
    words.slice(end, end + context).join(" "),
    tail > context && " …",
  );
}

/** A field for a note's text, which takes the height of an unseen copy. Enter submits its form. */
export function textField(text, attributes) {
  const field = h("textarea", { rows: 1, value: text, ...attributes });
  const grower = h(".grower", { "data-text": text }, field);
  field.addEventListener("input", () => (grower.dataset.text = field.value));
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    field.form.requestSubmit();
  });
  return [grower, field];
}
