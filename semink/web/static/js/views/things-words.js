// The wordlist that a walk from a thing gives, and the way to each word.

import { get, newest } from "../api.js";
import { counted, fill, h, set } from "../dom.js";
import { originPath } from "../notes.js";
import { choice, failingIn, waiting } from "../parts.js";

const DEPTHS = [0, 1, 2, 3, 4, 5, 6].map((value) => ({ value, label: `${value}` }));

let depth = 2; // lasts from one thing to the next

export function wordlist({ iri: about, label }) {
  const [words, origin] = [h("div", waiting("Walking the graph…")), h(".why")];
  const update = newest(() => get("words", { about, depth }), showWords, failingIn(words));
  const depths = choice("Depth", DEPTHS, depth, (chosen) => {
    depth = chosen;
    update();
  });

  async function explain(word, chip) {
    const found = await get("origin", { word, about, depth });
    words
      .querySelectorAll("button")
      .forEach((each) => set(each, { "aria-pressed": each === chip }));
    chip.parentElement.after(fill(origin, found && originPath(found, label)));
  }

  function showWords(rings) {
    const chip = (word) =>
      h("button.word", { onclick: ({ target }) => explain(word, target) }, word);
    const ring = ({ distance, size, heaviest }) => {
      const name = distance ? `${counted(distance, "step")} away` : "Its own";
      const label = h("div", h("h3", name), h("small", counted(size, "word")));
      return h(".ring", label, h("div", heaviest.map(chip)));
    };
    const advice = rings.length
      ? "The most telling of the words that notes about it are read with. Choose one to see its path."
      : "No words at this depth. Choose a greater one.";
    fill(words, h("p.muted", advice), rings.map(ring));
  }

  update();
  return h(
    "section",
    h(".row.spread", h("h2", "Wordlist"), h(".row.muted", "Depth", depths)),
    words,
  );
}
