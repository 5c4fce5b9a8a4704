// The frame around the views, and noticing what other programs do to the workspace.

import { get } from "./api.js";
import { fill } from "./dom.js";
import { bindings, showKeys } from "./keys.js";
import { iconButton, sentence, tell } from "./parts.js";
import { go, refreshView, registerViews, showView } from "./router.js";
import { acceptDrops } from "./uploads.js";
import * as library from "./views/library.js";
import * as map from "./views/map.js";
import * as pen from "./views/pen.js";
import * as proof from "./views/proof.js";
import * as query from "./views/query.js";
import * as reader from "./views/reader.js";
import * as review from "./views/review.js";
import * as sketch from "./views/sketch.js";
import * as things from "./views/things.js";

const POLL_MILLISECONDS = 2000;

const switchTheme = () => dispatchEvent(new Event("switch-theme"));

async function search() {
  if (!document.querySelector(".library, .things")) await go("/");
  document.querySelector(".search input")?.select();
}

async function countDoubts() {
  const count = await get("review/count");
  Object.assign(document.getElementById("doubtful"), { hidden: !count, textContent: count });
}

async function watch(seen) {
  if (!document.hidden) {
    const banner = document.getElementById("offline");
    const version = await get("version").catch((error) => {
      fill(banner, sentence(error.message));
      seen = "lost"; // whatever comes next is news
    });
    banner.hidden = Boolean(version);
    try {
      if (version && version !== seen) {
        if (!seen || (await refreshView()) !== false) seen = version;
        await countDoubts();
      }
    } catch (error) {
      seen = version;
      tell(error.message);
    }
  }
  setTimeout(watch, POLL_MILLISECONDS, seen);
}

bindings.everywhere = [
  ["/", "Search", search],
  ...[...document.querySelectorAll("[data-key]")].map((link) => [
    `g,${link.dataset.key}`,
    `Go to ${link.firstChild.textContent}`,
    () => go(link.pathname),
  ]),
  ["g,d", "Light or dark", switchTheme],
  ["?", "This list", showKeys],
];
fill(
  document.getElementById("corner"),
  iconButton("keys", "Keys", showKeys),
  iconButton("theme", "Light or dark", switchTheme),
);
addEventListener("unhandledrejection", ({ reason }) => tell(reason.message));
// All are loaded at the start: a browser never retries an import that failed.
registerViews({ library, map, pen, proof, query, reader, review, sketch, things });
acceptDrops();
watch();
showView();
