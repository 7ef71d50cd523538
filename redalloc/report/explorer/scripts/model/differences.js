// A design in few words: how it differs from another.
import { isBaseline } from "./data.js";
import { activeDecisions, alternative, everyBlock, isSomething, optionOf } from "./decisions.js";
import { matchOf } from "./standings.js";
import { state } from "./state.js";

/**
 * Return {row, role} for the design that this one is described against, or null. That is the
 * baseline that was picked, or the design before it on the front, or the one there that matches it.
 */
export function referenceOf(row) {
  const { reference, ranking } = state;
  if (reference !== null && reference !== row) return { row: reference, role: "a baseline" };
  const place = ranking.wholeFront.indexOf(row);
  if (place > 0) return { row: ranking.wholeFront[place - 1], role: "before it on the front" };
  const match = place < 0 ? matchOf(row) : null;
  return match === null ? null : { row: match, role: "its match on the front" };
}

/** Return {name, before, after} for each decision in which two designs differ. */
export function differences(from, to) {
  const haveAlternatives = alternative && !isBaseline(from) && !isBaseline(to);
  return (haveAlternatives ? [alternative, ...activeDecisions] : activeDecisions).flatMap(
    (decision) => {
      const [before, after] = [from, to].map((row) => optionOf(decision, row));
      if (decision.followsUnits) return [];
      if (before === after || !(isSomething(before) || isSomething(after))) return [];
      return { name: nameOf(decision), before: labelOf(before), after: labelOf(after) };
    },
  );
}

/** A block's first decision goes by the block's name. */
export function nameOf(decision) {
  const block = everyBlock[decision.block];
  return block?.decisions[0] === decision ? block.name : decision.title;
}

function labelOf({ isAbsent, label }) {
  return isAbsent ? "none" : label;
}
