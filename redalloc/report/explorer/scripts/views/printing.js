// The explorer on paper, where the tabs follow each other.
import { byId } from "../../../shell/dom.js";
import { formatValue } from "../../../shell/numbers.js";
import { onPrint } from "../../../shell/print.js";
import { data } from "../model/data.js";
import { STUDY_PRICES } from "../model/pricing.js";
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
  byId("printed-prices").textContent = movedPricesText();
  update({ printed: isPrinting ? Object.keys(printed).filter((tab) => printed[tab]) : null });
  resizePlots();
});

/** The sliders are not printed, and the inputs list the study's own prices. */
function movedPricesText() {
  const moved = data.charges.prices.flatMap(({ slider }, place) => {
    const [was, now] = [STUDY_PRICES[place], state.prices[place]];
    return now === was ? [] : `${slider.title}: ${formatValue(now)}, not ${formatValue(was)}`;
  });
  return moved.length ? `Prices that differ from the inputs. ${moved.join("; ")}.` : "";
}
