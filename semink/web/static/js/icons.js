import { svg } from "./dom.js";

const PATHS = {
  add: "M10 4v12M4 10h12",
  back: "M12 4l-6 6 6 6",
  check: "M4 10.5l4 4 8-9",
  close: "M5 5l10 10M15 5L5 15",
  download: "M10 3v10M6 9.5l4 4 4-4M4 17h12",
  eraser: "M8 16l-4.5-4.5 8-8 6 6L11 16zM7 8l6 6M8 16h9",
  forward: "M8 4l6 6-6 6",
  hand: "M10 2.5v15M2.5 10h15M8 4.5l2-2 2 2M8 15.5l2 2 2-2M4.5 8l-2 2 2 2M15.5 8l2 2-2 2",
  highlighter: "M7 13L5.5 9.5l7-6.5L17 7.5l-6.5 7zM7 13l-2 2H3l2.5-3M3 18h14",
  keys: "M2.5 5.5h15v9h-15zM6 8.5h0M9 8.5h0M11.5 8.5h0M14 8.5h0M6.5 11.7h7",
  less: "M4 10h12",
  link: "M8.5 11.5l3-3M9 6l1.5-1.5a3.5 3.5 0 015 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 01-5-5L6 9",
  pen: "M3.5 16.5l1-4 9-9 3 3-9 9zM11.5 5.5l3 3",
  redo: "M13 4l3.5 3.5L13 11M16.5 7.5H8a4.2 4.2 0 000 8.4h3",
  search: "M9 14.5a5.5 5.5 0 100-11 5.5 5.5 0 000 11zM13 13l4 4",
  theme: "M16.5 11.8A7 7 0 018.2 3.5a7 7 0 108.3 8.3z",
  trash: "M4 6h12M8 6V3.5h4V6M5.5 6l.8 11h7.4l.8-11",
  undo: "M7 4L3.5 7.5 7 11M3.5 7.5H12a4.2 4.2 0 010 8.4H9",
};

export const icon = (name) =>
  svg("svg.icon", { viewBox: "0 0 20 20", "aria-hidden": true }, svg("path", { d: PATHS[name] }));
