// The explorer on paper, where the tabs follow each other.
import { byId } from "../../../shell/dom.js";
import { onPrint } from "../../../shell/print.js";
import { state, update } from "../model/state.js";
import { resizePlots } from "./plotting.js";

onPrint((isPrinting) => {
  const printed = {
    table: true,
    compare: state.pins.length > 0,
    map: state.ranking.front.length > 1,
    search: true,
    inputs: true,
  };
  byId("printed-goal").textContent = state.answer ? byId("answer").textContent : "";
  update({ printed: isPrinting ? Object.keys(printed).filter((tab) => printed[tab]) : null });
  resizePlots();
});
