// A draft's edits: the doubtful ones are accepted, fixed or rejected with one key each.

import { documentUrl, get, pictureUrl, request, send } from "../api.js";
import { counted, download, fill, h, svg } from "../dom.js";
import { kbd } from "../keys.js";
import { passage, textField } from "../notes.js";
import { button, empty, sentence, tell, waiting } from "../parts.js";

const FORMATS = { docx: "Word, with tracked changes", pdf: "PDF", txt: "Text", diff: "Diff" };
const LEAST_SHOWN = [420, 130]; // points of the page, in width and height

export async function show(view) {
  const key = view.path[1];
  const source = `documents/${key}/proof`;
  fill(view.root, waiting("Reading the marks…"));
  const { title, edits, comments } = await get(source);
  const column = h(".column.narrow");
  const past = [];
  let saves = Promise.resolve();
  let unsaved = 0;
  const isOpen = (edit) => edit.doubt && !edit.decision;
  const isMade = (edit) => (edit.decision ? edit.decision.new !== null : !edit.doubt);
  const asked = () => edits.find((edit) => isOpen(edit) && !past.includes(edit));

  /** The page goes on at once. With no `text` the decision is withdrawn, and null rejects. */
  function decide(edit, text) {
    const before = edit.decision;
    edit.decision = text === undefined ? null : { new: text };
    unsaved += 1;
    saves = saves
      .then(() => send("PUT", source, { place: edit.place, decided: text !== undefined, new: text }))
      .catch((error) => {
        tell(`That answer was not saved: ${error.message}`);
        edit.decision = before;
        if (past.includes(edit)) past.splice(past.indexOf(edit), 1);
        update();
      })
      .finally(() => (unsaved -= 1));
    update();
  }

  function answer(textOf) {
    const edit = asked();
    if (!edit) return;
    past.push(edit);
    if (textOf) decide(edit, textOf(edit));
    else update();
  }

  const accept = () => answer((edit) => edit.new);
  const reject = () => answer(() => null);
  const skip = () => answer(null);
  const undo = () => past.length && decide(past.pop());

  async function save(format) {
    await saves;
    const response = await request(`/api/${source}/${format}`);
    download(`${title}, corrected.${format}`, await response.blob());
  }

  function question(edit) {
    const [grower, input] = textField(edit.new, { "aria-label": "The new text" });
    const onsubmit = (event) => {
      event.preventDefault();
      answer(() => input.value);
    };
    const keyed = (label, key, action) => button([label, kbd(key)], action, { kind: "plain" });
    return h(
      "article.card",
      h(".about", h("span", `p. ${edit.page}`), h("span.doubt", sentence(edit.doubt))),
      surroundings(key, edit),
      change(edit),
      h("form.reading", { onsubmit }, kbd("e"), grower, h("button.button", "Save")),
      h(".row", keyed("Accept", "y", accept), keyed("Reject", "n", reject), keyed("Skip", "s", skip)),
    );
  }

  function row(edit) {
    const action = edit.decision
      ? button("Undo", () => decide(edit), { kind: "link" })
      : button("Reject", () => decide(edit, null), { kind: "link" });
    return h(
      isMade(edit) ? "li.note.edit" : "li.note.edit.rejected",
      h(".about", h("span", `p. ${edit.page}`), action),
      change(edit),
    );
  }

  function update() {
    const [made, open] = [edits.filter(isMade), edits.filter(isOpen)];
    const settled = edits.filter((edit) => !isOpen(edit));
    const remark = ({ page, text, passage: quote }) =>
      h("li.note", h(".about", `p. ${page}`), h("p.text", text), passage(quote));
    const offer = ([format, label]) => button(label, () => save(format), { kind: "small" });
    const summary = `${counted(made.length, "edit")} made, ${open.length} in doubt`;
    fill(
      column,
      h(
        "header.heading",
        h("div", h("h1", h("a", { href: documentUrl(key) }, title)), h("p.muted", summary)),
      ),
      asked() && question(asked()),
      !edits.length && empty("No edits", "No proofreading marks were found on its print"),
      made.length > 0 && [h("h3", "Download"), h(".row.wrap", Object.entries(FORMATS).map(offer))],
      settled.length > 0 && [h("h3", "Edits"), h("ul", settled.map(row))],
      comments.length > 0 && [h("h3", "Comments"), h("ul", comments.map(remark))],
    );
  }

  view.title = `Edits of ${title}`;
  view.root.classList.add("review");
  fill(view.root, column);
  update();
  view.keys = [
    ["y Enter", "Accept the edit", accept],
    ["n", "Reject it", reject],
    ["e", "Type the new text", () => column.querySelector("textarea")?.select()],
    ["s", "Skip", skip],
    ["u", "Undo", undo],
  ];
  view.hasUnsaved = () => unsaved > 0;
  view.mayLeave = () => saves.then(() => true);
}

/** The page around an edit, as the doubt is often about the ink beside its mark. */
function surroundings(key, { page, box: [x0, y0, x1, y1], extent: [left, top, right, bottom] }) {
  const around = (from, to, least, first, last) => {
    const size = Math.min(Math.max(to - from + 20, least), last - first);
    return [Math.min(Math.max((from + to - size) / 2, first), last - size), size];
  };
  const [x, width] = around(x0, x1, LEAST_SHOWN[0], left, right);
  const [y, height] = around(y0, y1, LEAST_SHOWN[1], top, bottom);
  const href = pictureUrl(key, page, { width: 1600 });
  return svg(
    "svg.surroundings",
    { viewBox: `${x} ${y} ${width} ${height}`, role: "img", "aria-label": "The marked page" },
    svg("image", { href, x: left, y: top, width: right - left, height: bottom - top }),
    svg("rect", { x: x0 - 3, y: y0 - 3, width: x1 - x0 + 6, height: y1 - y0 + 6, rx: 3 }),
  );
}

function change({ quote, new: read, decision }) {
  const text = decision?.new ?? read;
  // The context may begin and end within a word.
  const before = quote.prefix.replace(/^\S+(?=\s+\S)/, "");
  const after = quote.suffix.replace(/(\S\s+)\S+$/, "$1");
  return h(
    "p.text",
    h("span.muted", `…${before} `),
    quote.exact && [h("del", quote.exact), " "],
    text && h("ins", text),
    h("span.muted", ` ${after}…`),
  );
}
