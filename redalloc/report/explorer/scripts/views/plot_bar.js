// The controls round the main plot, and the line that says what it shows.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { designsCsv, frontCsv } from "../model/csv.js";
import { availability, isRough, isShare, quantities } from "../model/data.js";
import { varying } from "../model/decisions.js";
import { state, update, watch } from "../model/state.js";
import { button, downloadText, field, picker, segmented } from "./controls.js";
import { downloadImage } from "./front_image.js";

const choices = [...quantities, ...varying].map((each) => [each, each.title]);
const scales = segmented("Scale", "scale", [
  ["percent", "Percent"],
  ["log", "Log scale"],
  ["downtime", "Downtime a year"],
]);
const unzoom = button("Reset zoom", () => update({ zoom: null }));

fill(
  byId("axes"),
  field("Across", picker("Across", choices, "x")),
  field("Up", picker("Up", choices, "y")),
  field("Colour", picker("Colour", [[null, "None"], ...choices], "colour")),
);
fill(
  byId("views"),
  scales,
  unzoom,
  segmented("Fit the plot to", "fit", [
    ["all", "All designs"],
    ["front", "Front"],
  ]),
);
fill(
  byId("downloads"),
  make("span.hint", "Download"),
  button("Front as CSV", () => downloadText("front.csv", frontCsv(), "text/csv")),
  button("All as CSV", () => downloadText("designs.csv", designsCsv(), "text/csv"), {
    title: "Every design that passes the filters",
  }),
  button("PNG", () => downloadImage("png"), { title: "The plot as a PNG image" }),
  button("SVG", () => downloadImage("svg"), { title: "The plot as an SVG image" }),
);

watch(["zoom"], () => (unzoom.hidden = !state.zoom));
watch(["x", "y", "colour"], () => {
  const shown = [state.x, state.y, state.colour];
  const [percent, log, downtime] = scales.children;
  percent.disabled = log.disabled = !shown.some((each) => each && isShare(each));
  downtime.disabled = !shown.includes(availability);
  if (downtime.disabled && state.scale === "downtime") update({ scale: "log" });
});
watch(["ranking"], () => {
  const { reranked, front } = state.ranking;
  const rough = front.filter(isRough).length;
  byId("reranked").hidden = !reranked;
  fill(
    byId("reranked"),
    make(
      "b",
      state.priced.changed ? "Re-ranked at your prices. " : "Re-ranked under your filters. ",
    ),
    "This ranks only the designs that were evaluated: a new search may find better ones.",
    state.priced.hasRoughErrors &&
      " With new prices for jobs, the errors of costs are approximate.",
    rough > 0 &&
      ` Hollow marks (${counted(rough, "design")}) have only a search-stage estimate, which may flatter them.`,
  );
});
