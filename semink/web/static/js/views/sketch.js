// Finding a document by how its page looks: typed rectangles, or a free sketch.

import { documentUrl, newest, pictureUrl, send } from "../api.js";
import { counted, download, fill, h, percent, pickFiles } from "../dom.js";
import { drawn, grown, rectangle } from "../ink.js";
import {
  button,
  choice,
  empty,
  failingIn,
  iconButton,
  notice,
  pagePicture,
  searchField,
} from "../parts.js";
import { Surface } from "../surface.js";
import {
  PAGE,
  TYPES,
  blockTool,
  drawnBlock,
  itemOf,
  layoutPicture,
  legend,
  onPage,
} from "./sketch-blocks.js";

const DRAWING_PAUSE = 350; // milliseconds
const LOOKS = [
  { value: "pages", label: "Pages" },
  { value: "layouts", label: "Layouts" },
];

let kept = []; // the sketch is still there after a look at a result

export async function show(view) {
  view.title = "Sketch";
  let [like, wrong, findings] = [null, [], null];
  const [results, summary, hint] = [h("div"), h("p.muted", { role: "status" }), h("small")];
  const surface = new Surface({
    label: "The page to sketch on",
    draw: (item) => (item.type ? drawnBlock(item) : drawn(item)),
    onchange: () => {
      [kept, like, wrong] = [surface.items, null, []];
      search();
    },
  });
  const pen = (points) => ({ points, width: 2.5, color: "#1f3f9e" });
  const options = [
    { value: pen, label: "Sketch freely", symbol: "pen" },
    ...Object.entries(TYPES).map(([type, label]) => ({ value: blockTool(type), label })),
    { value: "eraser", label: "Eraser", symbol: "eraser" },
  ];
  const tools = choice("Tool", options, pen, (tool) => (surface.tool = tool));
  const looks = choice("Show results as", LOOKS, "pages", showResults);
  const [field, words] = searchField("With the words", "", search);
  const allPages = h("input", { type: "checkbox", onchange: search });

  /** The rectangles, and what the server makes of the free strokes. */
  async function understand() {
    const { items } = surface;
    const strokes = items.filter((item) => !item.type);
    const read = await send("POST", "sketch", { strokes, width: PAGE[2], height: PAGE[3] });
    const astray = read.ignored.map((box) => rectangle("rect.astray", grown(onPage(box), 6)));
    fill(surface.under, read.blocks.map(drawnBlock), astray);
    fill(
      hint,
      astray.length > 0 && "Ink in a dashed frame is not understood yet, and is left out.",
    );
    return [
      ...items.filter((item) => item.type).map(({ type, box }) => ({ type, box })),
      ...read.blocks,
    ];
  }

  const ask = newest(
    async () => {
      const blocks = await understand();
      const narrowing = { wrong, text: words.value.trim() || null, all_pages: allPages.checked };
      if (like) return send("POST", "find", { like: referenceOf(like), ...narrowing });
      return blocks.length ? send("POST", "find", { blocks, ...narrowing }) : null;
    },
    (found) => {
      findings = found;
      showResults();
    },
    failingIn(results),
    DRAWING_PAUSE,
  );

  function search() {
    fill(summary, "Searching…");
    ask();
  }

  const refine = (change) => () => {
    change();
    search();
    results.closest(".details").scrollTo({ top: 0 });
  };

  const result = (found) =>
    h(
      "li",
      cover(found, looks.chosen),
      h(
        ".row.spread",
        button(
          "More like this",
          refine(() => (like = found)),
          { kind: "link" },
        ),
        button(
          "Not this",
          refine(() => wrong.push(referenceOf(found))),
          { kind: "link" },
        ),
      ),
    );

  function showResults() {
    const back = button(
      "Back to the sketch",
      refine(() => (like = null)),
      { kind: "link" },
    );
    const among = findings && `The closest of ${counted(findings.searched, "page")}`;
    fill(summary, like ? [`Pages like “${like.title}”. `, back] : among);
    looks.hidden = !findings?.results.length;
    if (!findings) {
      const advice =
        "Sketch its first page with these signs, or pick a kind of block and drag rectangles";
      fill(results, empty("Draw the page that you remember", advice), legend());
    } else if (looks.hidden) {
      fill(
        results,
        empty("No page to compare with", "Add PDFs in the library, or ask for fewer words"),
      );
    } else {
      fill(
        results,
        h("ul.shelf", findings.results.map(result)),
        findings.warnings.slice(0, 3).map(notice),
      );
    }
  }

  async function save() {
    const blocks = await understand();
    if (!blocks.length) throw new Error("Draw a block first: there is nothing to save");
    download("sketch.json", new Blob([JSON.stringify(blocks)], { type: "application/json" }));
  }

  async function load([file]) {
    const blocks = await file
      .text()
      .then(JSON.parse)
      .catch(() => null);
    if (!blocks) throw new Error(`${file.name} is not a saved sketch`);
    surface.change((await send("POST", "find", { blocks })).query.map(itemOf));
  }

  const clear = () => surface.items.length && surface.change([]);
  const actions = h(
    ".row.spread",
    h(".row.tight", surface.undoButton, surface.redoButton, iconButton("trash", "Clear", clear)),
    h(
      ".row",
      button("Load", () => pickFiles({ accept: ".json" }, load)),
      button("Save", save),
    ),
  );
  fill(
    view.root,
    h(
      "aside.easel",
      { "aria-label": "Sketch" },
      tools,
      h(".sheet", surface.element),
      actions,
      hint,
    ),
    h(
      ".details",
      h("header.heading", h("div", h("h1", "Find by sketch"), summary), looks),
      h(".row.wrap.narrowing", field, h("label.row", allPages, "Every page, not only the first")),
      results,
    ),
  );
  Object.assign(surface, { extent: PAGE, tool: pen }).reset(kept);
  showResults();
  if (kept.length) search();
  view.keys = [
    ...options.map(({ label, value }, at) => [`${at + 1}`, label, () => tools.choose(value)]),
    ...surface.keys,
    ["Ctrl+s", "Save the sketch", save],
  ];
  view.refresh = () => findings && search();
}

const referenceOf = ({ iri, page }) => `${iri}#page=${page}`;

function cover({ iri, page, title, score, blocks }, look) {
  const picture =
    look === "pages"
      ? pagePicture(pictureUrl(iri, page, { kind: "thumbnail" }))
      : layoutPicture(blocks);
  return h(
    "a.cover",
    { href: documentUrl(iri, page) },
    h(".sheet", picture),
    h("h2", title),
    h("small", `${percent(score)} alike · page ${page}`),
  );
}
