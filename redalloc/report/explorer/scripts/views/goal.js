// A budget or a target, and the best design for it.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatPercent, formatValue } from "../../../shell/numbers.js";
import { shortfallOf } from "../model/choosing.js";
import { cost, designs, quantities } from "../model/data.js";
import { state, update, watch } from "../model/state.js";
import { figureText } from "../model/words.js";
import { button, numberBox, picker } from "./controls.js";

fill(
  byId("goal-fields"),
  entry("Budget", "spent", [cost, ...quantities.filter(isSum)], "budget", "at most", ""),
  entry(
    "Target",
    "bought",
    quantities.filter((each) => each.shortfall),
    "target",
    "at least",
    "%",
  ),
);
watch(["answer"], () => {
  const { answer } = state;
  const holder = fill(
    byId("answer"),
    answer ? answerText(answer) : "Set either or both to see the best design.",
  );
  holder.className = !answer ? "hint" : answer.row === null ? "notice warning" : "notice";
});

/** Capital cost and attributes such as weight are sums over the units, and have no error. */
function isSum({ columns }) {
  return columns.low === columns.mean;
}

function entry(name, kind, options, amount, placeholder, unit) {
  const access = (key) => [
    () => state.goal[key],
    (value) => update({ goal: { ...state.goal, [key]: value } }),
  ];
  return make(
    "div.goal",
    make("span", name),
    picker(
      `${name} applies to`,
      options.map((each) => [each, each.title]),
      "goal",
      ...access(kind),
    ),
    make(
      "span.with-unit",
      numberBox(name, "goal", ...access(amount), { most: unit ? 100 : undefined, placeholder }),
      unit,
    ),
  );
}

function answerText({ row, nearest }) {
  const { spent, budget, bought, target } = state.goal;
  const goal = target === null ? "" : formatPercent(target / 100, 0, shortfallOf(target), 12);
  const within = `within ${formatValue(budget, 0, 12)}`;
  const link = (which) =>
    button(designs.id[which], () => update({ selected: which }), { class: "link" });
  const figures = (which) =>
    `${figureText(bought, which, "mean")} for ${figureText(spent, which, "mean")}.`;
  if (row !== null) {
    const subject = bought.columns.se[row] ? "whose whole 95% interval" : "that";
    const why = goal ? `the cheapest ${subject} reaches ${goal}` : `the best ${within}`;
    return [link(row), ` is ${why}: ${figures(row)}`];
  }
  if (nearest === null) return "No design meets the limits and the filters.";
  const failure = !goal
    ? `No design is ${within}`
    : `No design ${budget === null ? "" : `${within} `}surely reaches ${goal}`;
  return [`${failure}. The nearest is `, link(nearest), `: ${figures(nearest)}`];
}
