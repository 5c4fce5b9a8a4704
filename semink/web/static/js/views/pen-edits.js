// Edits to accept or reject. On print they make a corrected text; handwriting reflows.

import { json, request, send } from "../api.js";
import { capitalized, counted, download, h } from "../dom.js";
import { button, empty, sentence } from "../parts.js";

const FORMATS = { txt: "Text", diff: "Diff", pdf: "PDF", docx: "Word" };
const HOW_ON_PRINT =
  "Strike a word to delete it, and write above it to replace it. A caret with a word above it " +
  "inserts, and an S curve around two words swaps them";
const HOW_IN_WRITING =
  "Scratch out a word to delete it, or add one above a caret. Accept the edit, and the line reflows";

export class PenEdits {
  #verdicts = new Map(); // whether each edit is accepted, kept as pages turn
  #found;
  sheet;

  constructor(surface, draft, present) {
    Object.assign(this, { surface, draft, present });
  }

  show(found = this.#found) {
    this.#found = found;
    const { edits, unresolved } = found;
    const open = edits.filter((edit) => this.#verdict(edit) === undefined);
    const advice = this.sheet.has_print ? HOW_ON_PRINT : HOW_IN_WRITING;
    const doubt = ({ reason, near }) =>
      h("li.note", h("small", sentence(reason)), near && h("blockquote", near));
    this.present(
      [
        edits.length
          ? h(
              "ul",
              edits.map((edit) => this.#card(edit)),
            )
          : empty("No edits on this page", advice),
        open.length > 1 && button("Accept all", () => this.#decide(open, true)),
        this.#downloads(),
        unresolved.length > 0 && [h("h3", "Marks not understood"), h("ul", unresolved.map(doubt))],
      ],
      open.map((edit) => edit.boxes[0]),
    );
  }

  /** On print an edit is known by its place in the text; in handwriting, by its marks. */
  #name({ page, start, end, boxes }) {
    return JSON.stringify(start === undefined ? { page, boxes } : [page, start, end]);
  }

  #verdict(edit) {
    return this.#verdicts.get(this.#name(edit));
  }

  async #decide(edits, verdict) {
    if (verdict && !this.sheet.has_print) {
      const [draft, chosen] = [this.draft(), edits.map((edit) => this.#found.edits.indexOf(edit))];
      const { strokes, extent } = await send("POST", "pen/reflow", { ...draft, chosen });
      if (this.surface.items !== draft.strokes) return; // the pen has gone on meanwhile
      this.surface.extent = extent;
      this.surface.change(strokes);
    } else {
      edits.forEach((edit) => this.#verdicts.set(this.#name(edit), verdict));
      this.show();
    }
  }

  #card(edit) {
    const verdict = this.#verdict(edit);
    const decide = (label, value, symbol) =>
      button(label, () => this.#decide([edit], verdict === value ? undefined : value), {
        kind: "small",
        symbol,
        "aria-pressed": verdict === value,
      });
    return h(
      verdict === false ? "li.note.edit.rejected" : "li.note.edit",
      h(".about", capitalized(edit.action.replace("_", " "))),
      h(
        "p.text",
        edit.after && h("span.muted", `… ${edit.after} `),
        edit.old && [h("del", edit.old), " "],
        edit.new && h("ins", edit.new),
      ),
      h(".row", decide("Accept", true, "check"), decide("Reject", false, "close")),
    );
  }

  #downloads() {
    const accepted = [...this.#verdicts].filter(([, yes]) => yes).map(([name]) => JSON.parse(name));
    const save = async (format) => {
      const body = { ...this.draft(), accepted, format };
      const response = await request("/api/pen/proof", json("POST", body));
      download(`${this.sheet.title}, corrected.${format}`, await response.blob());
    };
    const offer = ([format, label]) => button(label, () => save(format), { kind: "small" });
    return (
      accepted.length > 0 && [
        h("h3", `Download with ${counted(accepted.length, "edit")}`),
        h(".row.wrap", Object.entries(FORMATS).map(offer)),
      ]
    );
  }
}
