// What the block diagram shows of a design, and which components it uses.
import { allRows, data } from "./data.js";
import { blocks, decisions, optionOf, wordsOf } from "./decisions.js";

const fixedUnits = data.plant.blocks.flatMap(({ units }) => units);
const chosenUnits = decisions.flatMap(({ options }) => options.flatMap(unitsOf));
const names = new Set([...fixedUnits, ...chosenUnits].map(([name]) => name));

/** The components that some design uses, in the study's order. */
export const usedComponents = data.components.filter((name) => names.has(name));

/** Return each block of a design as shell/diagram.js takes it. */
export function drawingsOf(row) {
  return blocks.map((block, index) => {
    const redrawn = block.decisions.map((each) => optionOf(each, row).drawing);
    const notes = wordsOf(block.decisions.slice(1), row);
    return Object.assign({ notes }, data.plant.blocks[index], ...redrawn);
  });
}

/** Return a design's buffers and shutdowns as shell/diagram.js takes them. */
export function sharedDrawingsOf(row) {
  return [...data.plant.shared, ...decisions.flatMap((each) => optionOf(each, row).adds ?? [])];
}

/** Return a column that holds 1 for each design that uses the component. */
export function usersOf(component) {
  const holds = (units) => units.some(([name]) => name === component);
  const users = new Uint8Array(allRows.length).fill(Number(holds(fixedUnits)));
  for (const { options, chosen } of decisions) {
    const held = options.map((option) => holds(unitsOf(option)));
    if (!held.includes(true)) continue;
    for (const row of allRows) if (held[chosen[row]]) users[row] = 1;
  }
  return users;
}

function unitsOf(option) {
  return option.drawing?.units ?? [];
}
