// Doubtful notes, one at a time, each settled with one key.

import { get, keyOf, noteUrl, send } from "../api.js";
import { counted, fill, h, percent } from "../dom.js";
import { inkPicture } from "../ink.js";
import { kbd } from "../keys.js";
import { correct, passage, textField, variant } from "../notes.js";
import { button, empty, failingIn, sentence, tell, waiting } from "../parts.js";

const MOST_CHOICES = 5;
const INKS_AHEAD = 2;

export async function show(view) {
  view.title = "Review";
  const below = view.parameters.has("all") ? 1 : null;
  let queue = await get("review", { below });
  let saves = Promise.resolve();
  let unsaved = 0;
  const inks = new Map();
  const past = []; // what became of the first notes of the queue: settled, skipped or (null) not saved
  const column = h(".column.narrow");
  const learning = h("div");
  const note = () => queue[past.length];
  const choices = () => [...new Set([note().text, ...note().alternatives])].slice(0, MOST_CHOICES);

  /** The page goes on at once, and the server is told in the order of the keys. */
  function save(changed, text) {
    unsaved += 1;
    column.ariaBusy = true;
    saves = saves
      .then(() => correct(changed, text))
      .catch((error) => {
        tell(`“${changed.text}” was not saved, and is asked again: ${error.message}`);
        const [place, wasDone] = [queue.indexOf(changed), !note()];
        if (place < past.length) past[place] = null;
        if (queue.lastIndexOf(changed) < past.length) queue.push({ ...changed });
        if (wasDone) update();
      })
      .finally(() => (column.ariaBusy = --unsaved > 0));
  }

  /** With no text, the note is skipped. */
  function settle(text) {
    if (!note()) return;
    if (text !== undefined) save(note(), text);
    past.push(text !== undefined);
    update();
  }

  const pick = (number) => note() && number <= choices().length && settle(choices()[number - 1]);

  function undo() {
    if (!past.length) return;
    if (past.pop()) save(note(), null);
    update();
  }

  /** Asked for ahead of its turn, since the server may be busy saving by then. */
  function inkOf({ iri }) {
    if (!inks.has(iri)) {
      inks.set(iri, get(`notes/${keyOf(iri)}`));
      inks.get(iri).catch(() => inks.delete(iri));
    }
    return inks.get(iri);
  }

  function update() {
    const back = keyed("Undo", "u", undo, !past.length);
    const others = [
      keyed("Not text", "x", () => settle("")),
      keyed("Skip", "s", () => settle()),
      back,
    ];
    const place = note() && `${past.length + 1} of ${queue.length}, the most useful first`;
    fill(
      column,
      h(
        "header.heading",
        h("div", h("h1", "Review"), h("p.muted", place)),
        note() && h(".row.tight", others),
      ),
      note()
        ? [
            h("progress", { value: past.length / queue.length, "aria-label": "Notes done" }),
            card(note(), inkOf(note()), choices(), settle),
          ]
        : finished(past, below, back),
    );
    queue.slice(past.length, past.length + 1 + INKS_AHEAD).forEach(inkOf);
  }

  fill(view.root, column, h(".column.narrow", learning));
  offerLearning(learning);
  update();
  view.keys = [
    ["Enter", "Accept the first reading", () => pick(1)],
    ["2 1 3 4 5", "Pick that reading, and so on", (key) => pick(Number(key))],
    ["e", "Retype it", () => column.querySelector("textarea")?.select()],
    ["x", "It is no text", () => settle("")],
    ["s ArrowRight", "Skip", () => settle()],
    ["u ArrowLeft", "Undo", undo],
  ];
  // The note on the screen stays, so that a key never settles one that the user has not seen.
  view.refresh = async () => {
    const before = saves;
    const fresh = unsaved ? null : await get("review", { below });
    if (!fresh || saves !== before) return false; // it would be out of date
    const [wasDone, seen] = [!note(), queue.slice(0, past.length + 1)];
    queue = [...seen, ...fresh.filter((each) => !seen.some(({ iri }) => iri === each.iri))];
    if (wasDone && note()) update();
    offerLearning(learning);
    return true;
  };
  view.hasUnsaved = () => unsaved > 0;
  view.mayLeave = () => saves.then(() => true);
}

async function offerLearning(element) {
  if (element.hasChildNodes() || !(await get("learning"))) return;
  async function learn() {
    fill(element, waiting("Learning your hand. This takes about a minute…"));
    const result = await send("POST", "learning", {});
    const errors = `${result.errors_before} errors before and ${result.errors_after} after`;
    const verdict = result.kept
      ? "New notes are read with it; `semink sync --reread` applies it to earlier ones"
      : "That is no better, so the reader stays as it was";
    fill(element, h("p", sentence(`In a test on ${result.tested_words} words: ${errors}. ${verdict}`)));
  }
  const start = button("Learn my hand", () => learn().catch(failingIn(element)));
  fill(element, h(".row.spread", h("p.muted", "There are enough notes to adapt to your hand."), start));
}

const keyed = (label, key, action, disabled) =>
  button([label, kbd(key)], action, { kind: "plain", disabled });

function card(note, details, choices, settle) {
  const ink = h(".ink");
  details.then(({ writing }) => fill(ink, inkPicture(writing)), failingIn(ink));
  const [grower, input] = textField(note.text, { "aria-label": "Retype it" });
  const onsubmit = (event) => {
    event.preventDefault();
    settle(input.value);
  };
  const reading = (text, at) =>
    h(
      "button.reading",
      { onclick: () => settle(text) },
      kbd(String(at + 1)),
      h("span.text", at ? variant(text, note.text) : text),
      at === 0 && [h("small", `${percent(note.confidence)} sure`), kbd("Enter")],
    );
  return h(
    "article.card",
    h(
      "a.about",
      { href: noteUrl(note.iri) },
      h("span.source", note.title),
      h("span", `p. ${note.page}`),
    ),
    ink,
    passage(note.quote),
    h(".readings", choices.map(reading)),
    h("form.reading", { onsubmit }, kbd("e"), grower, h("button.button", "Save")),
  );
}

function finished(past, below, back) {
  const settled = past.filter(Boolean).length;
  const skipped = past.filter((each) => each === false).length;
  const actions = [
    skipped > 0 && h("a.button", { href: location.pathname + location.search }, "See the skipped"),
    !below && h("a.button", { href: "/review?all" }, "Check the surer readings too"),
    past.length > 0 && back,
  ];
  if (!past.length) {
    const title = below ? "Every reading is confirmed" : "No note is in doubt";
    return empty(
      title,
      "When you add handwriting, the readings that semink doubts wait here",
      actions,
    );
  }
  const tally = `You settled ${counted(settled, "note")}${skipped ? ` and skipped ${skipped}` : ""}`;
  return empty(
    "That was the last",
    `${tally}. Confirmed words help to read your next notes`,
    actions,
  );
}
