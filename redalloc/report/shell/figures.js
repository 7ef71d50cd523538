// Draw the figures that were made in Python.
import { PLOT_CONFIG } from "./plots.js";

for (const holder of document.querySelectorAll(".figure")) {
  const { data, layout } = JSON.parse(holder.firstElementChild.textContent);
  holder.replaceChildren();
  Plotly.newPlot(holder, data, layout, PLOT_CONFIG);
}
