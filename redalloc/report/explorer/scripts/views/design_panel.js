// Everything about the selected design.
import { blockDiagram } from "../../../shell/diagram.js";
import { byId, fill, make } from "../../../shell/dom.js";
import { formatCount, formatValue } from "../../../shell/numbers.js";
import {
  acquisition,
  caseOf,
  data,
  designs,
  featured,
  isBaseline,
  isRough,
  isUndersized,
  sum,
} from "../model/data.js";
import {
  activeDecisions,
  alternative,
  isSomething,
  optionOf,
  wordsOf,
} from "../model/decisions.js";
import { referenceOf } from "../model/differences.js";
import { brokenLimits, marginalLimits } from "../model/ranking.js";
import { state, togglePin, update, watch } from "../model/state.js";
import { studyFile } from "../model/study_file.js";
import { drawingsOf, sharedDrawingsOf } from "../model/units.js";
import { costParts, figuresOf, standing } from "../model/words.js";
import { changeList, referencePicker } from "./changes.js";
import { badges, button, designLink, downloadText, keepingFocus, swatch } from "./controls.js";

const MOST_CULPRITS = 4;
const FEW_BLOCKS = 4;

const MOST_CHANGES = 7;

const losses = new Map(data.losses);

const holder = byId("design");
const against = referencePicker("Describe the design against");
if (against) against.lastChild.dataset.key = "against";

watch(["selected", "ranking", "pins", "reference"], () => {
  const row = state.selected;
  const nothing = make("p.empty", "Click a design in the plot or the table to see it here.");
  keepingFocus(holder, () =>
    fill(holder, row === null ? nothing : [heading(row), body(row), actions(row)]),
  );
});

function heading(row) {
  const { front } = state.ranking;
  const place = front.indexOf(row);
  const step = (text, name, other) =>
    button(text, () => other !== undefined && update({ selected: other }), {
      "aria-label": name,
      "aria-disabled": other === undefined,
      "data-key": name,
      title: name,
    });
  return make(
    "header",
    make("h2", isBaseline(row) ? designs.id[row] : `Design ${designs.id[row]}`),
    badges(standing(row).slice(0, 1)),
    place >= 0 &&
      make(
        "div.segmented",
        step("‹", "Cheaper design", front[place - 1]),
        step("›", "Dearer design", front[place + 1]),
      ),
  );
}

function body(row) {
  const figures = figuresOf([...new Set([...featured, acquisition])]);
  const drawings = drawingsOf(row);
  const sharedWords = plantWideWords(row).join(", ");
  const diagram = blockDiagram(caseOf(row).plant, drawings, sharedDrawingsOf(row));
  const layout = part("Block diagram", sharedWords, diagram);
  const causes = [costSplit(row), lostProduction(row), culprits(row)];
  return make(
    "div.design-body",
    { tabindex: 0, "data-key": "body" },
    alternative && !isBaseline(row) && make("p.case", swatch(designs.case[row]), caseOf(row).name),
    make(
      "dl.facts",
      figures.map(({ title, text }) =>
        make("div", make("dt", title), make("dd", figure(text(row)))),
      ),
    ),
    cautions(row).map((text) => make("p.notice.warning", text)),
    changes(row),
    // A long diagram goes last, where it pushes nothing out of sight.
    drawings.length > FEW_BLOCKS ? [causes, layout] : [layout, causes],
    make("p.hint", provenance(row)),
  );
}

/** A figure may wrap before its interval, but not within a number. */
function figure(text) {
  const [mean, interval] = text.split(/ (?=[(±])/);
  return [make("span", mean), interval && [" ", make("span.interval", interval)]];
}

/** A count of 0 goes unsaid if no design has more. */
function plantWideWords(row) {
  const isWorthSaying = (each) => each.isTakenUp || isSomething(optionOf(each, row));
  const plantWide = activeDecisions.filter(({ block, isListed }) => block === null && !isListed);
  return wordsOf(plantWide.filter(isWorthSaying), row);
}

function changes(row) {
  const reference = referenceOf(row);
  if (!reference) return against && make("section", against);
  const title = make("div", "Changes from ", designLink(reference.row, { "data-key": "from" }));
  const heading = make("h3", title, make("span", reference.role));
  return make(
    "section.differences",
    heading,
    changeList(reference.row, row, MOST_CHANGES, true),
    against,
  );
}

function actions(row) {
  const isPinned = state.pins.includes(row);
  const save = () =>
    downloadText(`${designs.id[row]}.yaml`, studyFile(row, state.prices), "text/yaml");
  return make(
    "footer",
    button(isPinned ? "Unpin" : "Pin to compare", () => togglePin(row), {
      class: "primary",
      "data-key": "pin",
    }),
    button("Download study file", save, {
      "data-key": "save",
      title: "A file that redalloc simulate reads",
    }),
  );
}

function cautions(row) {
  const isFeasible = state.ranking.feasible[row];
  const broken = isFeasible ? [] : brokenLimits(state.priced, row);
  const marginal = isFeasible ? marginalLimits(state.priced, row) : [];
  const tied = state.ranking.tiedWith(row).map((other) => designs.id[other]);
  return [
    isUndersized(row) && "It cannot meet the demand, even with nothing failed.",
    ...broken.map((limit) => `It breaks the limit on ${limit.name}: ${limitText(limit)}.`),
    marginal.length > 0 && `It meets the limit on ${marginal.join(" and ")} only within its error.`,
    tied.length > 0 && `It cannot be told apart from ${tied.join(" or ")}.`,
    isRough(row) &&
      "These figures only steered the search. Simulate the design before you rely on them.",
  ].filter(Boolean);
}

function limitText({ min, max }) {
  const ends = [
    ["at least", min],
    ["at most", max],
  ].filter(([, bound]) => bound !== null);
  return ends.map(([words, bound]) => `${words} ${formatValue(bound, 0, 15)}`).join(" and ");
}

function costSplit(row) {
  const parts = costParts(row).filter(({ amount }) => amount > 0);
  return parts.length > 0 && part("Cost split", "", bars("cost-split", parts));
}

/** A Pareto chart: each share stands on the running total of the larger ones. */
function lostProduction(row) {
  const title = "What loses its production";
  const loss = losses.get(row);
  if (!loss) {
    const missing = "Not known for this design. Download its study file and simulate it.";
    return caseOf(row).hasDemand && part(title, "", make("p.hint", missing));
  }
  const percent = (share) => `${(100 * share).toFixed(2)}%`;
  const rows = loss.bars.map(([name, share, kind], place) => {
    const before = sum(loss.bars.slice(0, place).map((bar) => bar[1]));
    const style = `margin-left: ${percent(Math.min(before, 0.995))}; width: ${percent(share)}`;
    const total = `${Math.round(100 * (before + share))}% so far`;
    return [
      make("dt", name),
      make("dd", { title: total }, make(`i.${kind}`, { style })),
      make("dd", share < 0.005 ? "< 1%" : `${Math.round(100 * share)}%`),
    ];
  });
  const points = Math.ceil(200 * loss.error);
  const aside = points > 0 ? `to about ± ${points} point${points > 1 ? "s" : ""}` : "";
  return part(title, aside, make("dl.bars.losses", rows));
}

function culprits(row) {
  // Here all blocks share the shutdowns, which would seem to contradict the lost production.
  if (losses.get(row)?.bars.some(([, , kind]) => kind === "planned")) return false;
  const shares = data.blocks
    .map((name, block) => [name, designs.blame[block][row]])
    .filter(([, percent]) => percent && percent !== designs.unknownShare)
    .sort((a, b) => b[1] - a[1]);
  if (!shares.length) return false;
  const rest = shares.length > MOST_CULPRITS + 1 ? shares.splice(MOST_CULPRITS) : [];
  const left = designs.allBlame[row] - sum(shares.map(([, percent]) => percent));
  if (rest.length) shares.push(["Other blocks", left]);
  const rows = shares.map(([title, amount]) => ({ title, amount, text: `${amount}%` }));
  return part("What causes its downtime", "", bars("culprits", rows));
}

function provenance(row) {
  const histories = designs.histories[row];
  const basis = histories ? `, ${formatCount(histories)} histories. ± gives the 95% interval` : "";
  return `${data.methods[designs.method[row]]}${basis}.`;
}

function part(title, aside, content) {
  return make("section", make("h3", title, make("span", aside)), content);
}

function bars(kind, rows) {
  const most = Math.max(...rows.map(({ amount }) => amount));
  const bar = (amount) => make("i", { style: `width: ${(100 * amount) / most}%` });
  return make(
    `dl.bars.${kind}`,
    rows.map(({ title, amount, text }) => [
      make("dt", title),
      make("dd", bar(amount)),
      make("dd", text),
    ]),
  );
}
