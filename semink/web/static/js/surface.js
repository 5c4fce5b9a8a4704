// A sheet to draw on with a pen, a finger or a mouse, with an eraser and undo.

import { fill, set, svg } from "./dom.js";
import { drawn, pathOf, viewBox } from "./ink.js";
import { iconButton } from "./parts.js";

const ERASER_PIXELS = 9;
const ERASER_BUTTONS = 32; // the far end of a stylus

let hasStylus = false; // from then on a touch is a palm, or a finger that scrolls

function distance([x, y], [ax, ay], [bx, by]) {
  const [dx, dy] = [bx - ax, by - ay];
  const along = Math.min(
    1,
    Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0),
  );
  return Math.hypot(x - ax - along * dx, y - ay - along * dy);
}

/**
 * Its items are strokes, or anything else with `points` that `draw` can show.
 * Its tool is "eraser", "hand", or a function from the points so far to an item.
 */
export class Surface {
  items = [];
  under = svg("g");
  over = svg("g.over");
  #ink = svg("g");
  #past = [];
  #future = [];
  #shapes = new WeakMap();
  #gesture = null;
  #tool;

  constructor({ label, onchange, draw = drawn }) {
    Object.assign(this, { onchange, draw });
    this.undoButton = iconButton("undo", "Undo", () => this.#travel(this.#past, this.#future));
    this.redoButton = iconButton("redo", "Redo", () => this.#travel(this.#future, this.#past));
    this.element = svg("svg.surface", { role: "img", "aria-label": label });
    set(fill(this.element, this.under, this.#ink, this.over), {
      onpointerdown: (event) => this.#begin(event),
      onpointermove: (event) => this.#move(event),
      onpointerup: (event) => this.#end(event),
      onpointercancel: (event) => this.#end(event),
    });
  }

  get keys() {
    return [
      ["Ctrl+z", "Undo", () => this.undoButton.click()],
      ["Ctrl+Shift+z Ctrl+y", "Redo", () => this.redoButton.click()],
    ];
  }

  set tool(tool) {
    this.#tool = tool;
    this.element.dataset.tool = typeof tool === "string" ? tool : "pen";
  }

  set extent(box) {
    set(this.element, { viewBox: viewBox(box) });
  }

  /** Starts afresh, with nothing to undo. */
  reset(items) {
    [this.items, this.#past, this.#future] = [items, [], []];
    this.#show();
  }

  /** One step that can be undone. */
  change(items, before = this.items) {
    this.#past.push(before);
    [this.items, this.#future] = [items, []];
    this.#show();
    this.onchange();
  }

  #travel(from, to) {
    to.push(this.items);
    this.items = from.pop();
    this.#show();
    this.onchange();
  }

  #show() {
    for (const item of this.items) {
      if (!this.#shapes.has(item)) this.#shapes.set(item, this.draw(item));
    }
    fill(
      this.#ink,
      this.items.map((item) => this.#shapes.get(item)),
    );
    this.undoButton.disabled = !this.#past.length;
    this.redoButton.disabled = !this.#future.length;
  }

  #begin(event) {
    const isStylus = event.pointerType === "pen";
    hasStylus ||= isStylus;
    const outranks = isStylus && this.#gesture?.tool === "hand";
    if ((this.#gesture && !outranks) || event.button === 2) return;
    event.preventDefault();
    document.activeElement.blur();
    let tool = event.buttons & ERASER_BUTTONS ? "eraser" : this.#tool;
    if (event.button === 1 || (hasStylus && event.pointerType === "touch")) tool = "hand";
    this.element.setPointerCapture(event.pointerId);
    this.#gesture = { id: event.pointerId, tool, points: [], before: this.items, last: event };
    this.#move(event);
  }

  #move(event) {
    const gesture = this.#gesture;
    if (gesture?.id !== event.pointerId) return;
    if (gesture.tool === "hand") {
      const { clientX, clientY } = gesture.last;
      this.element.closest(".desk")?.scrollBy(clientX - event.clientX, clientY - event.clientY);
      gesture.last = event;
      return;
    }
    // A stylus reports far more often than the screen is drawn.
    const coalesced = event.getCoalescedEvents?.() ?? [];
    const toSheet = this.element.getScreenCTM().inverse();
    for (const { clientX, clientY } of coalesced.length ? coalesced : [event]) {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toSheet);
      gesture.points.push([+x.toFixed(2), +y.toFixed(2)]);
    }
    if (gesture.tool === "eraser") this.#erase(gesture, ERASER_PIXELS * toSheet.a);
    else this.#preview(gesture);
  }

  #preview(gesture) {
    gesture.item = gesture.tool(gesture.points);
    if (gesture.shape?.matches("path")) {
      set(gesture.shape, { d: pathOf(gesture.item.points) });
    } else if (gesture.item) {
      gesture.shape?.remove();
      gesture.shape = this.#ink.appendChild(this.draw(gesture.item));
    }
  }

  #erase(gesture, reach) {
    const near = (points, line) =>
      points.some((p) => line.some((q, at) => distance(p, q, line[at + 1] ?? q) < reach));
    const path = gesture.points;
    const kept = this.items.filter(({ points }) => !near(path, points) && !near(points, path));
    gesture.points = path.slice(-1);
    if (kept.length === this.items.length) return;
    this.items = kept;
    this.#show();
  }

  #end(event) {
    if (this.#gesture?.id !== event.pointerId) return;
    const { item, before, shape } = this.#gesture;
    this.#gesture = null;
    shape?.remove();
    if (item) this.change([...this.items, item]);
    else if (before !== this.items) this.change(this.items, before);
  }
}
