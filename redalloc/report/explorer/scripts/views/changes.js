// How a design differs from its neighbour or a baseline, for the panel, the tooltip and the table.
import { make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { baselines, designs } from "../model/data.js";
import { blocks } from "../model/decisions.js";
import { differences } from "../model/differences.js";
import { field, picker } from "./controls.js";

const MOST_BLOCKS_LISTED = 8;

/** Whether designs are too long to be told apart by listing their blocks. */
export const IS_LARGE = blocks.length > MOST_BLOCKS_LISTED;

/** Return a list of the changes between two designs. Past `most`, the rest are folded or counted. */
export function changeList(from, to, most, canUnfold = false) {
  const items = differences(from, to).map(({ name, before, after }) =>
    make("li", make("b", name), " ", make("span", before), " → ", after),
  );
  const rest = items.length > most ? items.splice(most - 1) : [];
  const more = `and ${counted(rest.length, "more change")}`;
  const folded = () =>
    make("li", make("details", make("summary.hint", more), make("ul.changes", rest)));
  return make(
    "ul.changes",
    items.length ? items : make("li.hint", "No decision differs."),
    rest.length > 0 && (canUnfold ? folded() : make("li.hint", more)),
  );
}

/** Return a control that picks what designs are described against, if there is a choice. */
export function referencePicker(name) {
  const options = [[null, "The front"], ...baselines.map((row) => [row, designs.id[row]])];
  return baselines.length > 0 && field("Changes against", picker(name, options, "reference"));
}
