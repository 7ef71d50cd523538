// What the block diagram shows of a design, and which components it uses.
import { allRows, caseOf, data, designs, searchedCases } from "./data.js";
import { blocksOf, decisions, effectsOf, wordsOf } from "./decisions.js";

const fixedUnits = searchedCases.map(({ plant }) => plant.blocks.flatMap(({ units }) => units));
const chosenUnits = decisions.flatMap(({ options }) =>
  options.flatMap(({ effects }) => effects.slice(0, searchedCases.length).flatMap(unitsOf)),
);
const names = new Set([...fixedUnits.flat(), ...chosenUnits].map(([name]) => name));

/** The components that some design uses, in the study's order. */
export const usedComponents = data.components.filter((name) => names.has(name));

/** Return each block of a design as shell/diagram.js takes it. */
export function drawingsOf(row) {
  return blocksOf(row).map((block, index) => {
    const redrawn = block.decisions.map((each) => effectsOf(each, row).drawing);
    const notes = wordsOf(block.decisions.slice(1), row);
    const { plant } = caseOf(row);
    return Object.assign({ notes }, plant.blocks[index], ...redrawn);
  });
}

/** Return what belongs to no block of a design, as shell/diagram.js takes it. */
export function sharedDrawingsOf(row) {
  const added = decisions.flatMap((each) => effectsOf(each, row).adds ?? []);
  return [...caseOf(row).plant.shared, ...added];
}

/** Return a column that holds 1 for each design that uses the component. */
export function usersOf(component) {
  const holds = (units) => units.some(([name]) => name === component);
  const isFixed = fixedUnits.map(holds);
  const users = Uint8Array.from(designs.case, (place) => isFixed[place]);
  for (const { options, chosen } of decisions) {
    const held = options.map(({ effects }) => effects.map((each) => holds(unitsOf(each))));
    if (!held.flat().includes(true)) continue;
    for (const row of allRows) if (held[chosen[row]][designs.case[row]]) users[row] = 1;
  }
  return users;
}

function unitsOf(effects) {
  return effects?.drawing?.units ?? [];
}
