// Writing on a document or a blank page, and seeing it read at once.

import { documentUrl, get, pictureUrl, send, url } from "../api.js";
import { counted, fill, h, set, svg } from "../dom.js";
import { placed, rectangle } from "../ink.js";
import { ask, button, iconButton, tell } from "../parts.js";
import { Surface } from "../surface.js";
import { Zoom } from "../zoom.js";
import { PenPanel } from "./pen-panel.js";
import { penTools } from "./pen-tools.js";

const RULE_SPACING = 30; // points

export async function show(view) {
  let iri = view.parameters.get("document");
  let sheet = await get("pen", { document: iri, page: view.parameters.get("page") });
  let saved; // the items as they were last saved
  let saving = Promise.resolve();

  const surface = new Surface({ label: "The page to write on", onchange: changed });
  const paper = h(".pages", h(".sheet", surface.element));
  const desk = h(".desk", paper);
  const zoom = new Zoom(desk, paper, showPaper);
  const tools = penTools(surface);
  const draft = () => ({
    document: iri,
    page: sheet.page,
    strokes: surface.items,
    about: panel.about,
  });
  const panel = new PenPanel(surface, draft, sheet.about);
  const title = h("input.title", { placeholder: "Untitled page", "aria-label": "Title" });
  set(title, { value: sheet.title, oninput: showState });
  const saveButton = button("Save", () => save().then(announce), { kind: "primary" });
  const previous = iconButton("back", "Previous page", () => turnTo(sheet.page - 1));
  const next = iconButton("forward", "Next page", () => turnTo(sheet.page + 1));
  const place = h("span.muted");

  const isRenamed = () => iri && title.value.trim() && title.value.trim() !== sheet.title;
  view.hasUnsaved = () => surface.items !== saved || Boolean(isRenamed());

  function showState() {
    view.title = sheet.title || "Pen";
    saveButton.disabled = !view.hasUnsaved();
    fill(saveButton, saved.length && saveButton.disabled ? "Saved" : "Save");
    previous.disabled = sheet.page === 1;
    next.disabled = sheet.page === sheet.page_count && (sheet.on_pdf || !surface.items.length);
    fill(place, `${sheet.page} of ${sheet.page_count}`);
  }

  function changed() {
    showState();
    panel.update();
  }

  function showPaper() {
    const href = iri && pictureUrl(iri, sheet.page, { kind: "print", width: zoom.pixels });
    fill(
      surface.under,
      sheet.has_print ? svg("image", { href, ...placed(sheet.paper) }) : rules(sheet),
    );
  }

  function showSheet() {
    surface.extent = sheet.extent;
    surface.reset((saved = sheet.strokes));
    showPaper();
    showState();
    panel.start(sheet);
  }

  async function store() {
    if (!view.hasUnsaved()) return null;
    const sent = { ...draft(), revision: sheet.revision, title: title.value };
    set(fill(saveButton, "Saving…"), { disabled: true });
    try {
      const synced = await send("PUT", "pen", sent);
      [iri, saved] = [synced.iri, sent.strokes];
      view.remember(url("/pen", { document: iri, page: sheet.page }));
      sheet = await get("pen", { document: iri, page: sheet.page });
      if (title.value === sent.title) title.value = sheet.title;
      return synced;
    } finally {
      showState();
    }
  }

  // Saves take turns: the first gives a blank page the IRI that the next one needs.
  const save = () => (saving = saving.then(store, store));

  function announce(synced) {
    if (!synced) return;
    const link = h("a", { href: documentUrl(iri, sheet.page) }, "Open in the reader");
    tell(`Saved, with ${counted(synced.annotations.length, "note")}`, link);
  }

  async function turnTo(page) {
    await save();
    const turned = await get("pen", { document: iri, page });
    if (view.hasUnsaved()) return; // the pen has gone on meanwhile
    sheet = turned;
    view.remember(url("/pen", { document: iri, page }));
    showSheet();
    desk.scrollTo({ top: 0 });
  }

  view.mayLeave = async () => {
    await saving.catch(() => {});
    if (!view.hasUnsaved()) return true;
    const answer = await ask("Save this page?", "It has ink that is not saved", "Discard", "Save");
    if (answer === "Save") announce(await save());
    return Boolean(answer);
  };
  fill(
    view.root,
    h(
      "header.bar",
      title,
      tools.controls,
      h(".row.tight", previous, place, next),
      zoom.controls,
      saveButton,
    ),
    desk,
    panel.element,
  );
  showSheet();
  view.keys = [
    ...tools.keys,
    ...surface.keys,
    ["Ctrl+s", "Save", () => saveButton.click()],
    ["ArrowRight", "Next page", () => next.click()],
    ["ArrowLeft", "Previous page", () => previous.click()],
    ...zoom.keys,
  ];
  view.refresh = () => panel.update();
}

function rules({ paper: [, , width, height] }) {
  const count = Math.max(Math.floor(height / RULE_SPACING) - 2, 0);
  const tops = Array.from({ length: count }, (_, at) => (at + 2) * RULE_SPACING);
  return tops.map((y) => rectangle("rect.rule", [RULE_SPACING, y, width - RULE_SPACING, y + 0.5]));
}
