// A SPARQL editor with the cookbook, and results that lead into the reader.

import { documentUrl, get, request, urlOf } from "../api.js";
import { counted, download, fill, h, set } from "../dom.js";
import { kbd } from "../keys.js";
import { button, empty, notice, waiting } from "../parts.js";

const MOST_ROWS = 1000; // in the table; a download has all
const LONGEST_CELL = 400; // characters
const FIRST_QUERY = `# Every note, with its document
SELECT ?note ?text ?title ?page WHERE {
  ?note oa:hasBody/rdf:value ?text ;
        semink:document/nao:prefLabel ?title ;
        semink:page ?page .
}
ORDER BY ?title ?page
`;
const RESULTS_JSON = "application/sparql-results+json";
const TABLE_FILES = [
  ["CSV", "csv", "text/csv", "/api/spreadsheet"],
  ["JSON", "srj", RESULTS_JSON],
  ["XML", "srx", "application/sparql-results+xml"],
];
const GRAPH_FILES = [
  ["Turtle", "ttl", "text/turtle"],
  ["JSON-LD", "jsonld", "application/ld+json"],
  ["N-Triples", "nt", "application/n-triples"],
];

let last = null; // still there after a look at a result

const post = (query, accept, path = "/sparql", signal = null) =>
  request(path, {
    method: "POST",
    body: query,
    headers: { "Content-Type": "application/sparql-query", Accept: accept },
    signal,
  });

export async function show(view) {
  view.title = "SPARQL";
  const recipes = [{ title: "Every note", sparql: FIRST_QUERY }, ...(await get("cookbook"))];
  const results = h("section.results", { "aria-label": "Results" });
  const editor = h("textarea.code", {
    value: sessionStorage.getItem("query") ?? FIRST_QUERY,
    rows: 11,
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    "aria-label": "Query",
    oninput: edited,
  });
  const links = recipes.map(({ title, sparql }) =>
    h("button", { onclick: () => open(sparql) }, title),
  );
  let running;

  function edited() {
    sessionStorage.setItem("query", editor.value);
    const isOpen = (at) => recipes[at].sparql === editor.value;
    links.forEach((link, at) => set(link, { "aria-current": isOpen(at) ? "true" : null }));
  }

  function open(sparql) {
    editor.value = sparql;
    edited();
    run();
  }

  async function run() {
    running?.abort();
    const [query, { signal }] = [editor.value, (running = new AbortController())];
    fill(results, waiting("Running…"));
    try {
      const asked = post(query, `${RESULTS_JSON}, text/turtle`, "/sparql", signal);
      const [response, titles] = await Promise.all([asked, documentsByTitle()]);
      const isGraph = response.headers.get("Content-Type").startsWith("text/turtle");
      const found = await (isGraph ? response.text() : response.json());
      last = answer(query, found, titles);
      fill(results, last);
    } catch (error) {
      if (!signal.aborted) fill(results, notice(error.message));
    }
  }

  const endpoint = h("code", `${location.origin}/sparql`);
  fill(
    view.root,
    h(
      "aside.index",
      h("h3", "Cookbook"),
      h(
        "ul.listed",
        links.map((link) => h("li", link)),
      ),
    ),
    h(
      ".details",
      h(
        "header.heading",
        h("div", h("h1", "SPARQL"), h("p.muted", "Other programs can ask at ", endpoint)),
      ),
      editor,
      h(
        ".row.spread",
        h("small", "The usual prefixes are declared: pimo, nao, nie, oa, semink, rdf and more."),
        h(".row", h(".row.tight", kbd("Ctrl+Enter")), button("Run", run, { kind: "primary" })),
      ),
      results,
    ),
  );
  edited();
  view.keys = [
    ["Ctrl+Enter", "Run the query", run],
    ["e", "Edit the query", () => editor.focus()],
  ];
  if (last) fill(results, last);
  else if (editor.value === FIRST_QUERY) run();
}

/** A title leads to its document too, unless two have it. */
async function documentsByTitle() {
  const titles = new Map();
  for (const { title, iri } of (await get("documents")).documents) {
    titles.set(title, titles.has(title) ? null : iri);
  }
  return titles;
}

function answer(query, found, titles) {
  const offer = ([label, suffix, type, path]) => {
    const save = async () =>
      download(`results.${suffix}`, await (await post(query, type, path)).blob());
    return button(label, save, { kind: "small", symbol: "download" });
  };
  const heading = (title, files) => h(".row.spread", h("h2", title), h(".row", files.map(offer)));
  if (typeof found === "string") {
    const lines = found.split("\n");
    const title = lines.length > MOST_ROWS ? "The start of the graph" : "Graph";
    return [
      heading(title, GRAPH_FILES),
      h("pre.code", lines.slice(0, MOST_ROWS).join("\n") || "No statements."),
    ];
  }
  if ("boolean" in found) return heading(found.boolean ? "Yes" : "No", TABLE_FILES.slice(1));
  const [names, rows] = [found.head.vars, found.results.bindings];
  if (!rows.length) {
    return empty("No rows", "If the query names a project, person or tag, put in one of your own");
  }
  const title =
    counted(rows.length, "row") + (rows.length > MOST_ROWS ? ", of which the first are shown" : "");
  const line = (row) =>
    h(
      "tr",
      names.map((name) => h("td", cell(row[name], titles, row.page?.value))),
    );
  const table = h(
    "table",
    h(
      "thead",
      h(
        "tr",
        names.map((name) => h("th", { scope: "col" }, name)),
      ),
    ),
    h("tbody", rows.slice(0, MOST_ROWS).map(line)),
  );
  return [heading(title, TABLE_FILES), h(".scroller", table)];
}

/** A link always leads to a view of this page, whatever the IRI's scheme. */
function cell(term, titles, page) {
  if (!term) return null;
  const { type, value } = term;
  if (type === "triple")
    return [value.subject, value.predicate, value.object].map((each) => [cell(each, titles), " "]);
  if (type === "bnode") return h("span.muted", `_:${value}`);
  if (titles.get(value)) return h("a", { href: documentUrl(titles.get(value), page) }, value);
  if (type !== "uri")
    return value.length > LONGEST_CELL ? `${value.slice(0, LONGEST_CELL)}…` : value;
  const label = value.replace(/^urn:semink:(annotation|document):(\w{8})\w+/, "$1 $2");
  return h("a.iri", { href: urlOf(value, page), title: value }, label);
}
