// How a note looks wherever it is listed.

import { keyOf, noteUrl, send, thingUrl } from "./api.js";
import { capitalized, h, percent } from "./dom.js";

const DOUBTFUL_BELOW = 0.9;
const MARKS = { sidebar: "Side bar", strike: "Struck out" };

export const markName = ({ mark, handwritten }) =>
  MARKS[mark] ?? capitalized(mark ?? (handwritten ? "handwriting" : "comment"));

export const correct = (note, text) => send("PUT", `notes/${keyOf(note.iri)}`, { text });

function standing({ status, confidence }) {
  if (status === "confirmed" || status === "corrected") return h("span.settled", capitalized(status));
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
  note.text ? h("p.text", note.text) : note.handwritten && h("p.text.unread", "Ink, not read as text");

export const passage = (quote) => quote && h("blockquote", quote);

export const noteLink = (note, ...more) =>
  h("a.note", { href: noteUrl(note.iri) }, noteHeading(note, more), noteText(note), passage(note.quote));

/** "has tag" for pimo:hasTag, as the server words relations. */
const inWords = (relation) =>
  relation.split(/[#/:]/).pop().replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();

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
