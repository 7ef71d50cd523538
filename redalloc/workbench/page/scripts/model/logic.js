// The logic as nodes that can be rearranged, whether it is written as a structure or a fault tree.
// A leaf is {name}. A gate is {kind, inputs}, with `need` if it is "at_least" and `buffer` if that.
// A place is the list of indexes that leads to a node, starting with its root's.
import { namesOf } from "./names.js";
import { removal, setting, valueAt } from "./state.js";
import { asList, asMap, flow, freeName, isBlank, isMap, isNone, mapOf } from "./tree.js";

const WORDS = ["series", "parallel", "or", "and"];
const DUALS = { series: "or", parallel: "and", or: "series", and: "parallel" };
export const GATES = ["fault_tree", "gates"];

export function isFaultTree() {
  return !isNone(valueAt(["fault_tree"]));
}

/** Return the structure's one root, or a root for each of a fault tree's gates, with its `gate`. */
export function readRoots() {
  if (isFaultTree()) {
    return [...asMap(valueAt(GATES))].map(([gate, value]) => ({ ...asGate(value, "or"), gate }));
  }
  const structure = valueAt(["structure"]);
  return [asGate(isBlank(structure) ? mapOf({ series: namesOf("blocks") }) : structure, "series")];
}

/** Return the edits that write these roots. Blocks that are simply in series need no structure. */
export function writeRoots(roots, blocks = namesOf("blocks")) {
  if (isFaultTree()) {
    return [setting(GATES, new Map(roots.map((root) => [root.gate, write(root)])))];
  }
  const [root] = roots;
  const names = root.inputs.map(({ name }) => name);
  const isEach = names.length === blocks.length && blocks.every((name) => names.includes(name));
  const isSeries = root.kind === "series" && isEach;
  if (!blocks.length) return [removal(["structure"])];
  if (!(isSeries && isBlank(valueAt(["structure"])))) return [setting(["structure"], write(root))];
  const move = (name, place) => ({ action: "move", path: ["blocks", name], place });
  return names.every((name, place) => name === blocks[place]) ? [] : names.map(move);
}

export function nodeAt(roots, place) {
  return place.slice(1).reduce((node, index) => node?.inputs?.[index], roots[place[0]]);
}

/** Return {node, place} for every node, each before its inputs. */
export function everyNode(roots) {
  const below = (node, place) => [
    { node, place },
    ...(node.inputs ?? []).flatMap((input, index) => below(input, [...place, index])),
  ];
  return roots.flatMap((root, index) => below(root, [index]));
}

/** Take nodes out, wherever they are, and with them any group that this leaves empty. */
export function takeOut(roots, isTaken) {
  const prune = (node) => {
    if (!node.inputs?.length) return true;
    node.inputs = node.inputs.filter((input) => !isTaken(input) && prune(input));
    return node.inputs.length > 0;
  };
  roots.forEach(prune);
}

/** Put the nodes at these places in a new gate, which stands where the first of them stood. */
export function group(roots, places, gate) {
  const inputs = places.map((place) => nodeAt(roots, place));
  const made = { ...gate, inputs: inputs.map((node) => ({ ...node })) };
  nodeAt(roots, places[0].slice(0, -1)).inputs[places[0].at(-1)] = made;
  takeOut(roots, (node) => inputs.includes(node));
  return made;
}

export function ungroup(roots, place) {
  const { inputs } = nodeAt(roots, place);
  nodeAt(roots, place.slice(0, -1)).inputs.splice(place.at(-1), 1, ...inputs);
}

export function buffersIn(roots) {
  return everyNode(roots).flatMap(({ node }) => (node.kind === "buffer" ? [node.buffer] : []));
}

/** Return the edits that write the same logic in the other form. The study must be sound. */
export function converted() {
  const roots = readRoots();
  const gates = new Map(isFaultTree() ? roots.map((root) => [root.gate, root]) : []);
  const dual = (node) => {
    if (!node.inputs) return gates.has(node.name) ? dual(gates.get(node.name)) : node;
    const need = String(node.inputs.length - Number(node.need) + 1);
    return { kind: DUALS[node.kind] ?? node.kind, need, inputs: node.inputs.map(dual) };
  };
  if (isFaultTree()) {
    const structure = write(dual({ name: valueAt(["fault_tree", "top"]) }));
    return [setting(["structure"], structure), removal(["fault_tree"])];
  }
  const top = freeName("system-down", namesOf("blocks"));
  const tree = mapOf({ top, gates: new Map([[top, write(dual(roots[0]))]]) });
  return [setting(["fault_tree"], tree), removal(["structure"])];
}

function asGate(value, kind) {
  const node = read(value);
  const isGate = node.inputs && node.kind !== "buffer";
  return isGate ? node : { kind, inputs: isBlank(value) ? [] : [node], isImplied: true };
}

function read(value) {
  if (typeof value === "string") return { name: value };
  const keys = asMap(value);
  const word = WORDS.find((each) => keys.has(each));
  if (word && keys.size === 1) return { kind: word, inputs: asList(keys.get(word)).map(read) };
  if (keys.has("at_least") && keys.has("of") && keys.size === 2) {
    return {
      kind: "at_least",
      need: keys.get("at_least"),
      inputs: asList(keys.get("of")).map(read),
    };
  }
  if (keys.has("buffer") && keys.has("of") && keys.size === 2) {
    const input = read(keys.get("of"));
    const inputs = input.kind === "series" && input.inputs.length > 1 ? input.inputs : [input];
    return { kind: "buffer", buffer: keys.get("buffer"), inputs };
  }
  // What is no gate at all is kept as it is, for its mistake to be told.
  return { name: flow(value ?? null), unread: isMap(value) || Array.isArray(value) ? value : null };
}

function write(node) {
  if (!node.inputs) return "unread" in node ? node.unread : node.name;
  const inputs = node.inputs.map(write);
  if (node.kind === "at_least") return mapOf({ at_least: node.need, of: inputs });
  const one = inputs.length === 1 ? inputs[0] : undefined;
  if (node.kind === "buffer") {
    return mapOf({ buffer: node.buffer, of: one ?? mapOf({ series: inputs }) });
  }
  return node.isImplied && !node.gate && one ? one : mapOf({ [node.kind]: inputs });
}
