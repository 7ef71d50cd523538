// Where each alternative wins or by how much it loses, and what the front has over each baseline.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted, formatCount, formatEstimate, formatValue } from "../../../shell/numbers.js";
import {
  allRows,
  availability,
  baselines,
  data,
  designs,
  isRough,
  isShare,
  objectives,
  searchedCases,
} from "../model/data.js";
import { alternative } from "../model/decisions.js";
import { leastBy } from "../model/pareto.js";
import { bought, lossOf, spent, standingOfBaseline, winsOf } from "../model/standings.js";
import { columnsOf, state, update, watch } from "../model/state.js";
import { noun } from "../model/steps.js";
import { figureText, standing } from "../model/words.js";
import { badges, button, designLink, keepingFocus, swatch } from "./controls.js";

const MOST_RUNS = 3;

const holder = byId("standings");

holder.hidden = !alternative && !baselines.length;
if (!holder.hidden) watch(["ranking"], () => keepingFocus(holder, drawStandings));

function drawStandings() {
  fill(
    holder,
    alternative &&
      table(
        "alternatives",
        ["Alternative", "Evaluated", "On its own front", "Against the others"],
        searchedCases.map(alternativeLine),
      ),
    baselines.length > 0 &&
      table(
        "baselines",
        ["Baseline", "Its figures", `At equal ${noun(bought)}`, `At equal ${noun(spent)}`],
        baselines.map(baselineLine),
      ),
  );
}

function table(id, titles, lines) {
  const head = titles.map((title) => make("th", { scope: "col" }, title));
  const body = lines.map(([name, ...cells]) =>
    make(
      "tr",
      make("th", { scope: "row" }, name),
      cells.map((cell, index) => make("td", { "data-title": titles[index + 1] }, cell)),
    ),
  );
  return make(
    "div.scroll",
    make("table", { id }, make("thead", make("tr", head)), make("tbody", body)),
  );
}

function alternativeLine({ name }, place) {
  const evaluated = allRows.filter((row) => designs.case[row] === place);
  const own = state.ranking.ownFronts[place];
  return [
    [swatch(place), name],
    formatCount(evaluated.length),
    formatCount(own.length),
    own.length ? verdict(place) : absence(evaluated),
  ];
}

function absence(evaluated) {
  if (!evaluated.length) return "None of its designs was evaluated.";
  if (!evaluated.some((row) => state.ranking.allowed[row])) return "Filtered out.";
  return "None of its designs meets the limits.";
}

function verdict(place) {
  const runs = winsOf(place);
  if (runs.length > MOST_RUNS) {
    const rows = runs.flat();
    const text = ` with ${counted(rows.length, "design")}, in ${runs.length} stretches between `;
    return [
      make("b", "Wins"),
      text,
      designLink(rows[0]),
      " and ",
      designLink(rows.at(-1)),
      spans(rows),
    ];
  }
  if (runs.length)
    return runs.map((run) => make("p", make("b", "Wins "), stretch(run), spans(run)));
  const loss = lossOf(place);
  if (!loss) return "It has no design on the front.";
  const { other, winner, measure, held } = loss;
  const matched = held.length > 0 && `, and is no better in ${held.map(noun).join(" or ")}`;
  return [
    make("b", "Loses. "),
    ["Its nearest design, ", designLink(other), ", trails ", designLink(winner)],
    ` in ${noun(measure)} by ${amountText(loss)}${matched || ""}. `,
    doubts(loss),
    compareButton(loss),
  ];
}

function stretch(run) {
  if (run.length === 1) return ["with ", designLink(run[0])];
  const ends = ["from ", designLink(run[0]), " to ", designLink(run.at(-1))];
  return [ends, ` (${counted(run.length, "design")})`];
}

/** Say what some designs cost and give, from the least to the most. */
function spans(rows) {
  const span = (dimension) => {
    const { mean, high } = columnsOf(dimension);
    // A bound may lie on the wrong side of the figures that are known.
    const known = rows.filter((row) => mean[row] || !high[row]);
    const ends = [1, -1].map((sign) =>
      leastBy(known.length ? known : rows, (row) => sign * mean[row]),
    );
    const beyond = known.length && known.length < rows.length ? " or better" : "";
    if (dimension.shortfall) ends.reverse();
    const texts = new Set(ends.map((row) => figureText(dimension, row, "mean")));
    return `${noun(dimension)} ${[...texts].join(" to ")}${beyond}`;
  };
  return `: ${span(spent)}, ${span(bought)}.`;
}

function baselineLine(row) {
  const { saves, gains, beats } = standingOfBaseline(row);
  const figure = (each) => make("p", `${each.title} ${figureText(each, row)}`);
  return [
    [designLink(row), badges(standing(row).slice(1))],
    [
      figure(spent),
      figure(bought),
      beats.length > 0 && make("p", `It beats ${counted(beats.length, "design")} on the front.`),
    ],
    saves ? advantage(saves, "saves", "adds") : "No front design is as good.",
    gains
      ? advantage(gains, "gains", "loses")
      : `No front design is as cheap${objectives.length > 2 ? " and as good in the rest" : ""}.`,
  ];
}

function advantage(found, better, worse) {
  const { winner, measure, amount } = found;
  const verb = amount.mean > 0 ? better : worse;
  const text = amount.mean
    ? [make("b", ` ${verb} ${amountText(found)}`), gainWords(found), ". "]
    : ` has the same ${noun(measure)}. `;
  return [designLink(winner), text, doubts(found), compareButton(found)];
}

function gainWords({ measure, amount, share, bounds }) {
  if (measure === spent) return "";
  if (!isShare(measure) || !share || bounds.includes(measure)) return ` in ${noun(measure)}`;
  const lack = measure === availability ? "downtime" : noun(measure.shortfall ?? measure);
  const percent = formatValue(100 * Math.abs(share), 0, Math.abs(share) > 0.99 ? 4 : 2);
  return `: ${percent}% ${amount.mean > 0 ? "less" : "more"} ${lack}`;
}

/** Write the size of an advantage: a share's in hours or points, and any other with its percentage. */
function amountText({ measure, amount, share }) {
  if (measure === availability) return `${size(amount, data.hoursInYear)} h a year`;
  if (isShare(measure)) return `${size(amount, 100)} percentage points`;
  const percent = share ? `, or ${formatValue(100 * Math.abs(share), 0, 2)}%` : "";
  return size(amount, 1) + percent;
}

function size({ mean, se, low, high }, factor) {
  if (low === high) return formatValue(Math.abs(mean) * factor, 0, 4);
  const signed = mean < 0 ? -factor : factor;
  const ends = [low * signed, high * signed].sort((a, b) => a - b);
  return formatEstimate({ mean: mean * signed, se: se * factor, low: ends[0], high: ends[1] });
}

function doubts({ winner, other, isWithinError, marginal, bounds }) {
  const names = (dimensions) => dimensions.map(noun).join(" and ");
  const rough = [winner, other].filter(isRough).map((row) => designs.id[row]);
  return [
    isWithinError && "That is within the error. ",
    marginal.length > 0 && `The two cannot be told apart in ${names(marginal)}. `,
    bounds.length > 0 && `One of the two has only a bound for ${names(bounds)}. `,
    rough.length > 0 && `There is only a search-stage estimate for ${rough.join(" and ")}. `,
  ].map((text) => text && make("span.doubt", text));
}

function compareButton({ winner, other, measure }) {
  const compare = () => {
    update({ pins: [...new Set([...state.pins, other])], selected: winner, tab: "compare" });
    byId("compare-panel").scrollIntoView({ block: "nearest" });
  };
  return button("Compare", compare, {
    class: "small",
    "aria-label": `Compare ${designs.id[other]} with ${designs.id[winner]}`,
    "data-key": `compare-${other}-${Number(measure === spent)}`,
  });
}
