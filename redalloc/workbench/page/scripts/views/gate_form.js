// The selected group or gate, and the place of any node in the logic.
import { button, menu, textBox } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { fieldsOf, frame } from "../forms/fields.js";
import { pathAttribute, withFindings } from "../forms/findings.js";
import { GATES, isFaultTree } from "../model/logic.js";
import { namesOf } from "../model/names.js";
import { schemaAt, shapeOf } from "../model/schema.js";
import { edit, renaming, valueAt } from "../model/state.js";
import { startsWith, written } from "../model/tree.js";
import { alterGate, detach, gateKinds, moveInto, removeGate, ungroupAt } from "./arranging.js";
import { gateTitle } from "./outline.js";

const MEANINGS = {
  series: "It is up while all of its inputs are up.",
  parallel: "It is up while any one of its inputs is up.",
  or: "It is down while any one of its inputs is down.",
  and: "It is down while all of its inputs are down.",
};
const MOST_INPUTS_NAMED = 3;

export function gateForm({ node, place }, nodes) {
  const isBuffer = node.kind === "buffer";
  const home = isBuffer
    ? ["buffers", node.buffer]
    : node.gate !== undefined && [...GATES, node.gate];
  const noun = isBuffer ? "buffer" : "gate";
  const remove =
    place.length > 1
      ? button(isBuffer ? "Remove buffer" : "Ungroup", () => ungroupAt(place), { class: "small" })
      : home && button("Remove gate", () => removeGate(node.gate), { class: "small" });
  const name = home
    ? textBox(`Name of the ${noun}`, written(home.at(-1)), (text) => edit([renaming(home, text)]))
    : el("h2", place.length > 1 ? "Group" : "The whole system");
  return withFindings(
    el(
      "section.card.form.detail",
      { "aria-label": "The selected group", ...(home && pathAttribute(home)) },
      el("header", name, remove),
      el("div.findings"),
      isBuffer
        ? fieldsOf(home, shapeOf(schemaAt(home)).records[0], valueAt(home))
        : logicFields(node, place),
      inputAdder(node, place, nodes),
      placing({ node, place }, nodes),
    ),
  );
}

/** The form of a fault tree's gate where it stands as another's input. */
export function referenceForm(selected, nodes) {
  return el(
    "section.card.form.detail",
    el("header", el("h2", selected.node.name)),
    placing(selected, nodes),
  );
}

/** Return the field that moves a node to another group, or out of one. */
export function placing({ node, place }, nodes) {
  if (place.length === 1) return false;
  const homes = nodes.filter((each) => each.node.inputs && !startsWith(each.place, place));
  const options = homes.map((each) => [String(each.place), described(each)]);
  const move = (target) => moveInto(place, target.split(",").map(Number));
  const isRepeated =
    !node.inputs && nodes.filter((each) => each.node.name === node.name).length > 1;
  const isBlock = node.inputs || namesOf("blocks").includes(node.name);
  const canLeave = isRepeated || !isBlock;
  if (homes.length < 2 && !canLeave) return false;
  return frame(["?place"], "Input of", { description: "The group that it stands in." }, [
    menu("Input of", options, String(place.slice(0, -1)), move),
    canLeave && button("Take out", () => detach(place)),
  ]);
}

function logicFields({ kind, need, inputs }, place) {
  const counts = `It is ${isFaultTree() ? "down" : "up"} while at least k of its inputs are.`;
  const start = String(Math.min(2, inputs.length) || 1);
  const choose = (other) => alterGate(place, (gate) => ({ kind: other, need: gate.need ?? start }));
  const kinds = menu("Kind", Object.entries(gateKinds()), kind, choose);
  const vote = textBox("k", written(need), (text) => alterGate(place, () => ({ need: text })));
  return [
    frame(["?kind"], "Kind", { description: MEANINGS[kind] ?? counts }, kinds),
    kind === "at_least" &&
      frame(["?need"], "k", { description: `Of ${inputs.length} inputs.` }, vote),
  ];
}

function inputAdder(node, place, nodes) {
  const gates = nodes.map((each) => each.node.gate).filter((gate) => gate !== undefined);
  const taken = [
    nodes.find((each) => each.place[0] === place[0]).node.gate,
    ...node.inputs.map(({ name }) => name),
  ];
  const others = [...gates, ...namesOf("blocks")].filter((name) => !taken.includes(name));
  const options = [["", "Add…"], ...others.map((name) => [name, name])];
  const add = (name) => alterGate(place, ({ inputs }) => ({ inputs: [...inputs, { name }] }));
  const description = "A block may stand in more than one place, as in a bridge.";
  return frame(
    ["?inputs"],
    "Another input",
    { description },
    menu("Another input", options, "", add),
  );
}

function described({ node, place }) {
  if (place.length === 1) return node.gate === undefined ? "The whole system" : gateTitle(node);
  const names = node.inputs.map((input) => input.name ?? gateTitle(input));
  const more = names.length > MOST_INPUTS_NAMED ? ", …" : "";
  return `${gateTitle(node)} (${names.slice(0, MOST_INPUTS_NAMED).join(", ")}${more})`;
}
