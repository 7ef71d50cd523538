// Adding, moving, grouping and removing the blocks and gates of the logic.
import { refuse } from "../forms/collections.js";
import {
  buffersIn,
  everyNode,
  group,
  isFaultTree,
  nodeAt,
  readRoots,
  takeOut,
  ungroup,
  writeRoots,
} from "../model/logic.js";
import { namesOf } from "../model/names.js";
import { edit, removal, setting, state, valueAt } from "../model/state.js";
import { freeName, mapOf, startsWith } from "../model/tree.js";

/**
 * Edit the logic by `change(roots)`, which alters them and may return the node to select.
 * A buffer that leaves the logic leaves the study. `others` are edits that go with it.
 */
export function rearrange(change, { others = [], blocks, focus } = {}) {
  const then = { ticked: [], focus };
  return edit(() => {
    const roots = readRoots();
    const buffers = buffersIn(roots);
    const chosen = change(roots);
    const place = everyNode(roots).find(({ node }) => node === chosen)?.place;
    Object.assign(then, chosen ? selecting(chosen, place) : { group: null, leaf: null });
    const gone = buffers.filter((name) => !buffersIn(roots).includes(name));
    return [
      ...others,
      ...writeRoots(roots, blocks?.()),
      ...gone.map((name) => removal(["buffers", name])),
    ];
  }, then);
}

/** Return the change of state that selects a node. A block may stand in several places. */
export function selecting(node, place) {
  return node.inputs ? { group: place } : { block: node.name, leaf: place, group: null };
}

/** A new block joins the selected group, or else the outermost. */
export function addBlock(name, component) {
  const block = mapOf({ units: new Map([[component, "1"]]) });
  if (valueAt(["blocks", name]) !== undefined) return refuse(`The name "${name}" is taken.`);
  const place = state.group;
  return rearrange(
    (roots) => {
      const top = roots.find(({ gate }) => gate === valueAt(["fault_tree", "top"])) ?? roots[0];
      const node = { name };
      const home = place && nodeAt(roots, place);
      (home?.inputs ? home : top)?.inputs.push(node);
      return node;
    },
    { others: [setting(["blocks", name], block)], blocks: () => [...namesOf("blocks"), name] },
  );
}

export function removeBlock(name) {
  rearrange((roots) => takeOut(roots, (node) => node.name === name), {
    others: [removal(["blocks", name])],
    blocks: () => namesOf("blocks").filter((each) => each !== name),
    focus: ".outline .label",
  });
}

/** A new gate of a fault tree starts as an input of the selected gate, or else of the top. */
export function addGate(name) {
  const place = state.group;
  if ([...namesOf("blocks"), ...readRoots().map(({ gate }) => gate)].includes(name)) {
    return refuse(`The name "${name}" is taken.`);
  }
  return rearrange((roots) => {
    const top = roots.find(({ gate }) => gate === valueAt(["fault_tree", "top"]));
    ((place && nodeAt(roots, place)) ?? top)?.inputs.push({ name });
    roots.push({ gate: name, kind: "and", inputs: [] });
    return roots.at(-1);
  });
}

export function removeGate(name) {
  rearrange((roots) => {
    roots.splice(
      roots.findIndex(({ gate }) => gate === name),
      1,
    );
    takeOut(roots, (node) => node.name === name);
  });
}

export function groupTicked(kind) {
  const inOrder = everyNode(readRoots()).map(({ place }) => place);
  const ticked = inOrder.filter((place) => state.ticked.includes(String(place)));
  // What is inside a ticked group goes with that group.
  const places = ticked.filter((place) => !ticked.some((x) => x !== place && startsWith(place, x)));
  const buffer = freeName("buffer", [...namesOf("buffers"), ...namesOf("blocks")]);
  const gate = { kind, buffer, need: String(Math.min(2, places.length)) };
  const others = kind === "buffer" ? [setting(["buffers", buffer], new Map())] : [];
  rearrange((roots) => group(roots, places, gate), { others, focus: ".detail :is(select, input)" });
}

export function ungroupAt(place) {
  rearrange((roots) => ungroup(roots, place), { focus: ".outline .label" });
}

/** Swap a node with its neighbour, `step` places on. */
export function shift(place, step, focus) {
  const change = (roots) => {
    const { inputs } = nodeAt(roots, place.slice(0, -1));
    const [node] = inputs.splice(place.at(-1), 1);
    inputs.splice(Math.max(0, place.at(-1) + step), 0, node);
    return node;
  };
  rearrange(change, { focus });
}

export function moveInto(place, target) {
  rearrange((roots) => {
    const node = nodeAt(roots, place);
    const moved = { ...node };
    nodeAt(roots, target).inputs.push(moved);
    takeOut(roots, (each) => each === node);
    return moved;
  });
}

/** Take a node out of this one place. The block or gate itself stays in the study. */
export function detach(place) {
  rearrange((roots) => {
    const node = nodeAt(roots, place);
    takeOut(roots, (each) => each === node);
  });
}

/** Set a gate's `kind` or `need`, or give it more `inputs`. */
export function alterGate(place, alter) {
  rearrange((roots) => {
    const gate = nodeAt(roots, place);
    return Object.assign(gate, alter(gate), { isImplied: false });
  });
}

export function gateKinds() {
  return isFaultTree()
    ? { or: "OR", and: "AND", at_least: "At least k" }
    : { series: "Series", parallel: "Parallel", at_least: "k out of n" };
}
