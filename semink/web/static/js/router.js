// Shows the view that the URL names. A view is a module in views/ with a function `show(view)`.

import { fill, h, set } from "./dom.js";
import { bindings } from "./keys.js";
import { button, empty, waiting } from "./parts.js";

const VIEWS = {
  "": "library",
  documents: "reader",
  notes: "reader",
  proof: "proof",
  review: "review",
  pen: "pen",
  things: "things",
  map: "map",
  sketch: "sketch",
  query: "query",
};

const main = document.querySelector("main");
const modules = {};
let current;

/** The views import this module, so they are handed to it. */
export const registerViews = (views) => Object.assign(modules, views);

class View {
  #life = new AbortController();
  signal = this.#life.signal;
  parameters = new URLSearchParams(location.search);
  path = location.pathname.split("/").slice(1);
  address = location.href;
  root = h(".view", waiting("Loading…"));
  /** Called when the workspace has changed. Returns false to be called again later. */
  refresh = () => {};
  hasUnsaved = () => false;
  mayLeave = async () => true;

  set title(text) {
    if (!this.signal.aborted) document.title = `${text} · semink`;
  }

  set keys(list) {
    if (!this.signal.aborted) bindings.view = list;
  }

  /** Keeps the URL in step with what is shown. */
  remember(address) {
    if (this.signal.aborted) return;
    history.replaceState(null, "", address);
    this.address = location.href;
  }

  end() {
    this.#life.abort();
  }
}

export async function showView() {
  current?.end();
  const view = (current = new View());
  const name = VIEWS[view.path[0]];
  view.keys = [];
  for (const link of document.querySelectorAll(".top nav a")) {
    const isHere = link.pathname === (["reader", "proof"].includes(name) ? "/" : location.pathname);
    set(link, { "aria-current": isHere ? "page" : null });
  }
  view.root.classList.add(name);
  fill(main, view.root).focus();
  try {
    await modules[name].show(view);
    if (document.activeElement === main && !view.signal.aborted) {
      // So that the arrow keys and the space bar scroll it.
      const scroller = view.root.querySelector(".desk, .details") ?? view.root;
      set(scroller, { tabindex: -1 }).focus({ preventScroll: true });
    }
  } catch (error) {
    const title = error.status === 404 ? "This is not in the workspace" : "This cannot be shown";
    const home = h("a.button.primary", { href: "/" }, "Go to the library");
    fill(view.root, empty(title, error.message, home, button("Try again", showView)));
    view.root.className = "view";
    view.title = title;
    view.refresh = showView;
  }
}

export async function go(address) {
  if (!(await current.mayLeave())) return;
  history.pushState(null, "", address);
  await showView();
}

export const refreshView = () => current.refresh();

addEventListener("popstate", async () => {
  if (await current.mayLeave()) showView();
  else history.pushState(null, "", current.address);
});

addEventListener("beforeunload", (event) => current.hasUnsaved() && event.preventDefault());

export const isPlainClick = (event) =>
  !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

addEventListener("click", (event) => {
  const address = event.target.closest("a[href^='/']")?.getAttribute("href");
  if (!address || event.defaultPrevented || !isPlainClick(event)) return;
  event.preventDefault();
  go(address);
});
