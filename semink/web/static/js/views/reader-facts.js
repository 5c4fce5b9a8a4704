// What was read from the paper's print. A wrong fact can be rejected.

import { get, keyOf, send } from "../api.js";
import { capitalized, fill, h } from "../dom.js";
import { button, empty, failingIn, waiting } from "../parts.js";

export function printedFacts(source) {
  const element = h("div", waiting("Loading…"));

  async function load() {
    const facts = await get(`${source}/facts`);
    const advice = "No title, author or citation was read from its print";
    fill(element, facts.length ? h("ul", facts.map(row)) : empty("No facts", advice));
  }

  function row({ iri, kind, value, page, rejected }) {
    const toggle = () => send("PUT", `facts/${keyOf(iri)}/rejection?undo=${rejected}`, {}).then(load);
    return h(
      "li.note",
      h(
        ".about",
        h("span", capitalized(kind)),
        page && h("span", `p. ${page}`),
        button(rejected ? "Accept again" : "Reject", toggle, { kind: "link" }),
      ),
      h("p.text", rejected ? h("del", value) : value),
    );
  }

  load().catch(failingIn(element));
  return element;
}
