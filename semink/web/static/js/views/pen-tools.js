// The pen's toolbar.

import { h } from "../dom.js";
import { choice } from "../parts.js";

const INKS = { Blue: "#1f3f9e", Red: "#c62f28", Black: "#1c1c1c" };
const PEN_WIDTH = 1.1; // points
const HIGHLIGHTER = { width: 10, color: "#ffd400", highlighter: true };

export function penTools(surface) {
  const pen = (points) => ({ points, width: PEN_WIDTH, color: inks.chosen, highlighter: false });
  const highlighter = (points) => ({ points, ...HIGHLIGHTER });
  const options = [
    { value: pen, label: "Pen", symbol: "pen", key: "p" },
    { value: highlighter, label: "Highlighter", symbol: "highlighter", key: "h" },
    { value: "eraser", label: "Eraser", symbol: "eraser", key: "e" },
    { value: "hand", label: "Move the page", symbol: "hand", key: "m" },
  ];
  const tools = choice("Tool", options, pen, (tool) => (surface.tool = tool));
  const swatches = Object.entries(INKS).map(([label, color]) => ({
    value: color,
    label,
    face: h("span.swatch", { style: { color } }),
  }));
  const inks = choice("Colour", swatches, INKS.Blue, () => tools.choose(pen));
  surface.tool = pen;
  return {
    controls: h(".row.tools", tools, inks, h(".row.tight", surface.undoButton, surface.redoButton)),
    keys: options.map(({ key, label, value }) => [key, label, () => tools.choose(value)]),
  };
}
