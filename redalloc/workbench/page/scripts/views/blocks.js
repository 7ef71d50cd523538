// The outline of the logic, beside the form of whatever is selected in it.
import { el } from "../forms/elements.js";
import { everyNode, readRoots } from "../model/logic.js";
import { namesOf } from "../model/names.js";
import { state } from "../model/state.js";
import { isSamePath } from "../model/tree.js";
import { blockForm } from "./block_form.js";
import { gateForm, placing, referenceForm } from "./gate_form.js";
import { outline } from "./outline.js";

export function blocksView() {
  const roots = readRoots();
  const nodes = everyNode(roots);
  const selected = settleSelection(nodes);
  return el("div.split.blocks", outline(roots, nodes, selected), detail(selected, nodes));
}

/** What was selected may be gone, as after Undo. The first block then takes its place. */
function settleSelection(nodes) {
  const standsAt = (place) => (each) => isSamePath(each.place, place ?? []);
  const gate = nodes.filter(({ node }) => node.inputs).find(standsAt(state.group));
  if (gate) return gate;
  state.group = null;
  const known = [...namesOf("blocks"), ...nodes.map(({ node }) => node.name)];
  if (!known.includes(state.block)) state.block = namesOf("blocks")[0] ?? null;
  const uses = nodes.filter(({ node }) => node.name === state.block);
  return uses.find(standsAt(state.leaf)) ?? uses[0];
}

function detail(selected, nodes) {
  if (selected?.node.inputs) return gateForm(selected, nodes);
  if (namesOf("blocks").includes(state.block)) {
    return blockForm(state.block, selected && placing(selected, nodes));
  }
  if (selected) return referenceForm(selected, nodes);
  return el(
    "section.card.detail",
    el("p.empty", "A block's units, standby, PM and tests appear here."),
  );
}
