// A slider for each price that can be changed without a new simulation.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatValue } from "../../../shell/numbers.js";
import { data } from "../model/data.js";
import { STUDY_PRICES } from "../model/pricing.js";
import { state, update, watch } from "../model/state.js";
import { fold, numberBox } from "./controls.js";

const SLIDER_STEPS = 100;

const { terms, prices } = data.charges;
const groups = terms.map(({ title }, term) => ({
  title,
  sliders: prices.flatMap(({ slider }, place) =>
    slider?.term === term ? priceSlider(place, slider) : [],
  ),
}));

// A term with one price stands in the open, and one with several is folded away.
fill(
  byId("rates"),
  groups.map(({ sliders }) => sliders.length === 1 && sliders),
  groups.map(({ title, sliders }) => sliders.length > 1 && fold(`${title} prices`, sliders)),
);
byId("reset-prices").addEventListener("click", () => update({ prices: STUDY_PRICES }));
watch(["priced"], () => (byId("reset-prices").hidden = !state.priced.changed));

function priceSlider(place, { title, most }) {
  const original = STUDY_PRICES[place];
  const read = () => state.prices[place];
  const write = (value) => update({ prices: state.prices.with(place, value ?? original) });
  const range = make("input", {
    type: "range",
    "aria-label": `${title}, slider`,
    min: 0,
    max: most,
    step: Number(`1e${Math.floor(Math.log10(most / SLIDER_STEPS))}`),
    input: () => write(range.valueAsNumber),
  });
  const was = make("small", `was ${formatValue(original)}`);
  watch(["prices"], () => {
    range.value = read();
    was.hidden = read() === original;
  });
  const box = numberBox(title, "prices", read, write, { placeholder: original });
  return make("div.price", make("span", title, " ", was), range, box);
}
