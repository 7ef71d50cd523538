// Sliders for the price of downtime, of a crew and of each component.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatValue } from "../../../shell/numbers.js";
import { acquisition, crews, data, extent } from "../model/data.js";
import { STUDY_PRICES } from "../model/pricing.js";
import { state, update, watch } from "../model/state.js";
import { numberBox } from "./controls.js";

const per = `per ${data.plant.timeUnit}`;
const dearest = extent(STUDY_PRICES.components)[1] || 100;

fill(
  byId("rates"),
  rate(`Downtime, ${per}`, "downtime", data.pricing.lost_time, 10),
  crews.most > 0 && rate(`A crew, ${per}`, "crew", data.pricing.crew_time, 4),
);
fill(
  byId("component-prices"),
  data.components.map(({ name, price }, index) => {
    const read = (prices) => prices.components[index];
    const changed = (value) => ({ components: state.prices.components.with(index, value) });
    return slider(name, `Price of ${name}`, 3 * (price || dearest), read, changed);
  }),
);
byId("reset-prices").addEventListener("click", () => update({ prices: STUDY_PRICES }));
watch(["priced"], () => (byId("reset-prices").hidden = !state.priced.changed));

/** With no price in the study, the slider reaches one that would rival the cost of the equipment. */
function rate(name, key, amounts, reach) {
  const rival = (median(acquisition.columns.mean) || dearest) / (median(amounts) || 1);
  const most = reach * STUDY_PRICES[key] || Number((2 * rival).toPrecision(1));
  return slider(
    name,
    name,
    most,
    (prices) => prices[key],
    (value) => ({ [key]: value }),
  );
}

function slider(text, name, most, read, changed) {
  const original = read(STUDY_PRICES);
  const write = (value) => update({ prices: { ...state.prices, ...changed(value ?? original) } });
  const step = Number(`1e${Math.floor(Math.log10(most / 100))}`);
  const range = make("input", {
    type: "range",
    "aria-label": `${name}, slider`,
    min: 0,
    max: most,
    step,
    input: () => write(range.valueAsNumber),
  });
  const was = make("small", `was ${formatValue(original)}`);
  watch(["prices"], () => {
    range.value = read(state.prices);
    was.hidden = read(state.prices) === original;
  });
  const box = numberBox(name, "prices", () => read(state.prices), write, { placeholder: original });
  return make("div.price", make("span", text, " ", was), range, box);
}

function median(values) {
  return values.toSorted()[values.length >> 1];
}
