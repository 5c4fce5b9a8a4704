// The reader's column of pages.

import { pictureUrl } from "../api.js";
import { fill, h, set, svg } from "../dom.js";
import { grown, rectangle, sizeOf, viewBox } from "../ink.js";
import { Zoom } from "../zoom.js";

export class Pages {
  #column = h(".pages");
  #number = h("input.number", { type: "number", min: 1, value: 1, "aria-label": "Page" });
  #total = h("span");
  #sheets = new Map();
  #spots = new Map();
  #shown = null;
  desk = h(".desk", this.#column);
  #zoom = new Zoom(this.desk, this.#column, () => this.#sharpen());
  controls = h(".row", h("label.row.muted", this.#number, this.#total), this.#zoom.controls);
  keys = [
    ["n", "Next page", () => this.turnTo(this.current + 1)],
    ["p", "Previous page", () => this.turnTo(this.current - 1)],
    ...this.#zoom.keys,
  ];

  constructor(signal, onchoose) {
    this.onchoose = onchoose;
    set(this.#number, { onchange: () => this.turnTo(this.current) });
    set(this.desk, { onscroll: () => this.#follow() });
    addEventListener("resize", () => this.#sharpen(), { signal });
  }

  get current() {
    return Number(this.#number.value);
  }

  show(shown) {
    if (shown.version !== this.#shown?.version) {
      this.#sheets = new Map(shown.pages.map((page) => [page.number, sheet(page)]));
      fill(this.#column, [...this.#sheets.values()]);
    }
    this.#shown = shown;
    fill(this.#total, `of ${shown.pages.length}`);
    this.#sharpen();
    this.#column.querySelectorAll("svg").forEach((layer) => fill(layer));
    // Small notes lie on top, where they can be hit.
    const area = ({ box }) => sizeOf(box)[0] * sizeOf(box)[1];
    for (const note of [...shown.notes].sort((a, b) => area(b) - area(a))) {
      this.#spots.set(
        note.iri,
        spot(note, () => this.onchoose(note)),
      );
      this.#sheets.get(note.page)?.querySelector("svg")?.append(this.#spots.get(note.iri));
    }
  }

  choose(note, scroll) {
    this.#column.querySelector(".chosen")?.classList.remove("chosen");
    const chosen = this.#spots.get(note?.iri);
    chosen?.classList.add("chosen");
    if (!note || !scroll) return;
    if (!chosen.isConnected) return this.turnTo(note.page);
    const [inner, outer] = [chosen.getBoundingClientRect(), this.desk.getBoundingClientRect()];
    const block = inner.top > outer.top && inner.bottom < outer.bottom ? "nearest" : "center";
    chosen.scrollIntoView({ block, inline: "nearest" });
  }

  turnTo(number) {
    this.#number.value = Math.min(Math.max(Math.round(number), 1), this.#sheets.size);
    this.#sheets.get(this.current)?.scrollIntoView();
  }

  #follow() {
    const { top, height } = this.desk.getBoundingClientRect();
    for (const [number, each] of this.#sheets) {
      if (each.getBoundingClientRect().bottom < top + height / 3) continue;
      this.#number.value = number;
      break;
    }
  }

  #sharpen() {
    const { iri, version } = this.#shown;
    for (const [number, each] of this.#sheets) {
      const src = pictureUrl(iri, number, { width: this.#zoom.pixels, version });
      const picture = each.querySelector("img");
      if (picture && picture.getAttribute("src") !== src) set(picture, { src });
    }
  }
}

function sheet({ number, extent, text }) {
  if (!extent) return h(".sheet.prose", text);
  return h(
    ".sheet",
    { style: { aspectRatio: sizeOf(extent).join(" / ") } },
    h("img", { loading: "lazy", alt: `Page ${number}` }),
    svg("svg", { viewBox: viewBox(extent), "aria-hidden": true }),
  );
}

function spot({ box, passage, handwritten }, onclick) {
  return svg(
    "g.spot",
    { onclick },
    passage.map((line) => rectangle("rect.passage", grown(line, 1), { rx: 1.5 })),
    (handwritten || !passage.length) && rectangle("rect.frame", grown(box, 4), { rx: 4 }),
  );
}
