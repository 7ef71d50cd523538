// The logic as an indented list of groups and blocks, in which they are arranged.
import { adder, button, checkbox, menu, signButton } from "../forms/controls.js";
import { el, settled } from "../forms/elements.js";
import { dot, findingLine, findingsUnder, pathAttribute } from "../forms/findings.js";
import { GATES, buffersIn, converted, isFaultTree, nodeAt } from "../model/logic.js";
import { namesOf } from "../model/names.js";
import { edit, setting, state, update, valueAt } from "../model/state.js";
import { asList, asMap, isMap, isSamePath, written } from "../model/tree.js";
import { addBlock, addGate, gateKinds, groupTicked, selecting, shift } from "./arranging.js";

const LOGIC = ["structure", "fault_tree"];
// The component of the next block to be added.
let nextComponent = null;

/** `nodes` is every node of `roots`, and `selected` one of them or undefined. */
export function outline(roots, nodes, selected) {
  const used = new Set(nodes.map(({ node }) => node.name));
  const unused = namesOf("blocks").filter((name) => !used.has(name));
  const isGeneral = ({ path }) => LOGIC.includes(path[0]) || isSamePath(path, ["blocks"]);
  const hasBlocks = namesOf("blocks").length > 0;
  return el(
    "section.card.listing",
    { "aria-label": "The logic", ...pathAttribute([isFaultTree() ? "fault_tree" : "structure"]) },
    el("div.bar", blockAdder()),
    isFaultTree() && el("div.bar", adder("gate", addGate), topMenu(roots)),
    el(
      "div.scroll",
      hasBlocks &&
        state.study.findings.filter(isGeneral).map((each) => findingLine(each, Infinity)),
      hasBlocks || isFaultTree()
        ? el(
            "ul.outline",
            { keydown: moveFocus },
            nodes.map((each) => settled(row(each, roots, each === selected), each.place)),
            unused.map((name) => unusedRow(name)),
          )
        : el(
            "p.empty",
            namesOf("components").length
              ? "Add a block for each duty."
              : "Add a component first, and then a block for each duty.",
          ),
    ),
    hasBlocks && el("div.bar.grouping", state.ticked.length ? groupButtons() : idleHint(roots)),
  );
}

export function gateTitle({ kind, need, inputs, buffer, gate }) {
  const vote = `${isFaultTree() ? "At least " : ""}${written(need)} of ${inputs.length}`;
  const words =
    { ...gateKinds(), at_least: vote, buffer: `Buffer ${written(buffer)}` }[kind] ?? kind;
  return gate === undefined ? words : `${gate}: ${words}`;
}

function blockAdder() {
  const components = namesOf("components");
  if (!components.length) return button("Add a component…", () => update({ tab: "components" }));
  if (!components.includes(nextComponent)) [nextComponent] = components;
  const options = components.map((name) => [name, name]);
  const kind = menu("Component of the new block", options, nextComponent, (name) => {
    nextComponent = name;
  });
  return adder("block", (name) => addBlock(name, nextComponent), {}, settled(kind));
}

function topMenu(roots) {
  const path = ["fault_tree", "top"];
  const options = roots.map(({ gate }) => [gate, `Top: ${gate}`]);
  return menu("Top gate", options, written(valueAt(path)), (top) => edit([setting(path, top)]));
}

function row({ node, place }, roots, isSelected) {
  const isRoot = place.length === 1;
  const title = node.inputs ? gateTitle(node) : node.name;
  const key = String(place);
  const tick = (isOn) =>
    update({ ticked: isOn ? [...state.ticked, key] : state.ticked.filter((x) => x !== key) });
  const isGate = !node.inputs && roots.some(({ gate }) => gate === node.name);
  const neighbours = isRoot ? [] : nodeAt(roots, place.slice(0, -1)).inputs;
  const mover = (sign, label, step) =>
    signButton(
      sign,
      label,
      () =>
        neighbours[place.at(-1) + step] && shift(place, step, `.outline [aria-label="${label}"]`),
      {
        "aria-disabled": !neighbours[place.at(-1) + step],
      },
    );
  return el(
    `li.node${node.inputs ? ".gate" : ""}${isSelected ? ".selected" : ""}`,
    { style: `--depth: ${place.length - 1}` },
    !isRoot &&
      checkbox(`Tick ${title}`, state.ticked.includes(key), tick, {
        tabindex: isSelected ? 0 : -1,
      }),
    button(
      [
        el("b", title),
        dot(findingsOf(node)),
        !node.inputs && el("span.hint", isGate ? "gate" : summary(node.name)),
      ],
      () => update(selecting(node, place)),
      {
        class: "label",
        "aria-label": title,
        "aria-current": isSelected,
        tabindex: isSelected ? 0 : -1,
      },
    ),
    isSelected && !isRoot && [mover("↑", "Move up", -1), mover("↓", "Move down", 1)],
  );
}

function unusedRow(name) {
  const isSelected = !state.group && state.block === name;
  const content = [
    el("b", name),
    dot(findingsUnder(["blocks", name])),
    el("span.hint", "not in the logic"),
  ];
  const select = () => update({ block: name, group: null });
  return el(
    isSelected ? "li.node.selected" : "li.node",
    button(content, select, { class: "label", "aria-label": name }),
  );
}

function findingsOf({ name, buffer, kind, gate }) {
  if (gate !== undefined) return findingsUnder([...GATES, gate]);
  if (kind === "buffer") return findingsUnder(["buffers", buffer]);
  return name === undefined ? [] : findingsUnder(["blocks", name]);
}

function summary(name) {
  const block = valueAt(["blocks", name]);
  if (!isMap(block)) return written(block);
  const units = [...asMap(block.get("units"))].map(
    ([each, count]) => `${written(count)} × ${each}`,
  );
  return units.join(", ") || asList(block.get("choose")).map(written).join(" or ");
}

function groupButtons() {
  const kinds = Object.entries({ ...gateKinds(), ...(isFaultTree() ? {} : { buffer: "Buffer" }) });
  return [
    el("span.hint", `Group ${state.ticked.length} as`),
    el(
      "div.segmented",
      kinds.map(([kind, text]) =>
        button(text, () => groupTicked(kind), { "aria-label": `Group as ${text}` }),
      ),
    ),
  ];
}

function idleHint(roots) {
  const canConvert =
    state.study.designs !== null &&
    !buffersIn(roots).length &&
    !asMap(valueAt(["alternatives"])).size;
  const convert = () => edit(converted, { group: null, leaf: null });
  return [
    el("span.hint", "Tick rows to group them."),
    canConvert &&
      button(isFaultTree() ? "Write as a structure" : "Write as a fault tree", convert, {
        class: "small",
      }),
  ];
}

/** The arrows go from row to row, and X ticks one. */
function moveFocus(event) {
  const node = event.target.closest("li");
  const next = { ArrowDown: node.nextElementSibling, ArrowUp: node.previousElementSibling }[
    event.key
  ];
  if (event.key === "x") node.querySelector("input")?.click();
  if (!next) return;
  event.preventDefault();
  next.querySelector(".label").focus();
  next.querySelector(".label").click();
}
