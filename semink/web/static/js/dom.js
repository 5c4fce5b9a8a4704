// Making elements. Strings become text nodes, and nothing here or elsewhere parses markup.

function build(make, selector, parts) {
  const [tag, ...classes] = selector.split(".");
  const element = make(tag || "div");
  if (classes.length) element.classList.add(...classes);
  if (parts[0]?.constructor === Object) set(element, parts.shift());
  return fill(element, parts);
}

/** `h("a.chip", {href, onclick}, "text", child)`; the attributes are optional. */
export const h = (selector, ...parts) =>
  build((tag) => document.createElement(tag), selector, parts);

export const svg = (selector, ...parts) =>
  build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, parts);

export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (name === "value") element.value = value;
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, value);
    else if (value == null || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

/** Replaces the children. Lists are flattened, and what is falsy is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/** Like `fill`, but a child that had the focus hands it to the new one in its place. */
export function refill(element, ...children) {
  const controls = () => [...element.querySelectorAll("a, button")];
  const place = controls().indexOf(document.activeElement);
  fill(element, children);
  controls()[place]?.focus({ preventScroll: true });
}

export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function pickFiles(options, use) {
  const input = h("input", { type: "file", ...options, onchange: () => use([...input.files]) });
  input.click();
}

export const counted = (number, noun) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export const percent = (share) => `${Math.round(share * 100)}%`;

export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);
