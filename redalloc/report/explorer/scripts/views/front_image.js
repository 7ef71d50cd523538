// The main plot as a file.
import { byId } from "../../../shell/dom.js";
import { label } from "../../../shell/plots.js";
import { designs } from "../model/data.js";
import { columnsOf, state } from "../model/state.js";
import { download } from "./controls.js";
import { markedRows } from "./front_traces.js";
import { COLOURS, axisOf, points } from "./plotting.js";

/** Save the plot as it stands, titled so that it can be understood on a slide. */
export async function downloadImage(format) {
  const holder = byId("front-plot");
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, columnsOf(each)));
  const marked = markedRows(x, y);
  const subtitle = state.ranking.reranked && {
    text: "Re-ranked in the explorer, among the designs evaluated",
    font: { color: COLOURS.muted },
  };
  const title = {
    text: label(document.querySelector("h1").textContent),
    x: 0.01,
    y: 0.96,
    subtitle,
  };
  const layout = { ...holder.layout, title, margin: { l: 20, r: 30, t: 110, b: 20 } };
  const size = { width: 1100, height: 680, scale: format === "png" ? 2 : 1 };
  const ring = { symbol: "circle-open", size: 22, color: COLOURS.ink, line: { width: 1.5 } };
  const names = {
    mode: "markers+text",
    text: marked.map((row) => label(designs.id[row])),
    // That is the side of the front where there are no designs.
    textposition: y.suffix === "%" ? "top left" : "bottom left",
  };
  const rings = points("Marked", marked, x, y, ring, { ...names, showlegend: false });
  download(
    `front.${format}`,
    await Plotly.toImage({ data: [...holder.data, rings], layout }, { format, ...size }),
  );
}
