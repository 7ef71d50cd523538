// A slider for each price that can be changed without a new simulation.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatValue } from "../../../shell/numbers.js";
import { data } from "../model/data.js";
import { STUDY_PRICES } from "../model/pricing.js";
import { state, update, watch } from "../model/state.js";
import { fold, numberBox } from "./controls.js";

const SLIDER_STEPS = 100;
const DIGITS_KEPT = 14;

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
  groups.map(({ title, sliders }) => sliders.length > 1 && fold(foldTitle(title), sliders)),
);
fill(byId("fixed-prices"), fixedPricesText());
byId("reset-prices").addEventListener("click", () => update({ prices: STUDY_PRICES }));
watch(["priced"], () => (byId("reset-prices").hidden = !state.priced.changed));

function foldTitle(term) {
  return term.endsWith("s") ? term : `${term} prices`;
}

/** Say what the sliders cannot do. */
function fixedPricesText() {
  const joint = prices
    .filter(({ stands }) => stands.length > 1)
    .map(({ jobsOf }) => terms[jobsOf].title);
  const fixed = prices
    .filter(({ slider, value }) => !slider && value)
    .map(({ stands }) => stands[0].key.join("."));
  return [
    joint.length > 0 &&
      `${joint.join(", ")}: the result holds only sums, so these prices move together. `,
    "A job that has no price in the study stays free.",
    fixed.length > 0 && ` These are fixed: ${[...new Set(fixed)].join(", ")}.`,
  ];
}

/** The slider and its box show the price times `scale`, as for a year in a study of hours. */
function priceSlider(place, { title, most, scale = 1 }) {
  const scaled = (price) => Number((price * scale).toPrecision(DIGITS_KEPT));
  const original = scaled(STUDY_PRICES[place]);
  const read = () => scaled(state.prices[place]);
  const write = (value) => {
    const price = (value ?? original) === original ? STUDY_PRICES[place] : value / scale;
    update({ prices: state.prices.with(place, price) });
  };
  const range = make("input", {
    type: "range",
    "aria-label": `${title}, slider`,
    min: 0,
    max: scaled(most),
    step: Number(`1e${Math.floor(Math.log10(scaled(most) / SLIDER_STEPS))}`),
    input: () => write(range.valueAsNumber),
  });
  const was = make("small", `was ${formatValue(original)}`);
  watch(["prices"], () => {
    range.value = read();
    was.hidden = read() === original;
  });
  // A price that was typed for another unit of time may have endless digits.
  const short = original < 1e6 ? Number(original.toPrecision(6)) : original;
  const shown = () => (read() === original ? short : read());
  const box = numberBox(title, "prices", shown, write, { placeholder: short });
  return make("div.price", make("span", title, " ", was), range, box);
}
