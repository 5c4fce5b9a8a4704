// Beside the pen's page: what the ink reads as, or the edits that it asks for.

import { get, newest, send } from "../api.js";
import { fill, h, percent, refill } from "../dom.js";
import { grown, rectangle } from "../ink.js";
import { markName, passage } from "../notes.js";
import { choice, empty, failingIn, waiting } from "../parts.js";
import { PenEdits } from "./pen-edits.js";

const WRITING_PAUSE = 450; // milliseconds
const TABS = [
  { value: "notes", label: "Reading" },
  { value: "edits", label: "Edits" },
];

export class PenPanel {
  #content = h(".notes");
  #tabs = choice("Show", TABS, "notes", () => this.start(this.sheet));
  #state = h("small", { role: "status" });
  #topic = h("select", { onchange: () => this.update() });
  element = h(
    "aside.panel",
    { "aria-label": "What semink reads" },
    h(".row.spread", this.#tabs, this.#state),
    h("label.field", "Words from", this.#topic),
    this.#content,
  );

  constructor(surface, draft, about) {
    Object.assign(this, { surface, draft });
    this.edits = new PenEdits(surface, draft, (...parts) => this.#show(...parts));
    this.read = newest(
      () => send("POST", `pen/${this.#tabs.chosen}`, draft()),
      (found) => (this.#tabs.chosen === "notes" ? this.#showNotes(found) : this.edits.show(found)),
      (error) => {
        fill(this.#state);
        failingIn(this.#content)(error);
      },
      WRITING_PAUSE,
    );
    this.#offerTopics(about);
  }

  get about() {
    return this.#topic.value || null;
  }

  start(sheet) {
    this.sheet = this.edits.sheet = sheet;
    fill(this.#topic.firstChild, sheet.on_pdf ? "Around this document" : "The whole graph");
    if (this.#tabs.chosen === "notes" && !sheet.strokes.length && !this.surface.items.length) {
      this.#showNotes([]);
    } else {
      this.#show(waiting("Reading…"), []);
    }
    this.update();
  }

  update() {
    fill(this.#state, this.surface.items.length > 0 && "Reading…");
    this.#content.inert = true; // what it shows is about ink that has changed since
    this.read();
  }

  async #offerTopics(about) {
    fill(
      this.#topic,
      h("option", { value: "" }),
      about && h("option", { value: about }, "Its topic"),
    );
    this.#topic.value = about ?? "";
    for (const [kind, label] of [
      ["project", "Projects"],
      ["topic", "Topics"],
      ["person", "People"],
    ]) {
      const things = await get("things", { kind });
      const options = things.map((thing) => h("option", { value: thing.iri }, thing.label));
      if (options.length) this.#topic.append(h("optgroup", { label }, options));
    }
  }

  #show(content, boxes) {
    fill(this.#state);
    this.#content.inert = false;
    refill(this.#content, content);
    fill(
      this.surface.over,
      boxes.map((box) => rectangle("rect.frame", grown(box, 3), { rx: 3 })),
    );
  }

  #showNotes(notes) {
    const advice = this.sheet.has_print
      ? "Underline, circle or highlight the print, and write in the margin. Your PDF stays as it is"
      : "Use a pen, a finger or the mouse. To write on a paper, open it and choose Write";
    const content = notes.length ? h("ul", notes.map(liveNote)) : empty("Write something", advice);
    this.#show(
      content,
      notes.filter((note) => note.handwritten).map((note) => note.box),
    );
  }
}

function liveNote(note) {
  const { reading, handwritten, without_graph: plain, quote } = note;
  const word = ({ text, source }) => [
    source === "personal" ? h("mark.personal", { title: "From your graph" }, text) : text,
    " ",
  ];
  const unaided =
    plain === reading?.text
      ? "The same without your graph"
      : ["Without your graph: ", h("q", plain ?? "")];
  return h(
    "li.note",
    h(
      ".about",
      h("span", markName(note)),
      reading && h("span", `${percent(reading.confidence)} sure`),
    ),
    reading
      ? [
          h("p.text", reading.words.length ? reading.words.map(word) : reading.text),
          h("small.unaided", unaided),
        ]
      : handwritten && h("p.text.unread", "Ink, not read as text"),
    passage(quote),
  );
}
