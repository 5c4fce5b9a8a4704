// Enlarging what lies on a desk.

import { h } from "./dom.js";
import { iconButton } from "./parts.js";

const STEPS = [0.7, 1, 1.4, 2, 3];
const PICTURE_WIDTHS = [900, 1300, 1800, 2600, 3600]; // few, so that the browser's cache serves

export class Zoom {
  #step = STEPS.indexOf(1);
  #out = iconButton("less", "Zoom out", () => this.#change(-1));
  #in = iconButton("add", "Zoom in", () => this.#change(1));
  controls = h(".row.tight", this.#out, this.#in);
  keys = [
    ["+ =", "Zoom in", () => this.#in.click()],
    ["-", "Zoom out", () => this.#out.click()],
  ];

  constructor(desk, content, onchange) {
    Object.assign(this, { desk, content, onchange });
  }

  /** How wide a picture must be to look sharp. */
  get pixels() {
    const needed = this.content.clientWidth * devicePixelRatio;
    return PICTURE_WIDTHS.find((width) => width >= needed) ?? PICTURE_WIDTHS.at(-1);
  }

  #change(by) {
    const { desk } = this;
    const across = (desk.scrollLeft + desk.clientWidth / 2) / desk.scrollWidth;
    const down = desk.scrollTop / desk.scrollHeight;
    this.#step += by;
    this.content.style.setProperty("--zoom", STEPS[this.#step]);
    desk.scrollTo(across * desk.scrollWidth - desk.clientWidth / 2, down * desk.scrollHeight);
    this.#out.disabled = this.#step === 0;
    this.#in.disabled = this.#step === STEPS.length - 1;
    this.onchange();
  }
}
