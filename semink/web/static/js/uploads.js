// Files that are dropped anywhere on the page, and the tray that shows how they fare.

import { NO_ANSWER, documentUrl, get } from "./api.js";
import { counted, fill, h, pickFiles } from "./dom.js";
import { iconButton, sentence } from "./parts.js";
import { refreshView } from "./router.js";

const MEGABYTE = 1e6;
const IS_KNOWLEDGE = /\.(ttl|n[tq3]|trig|rdf|owl|jsonld|bib|vcf|ics|md|txt)$/i;
const LIES_ON_A_PDF = /\.(xopp|xoj|inkml|mark)$/i;

const rows = h("ul");
const tray = h(
  "section.tray",
  { "aria-label": "Added files" },
  h(".row.spread", h("h3", "Added files"), iconButton("close", "Close", closeTray)),
  rows,
);
let queue = Promise.resolve();

export const chooseFiles = () => pickFiles({ multiple: true }, upload);

export function acceptDrops() {
  const hint = (on) => document.body.classList.toggle("dropping", on);
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) event.preventDefault();
    hint(hasFiles(event));
  });
  addEventListener("dragleave", (event) => event.relatedTarget || hint(false));
  addEventListener("drop", async (event) => {
    hint(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    upload((await Promise.all([...event.dataTransfer.items].map(filesOfItem))).flat());
  });
}

function filesOfItem(item) {
  const entry = item.webkitGetAsEntry();
  return entry ? filesUnder(entry) : (item.getAsFile() ?? []);
}

async function filesUnder(entry) {
  if (entry.isFile) return [await new Promise((...settle) => entry.file(...settle))];
  const [reader, found] = [entry.createReader(), []];
  for (;;) {
    const some = await new Promise((...settle) => reader.readEntries(...settle));
    if (!some.length) return found;
    for (const each of some) if (each.name[0] !== ".") found.push(...(await filesUnder(each)));
  }
}

function closeTray() {
  rows.querySelectorAll("li:not(:has(progress))").forEach((row) => row.remove());
  tray.remove();
}

/** The graph's files go first, so that their words help to read the others. */
function parcels(files) {
  const alone = new Set([...files.filter((file) => IS_KNOWLEDGE.test(file.name)), ...files]);
  const stem = (file) => file.name.replace(/(\.pdf)?\.\w+$/i, "");
  const pdfs = files.filter((file) => /\.pdf$/i.test(file.name));
  const pairs = files
    .filter((file) => LIES_ON_A_PDF.test(file.name))
    .map((ink) => [ink, ...pdfs.filter((pdf) => pdfs.length === 1 || stem(pdf) === stem(ink))]);
  pairs.flat().forEach((file) => alone.delete(file));
  return [...[...alone].map((file) => [file]), ...pairs];
}

function upload(files) {
  if (files.length) document.body.append(tray);
  const library = get("documents");
  for (const parcel of parcels(files)) {
    const { name } = parcel[0];
    const [state, bar] = [h("small", "Waiting"), h("progress", { value: 0, "aria-label": name })];
    const row = rows.appendChild(h("li", h("b", name), state, bar));
    queue = queue.then(async () => {
      row.scrollIntoView({ block: "nearest" });
      const received = await library
        .then(({ largest_upload: limit }) => post(parcel, limit, state, bar))
        .catch((error) => [{ name, state: "failed", problems: [error.message] }]);
      row.replaceWith(...received.map(outcome));
      Promise.resolve().then(refreshView);
    });
  }
}

// Of the browser's two ways to send, only the old one reports progress.
function post(parcel, limit, state, bar) {
  if (parcel.reduce((size, file) => size + file.size, 0) > limit) {
    throw new Error(`larger than ${limit / MEGABYTE} MB. Use \`semink sync\` or \`semink import\``);
  }
  const [form, call] = [new FormData(), new XMLHttpRequest()];
  parcel.forEach((file) => form.append("files", file));
  fill(state, "Sending…");
  call.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / total);
  call.upload.onload = () => {
    fill(state, "Reading…");
    bar.removeAttribute("value");
  };
  return new Promise((resolve, reject) => {
    call.onerror = () => reject(new Error(NO_ANSWER));
    call.onload = () =>
      call.status === 200 ? resolve(JSON.parse(call.response)) : reject(new Error(call.response));
    call.open("POST", "/api/uploads");
    call.send(form);
  });
}

function outcome({ name, state, document: iri, count, problems }) {
  const known = ["unchanged", "copy"].includes(state) ? "Already here, with " : "";
  const result = iri
    ? known + counted(count, "note")
    : `Imported ${counted(count ?? 0, "statement")}`;
  const [shown, rest] = [problems.slice(0, 3), problems.length - 3];
  return h(
    `li.${state}`,
    h("b", iri ? h("a", { href: documentUrl(iri), onclick: closeTray }, name) : name),
    state !== "failed" && h("small", result),
    shown.map((problem) => h("small.problem", sentence(problem))),
    rest > 0 && h("small.problem", `And ${counted(rest, "more problem")}.`),
  );
}
