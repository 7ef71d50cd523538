// A budget or a target, and the best design for it.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatPercent, formatValue } from "../../../shell/numbers.js";
import { shortfallOf } from "../model/choosing.js";
import { cost, isShare, isUndersized, quantities } from "../model/data.js";
import { state, update, watch } from "../model/state.js";
import { figureText } from "../model/words.js";
import { designLink, numberBox, picker } from "./controls.js";

const spentPicker = subjectPicker("Budget", "spent", [cost, ...quantities.filter(isSum)], setSpent);
const boughtPicker = subjectPicker("Target", "bought", quantities.filter(isShare), setBought);
const targetBox = amountBox("Target", "target");
const targetUnit = document.createTextNode("");

fill(
  byId("goal-fields"),
  entry("Budget", spentPicker, amountBox("Budget", "budget")),
  entry("Target", boughtPicker, targetBox, targetUnit),
);
// A target is written as its measure is: a shortfall as it stands, and any other share in percent.
watch(["goal"], () => {
  const { isShortfall } = state.goal.bought;
  targetBox.max = isShortfall ? 1 : 100;
  targetBox.placeholder = isShortfall ? "at most" : "at least";
  targetUnit.data = isShortfall ? "" : "%";
});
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

function setGoal(changes) {
  update({ goal: { ...state.goal, ...changes } });
}

function setSpent(spent) {
  setGoal({ spent });
}

/** A floor in percent makes no sense as a ceiling on a shortfall, nor the other way round. */
function setBought(bought) {
  const keepsSense = bought.isShortfall === state.goal.bought.isShortfall;
  setGoal({ bought, target: keepsSense ? state.goal.target : null });
}

function subjectPicker(name, key, options, write) {
  const titled = options.map((each) => [each, each.title]);
  return picker(`${name} applies to`, titled, "goal", () => state.goal[key], write);
}

function amountBox(name, key) {
  const write = (value) => setGoal({ [key]: value });
  return numberBox(name, "goal", () => state.goal[key], write, { placeholder: "at most" });
}

function entry(name, subject, ...amount) {
  return make("div.goal", make("span", name), subject, make("span.with-unit", amount));
}

/** Return what a design must do to meet the target, such as "reaches 99.9%". */
function targetText(bought, target) {
  if (bought.isShortfall) return `stays within ${formatValue(target, 0, 12)}`;
  return `reaches ${formatPercent(target / 100, 0, shortfallOf(bought, target), 12)}`;
}

function answerText({ row, nearest }) {
  const { spent, budget, bought, target } = state.goal;
  const goal = target === null ? "" : targetText(bought, target);
  const within = `within ${formatValue(budget, 0, 12)}`;
  const figures = (which) =>
    `${figureText(bought, which, "mean")} for ${figureText(spent, which, "mean")}.`;
  if (row !== null) {
    const subject = bought.columns.se[row] ? "whose whole 95% interval" : "that";
    const why = goal ? `the cheapest ${subject} ${goal}` : `the best ${within}`;
    return [
      designLink(row),
      ` is ${why}: ${figures(row)}`,
      isUndersized(row) && " It cannot meet the demand.",
    ];
  }
  if (nearest === null) return "No design meets the limits and the filters.";
  const failure = !goal
    ? `No design is ${within}`
    : `No design ${budget === null ? "" : `${within} `}surely ${goal}`;
  return [`${failure}. The nearest is `, designLink(nearest), `: ${figures(nearest)}`];
}
