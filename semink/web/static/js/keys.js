// Keyboard shortcuts. A binding is `[names, what it does, action]`, as in `["j ArrowDown", …]`.

import { h } from "./dom.js";
import { button, dialog } from "./parts.js";

const SEQUENCE_MILLISECONDS = 1500;
const SHOWN = { ArrowDown: "↓", ArrowUp: "↑", ArrowLeft: "←", ArrowRight: "→", Escape: "Esc" };
// A key that is held down must not settle one note after another.
const MAY_REPEAT = ["j", "k", "n", "p", "Ctrl+z"];
const CONTROL = /Mac|iPad/.test(navigator.platform) ? "⌘" : "Ctrl";

export const bindings = { view: [], everywhere: [] };

export const kbd = (name) =>
  name.split(/[+,](?=.)/).map((key) => h("kbd", key === "Ctrl" ? CONTROL : (SHOWN[key] ?? key)));

function nameOf(event) {
  if (!event.ctrlKey && !event.metaKey) return event.key;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  return `Ctrl+${event.shiftKey ? "Shift+" : ""}${key}`;
}

/** Whether the key means something to the control that has the focus. */
function belongsTo(target, name) {
  if (target.closest("input:not([type=checkbox]), textarea, select")) {
    return !["Ctrl+Enter", "Ctrl+s"].includes(name);
  }
  return name === "Enter" && target.closest("a, button, summary");
}

let lastG = -Infinity;

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.altKey || !event.key || event.isComposing) return;
  if (document.querySelector("dialog[open]")) return;
  let name = nameOf(event);
  if (belongsTo(event.target, name)) {
    if (name === "Escape") event.target.blur();
    return;
  }
  if (event.timeStamp - lastG < SEQUENCE_MILLISECONDS) name = `g,${name}`;
  lastG = name === "g" ? event.timeStamp : -Infinity;
  const all = [...bindings.view, ...bindings.everywhere];
  const found = all.find(([names]) => names.split(" ").includes(name));
  if (!found) return;
  event.preventDefault();
  if (!event.repeat || MAY_REPEAT.includes(name)) found[2](name);
});

export function showKeys() {
  const table = (title, list) =>
    list.length > 0 &&
    h(
      "section",
      h("h3", title),
      h(
        "dl.keys",
        list.map(([names, what]) => [h("dt", kbd(names.split(" ")[0])), h("dd", what)]),
      ),
    );
  const box = dialog(
    "Keys",
    h(".columns", table("Here", bindings.view), table("Everywhere", bindings.everywhere)),
    h(
      ".row.end",
      button("Close", () => box.close()),
    ),
  );
}
