// Pieces that several views are made of.

import { capitalized, fill, h, set } from "./dom.js";
import { icon } from "./icons.js";

const MESSAGE_MILLISECONDS = 6000;

export const button = (label, onclick, { kind, symbol, ...rest } = {}) =>
  h(
    `button.button${kind ? `.${kind}` : ""}`,
    { type: "button", onclick, ...rest },
    symbol && icon(symbol),
    label,
  );

export const iconButton = (symbol, label, onclick) =>
  button(null, onclick, { kind: "plain.square", symbol, title: label, "aria-label": label });

/** Buttons of which one is pressed. `options` are `{value, label, symbol}`. */
export function choice(label, options, value, onchoose) {
  const buttons = options.map((option) =>
    h(
      "button",
      {
        type: "button",
        title: option.symbol && option.label,
        "aria-label": option.label,
        onclick: () => group.choose(option.value),
      },
      option.symbol ? icon(option.symbol) : (option.face ?? option.label),
    ),
  );
  const group = h(".choice", { role: "group", "aria-label": label }, buttons);
  group.show = (chosen) => {
    group.chosen = chosen;
    buttons.forEach((each, at) => set(each, { "aria-pressed": options[at].value === chosen }));
  };
  group.choose = (chosen) => {
    group.show(chosen);
    onchoose(chosen);
  };
  group.show(value);
  return group;
}

export function searchField(label, value, oninput) {
  const input = h("input", { type: "search", placeholder: label, "aria-label": label, value });
  input.addEventListener("input", oninput);
  return [h("label.search", icon("search"), input), input];
}

/** A message of the server's or of ours, with what stands in backticks set as code. */
export function sentence(text) {
  const whole = /^\w+[ ,]/.test(text) && !text.startsWith("semink") ? capitalized(text) : text;
  const parts = (/[.?!…]$/.test(whole) ? whole : `${whole}.`).split("`");
  return parts.map((part, at) => (at % 2 ? h("code", part) : part));
}

export const empty = (title, advice, ...actions) =>
  h(".empty", h("h2", title), h("p", sentence(advice)), h(".row", actions));

export const notice = (text) => h("p.notice", { role: "alert" }, sentence(text));

export const waiting = (text) => h("p.waiting", text);

/** For work that shows its own failure in `element`. */
export const failingIn = (element) => (error) => fill(element, notice(error.message));

export function tell(text, ...actions) {
  const message = h(".message", h("span", sentence(text)), actions);
  fill(document.getElementById("messages"), message);
  setTimeout(() => message.remove(), MESSAGE_MILLISECONDS);
}

export function dialog(title, ...content) {
  const element = h("dialog", { "aria-label": title }, h("h2", title), content);
  element.addEventListener("close", () => element.remove());
  document.body.append(element);
  element.showModal();
  return element;
}

/** Resolves to the label of the button that was pressed, or to "" for Cancel and Escape. */
export function ask(title, text, ...answers) {
  const buttons = answers.map((label, at) =>
    button(label, () => box.close(label), { kind: at === answers.length - 1 && "primary" }),
  );
  const cancel = button("Cancel", () => box.close(""), { kind: "plain" });
  const box = dialog(title, h("p", sentence(text)), h(".row.end", cancel, buttons));
  return new Promise((resolve) => box.addEventListener("close", () => resolve(box.returnValue)));
}

/** A picture of a page that leaves a blank sheet if its file is gone. */
export const pagePicture = (src, alt = "") =>
  h("img", { loading: "lazy", alt, src, onerror: (event) => event.target.remove() });
