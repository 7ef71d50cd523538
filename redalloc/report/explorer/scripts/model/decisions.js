// The study's decisions, as decisions.py lists them. No script knows any of them by name.
//
// A decision is a dimension. Its `options` are in order, and each stands at a `level` on an axis:
// its amount if the decision `isCount`, and otherwise its place among the options. A design whose
// architecture lacks the decision takes an option that `isAbsent`. Some only a baseline takes.
import { data, designs, exactColumns, searchedCases } from "./data.js";

/** The choice between the study's alternatives, or null. Its options have no order. */
export const alternative = searchedCases.length > 1 ? asDimension(choiceOfCase()) : null;

/** The decisions within an architecture: the shared, and then each block's. */
export const decisions = data.decisions.map(asDimension);

/** Those that people need to see. */
export const activeDecisions = decisions.filter(({ isIdle }) => !isIdle);

const everyDecision = alternative ? [alternative, ...decisions] : decisions;

/** The decisions in which the designs differ on an axis, other than by having them or not. */
export const varying = everyDecision.filter(({ isVarying }) => isVarying);

/** The decisions that belong to no block, without those that no design takes up. */
export const shared = everyDecision.filter((each) => each.block === null && each.isTakenUp);

/** Each block's name and its decisions. The first of those says what the block holds. */
export const everyBlock = data.blocks.map((name, index) => ({
  name,
  decisions: decisions.filter(({ block }) => block === index),
}));

/** Those that the search has: a baseline may have others. */
export const blocks = everyBlock.filter((_, index) =>
  searchedCases.some((each) => each.blocks.includes(index)),
);

/** Return the blocks that a design's own architecture has. */
export function blocksOf(row) {
  return data.cases[designs.case[row]].blocks.map((index) => everyBlock[index]);
}

/** Return {changes, drawing, adds}: what a design's option does to its study and its diagram. */
export function effectsOf(decision, row) {
  return optionOf(decision, row).effects[designs.case[row]] ?? {};
}

/** Return {words, label, cell, amount, parts, isAbsent, level} of what a design chose. */
export function optionOf(decision, row) {
  return decision.options[decision.chosen[row]];
}

/** Return the words for what a design chose, leaving out what goes unsaid. */
export function wordsOf(some, row) {
  return some.map((each) => optionOf(each, row).words).filter(Boolean);
}

/**
 * Return {title, members, nameOf(member)} for each kind of block decision among these. Under its
 * kind's title a decision goes by its block's name, if that tells it from the others.
 */
export function byKind(some) {
  const inBlocks = some.filter(({ block }) => block !== null);
  const titles = new Set(inBlocks.map(({ kindTitle }) => kindTitle));
  return [...titles].map((title) => {
    const members = inBlocks.filter(({ kindTitle }) => kindTitle === title);
    const isOnePerBlock = new Set(members.map(({ block }) => block)).size === members.length;
    const nameOf = (member) => (isOnePerBlock ? everyBlock[member.block].name : member.title);
    return { title, members, nameOf };
  });
}

/** Whether an option stands for something, unlike a count of 0 or a job that is never done. */
export function isSomething({ words, amount }) {
  return words !== "" && amount !== 0;
}

function choiceOfCase() {
  const option = ({ name }) => ({ words: name, label: name, cell: name, amount: null, parts: [] });
  return {
    title: "Alternative",
    block: null,
    isCount: false,
    options: data.cases.map(option),
    chosen: designs.case,
  };
}

function asDimension(decision) {
  const { isCount, isIdle, chosen } = decision;
  const options = decision.options.map((option, place) => ({
    ...option,
    level: isCount ? option.amount : place,
  }));
  const column = new Float64Array(chosen.length);
  for (let row = 0; row < chosen.length; row++) column[row] = options[chosen[row]].level;
  const taken = new Set(chosen.subarray(0, data.evaluated));
  const searched = options.filter((_, place) => taken.has(place));
  const levelsOf = (some) => [...new Set(some.map(({ level }) => level))];
  const levels = levelsOf(searched);
  return {
    ...decision,
    isDecision: true,
    isTakenUp: !isIdle && searched.some(isSomething),
    isVarying: !isIdle && levelsOf(searched.filter(({ isAbsent }) => !isAbsent)).length > 1,
    options,
    searched,
    levels,
    least: levels.at(0),
    most: levels.at(-1),
    columns: exactColumns(column),
  };
}
