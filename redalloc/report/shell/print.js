// Lay a page out for paper, and back again.
//
// A browser gives a script no turn once it has narrowed a page to the paper. So the class
// `printing` narrows it first, and plots and tables are fitted to that.

const FITTED = ".scroll > table, .rbd";
// In pixels: what an A4 page has room for under a heading.
const TALLEST_WHOLE = 880;
// A table that is no taller than this is kept on one page.
const TALLEST_UNBROKEN = 320;
// A plot is not shrunk below this. Its rows close up instead.
const SMALLEST_SCALE = 0.55;

const root = document.documentElement;
const listeners = [];
let undo = [];

/** Call `listener(true)` once the page is laid out for paper, and `listener(false)` after. */
export function onPrint(listener) {
  listeners.push(listener);
}

addEventListener("beforeprint", () => {
  if (root.classList.contains("printing")) return;
  root.classList.add("printing");
  root.style.setProperty("--running-title", cssString(runningTitle()));
  for (const fold of document.querySelectorAll("details:not([open], .screen-only)")) {
    fold.open = true;
    undo.push(() => fold.removeAttribute("open"));
  }
  for (const listener of listeners) listener(true);
  for (const plot of document.querySelectorAll(".js-plotly-plot")) fitPlot(plot);
  for (const element of document.querySelectorAll(FITTED)) fit(element);
});

addEventListener("afterprint", () => {
  if (!root.classList.contains("printing")) return;
  root.classList.remove("printing");
  for (const step of undo) step();
  undo = [];
  for (const listener of listeners) listener(false);
});

/** Plotly's own resizing comes a moment later, which is too late for the paper. */
function fitPlot(plot) {
  const { clientWidth, clientHeight } = plot;
  const scale = Math.max(SMALLEST_SCALE, Math.min(1, TALLEST_WHOLE / clientHeight));
  const { width = null, height = null } = plot.layout;
  if (!clientWidth || (scale === 1 && width === clientWidth)) return;
  const room = Math.min(clientHeight, TALLEST_WHOLE);
  const style = plot.style.cssText;
  const drawing = plot.querySelector(".plot-container");
  Plotly.relayout(plot, { width: clientWidth / scale, height: room / scale });
  Object.assign(plot.style, { height: `${room}px`, overflow: "hidden" });
  Object.assign(drawing.style, { scale, transformOrigin: "0 0" });
  undo.push(() => {
    plot.style.cssText = style;
    drawing.style.removeProperty("scale");
    Plotly.relayout(plot, { width, height });
  });
}

/** Shrink what is wider than the paper, and a diagram that is taller. */
function fit(element) {
  const holder = element.parentElement;
  const isTable = element.matches("table");
  const room = isTable ? holder.clientWidth : element.clientWidth;
  if (!room) return;
  let zoom = Math.min(1, room / element.scrollWidth);
  // A smaller diagram also has more blocks in each line, so its height goes as the square.
  if (!isTable) zoom = Math.min(zoom, Math.sqrt(TALLEST_WHOLE / element.scrollHeight));
  if (zoom < 1) element.style.zoom = zoom;
  holder.classList.toggle("unbroken", isTable && holder.offsetHeight <= TALLEST_UNBROKEN);
  undo.push(() => element.style.removeProperty("zoom"));
}

function runningTitle() {
  const revision = document.querySelector("[data-fact=Revision]")?.textContent;
  return [document.querySelector("h1").textContent.slice(0, 90), revision]
    .filter(Boolean)
    .join(" · ");
}

function cssString(text) {
  return `"${[...text].map((letter) => `\\${letter.codePointAt(0).toString(16)} `).join("")}"`;
}
