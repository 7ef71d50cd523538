// The block diagram, which every form has beside it. A click on a block opens that block.
import { blockDiagram, markBreaks } from "../../../../report/shell/diagram.js";
import { byId } from "../../../../report/shell/dom.js";
import { button, menu } from "../forms/controls.js";
import { el, settled, show } from "../forms/elements.js";
import { namesOf } from "../model/names.js";
import { state, update } from "../model/state.js";
import { openTab } from "./tabs.js";

// A diagram takes the first of these sizes at which all of it is in sight, and else the usual one.
const ZOOMS = [1, 0.9, 0.8, 0.7, 0.6];
const USUAL_ZOOM = 0.85;
const MOST_BLOCKS_FITTED = 40;

const holder = byId("drawing");
// The plant that is on the page, as JSON, and the elements of its blocks.
let drawn = null;
let blocks = [];
let lastSelected = null;

new ResizeObserver(fit).observe(holder, { box: "border-box" });
holder.addEventListener("click", ({ target }) => open(target.closest(".rbd-block")));
holder.addEventListener("keydown", (event) => {
  const place = blocks.indexOf(event.target);
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (step) blocks[Math.max(0, place + step)]?.focus();
  else if (["Enter", " "].includes(event.key)) open(blocks[place], { focus: ".detail input" });
  else return;
  event.preventDefault();
});

export function drawDiagram() {
  const { cases, designs } = state.study;
  const hasBlocks = !state.study.tree || designs !== null || namesOf("blocks").length > 0;
  const shown = hasBlocks
    ? (cases.find(({ name }) => name === state.shownCase) ?? cases[0])
    : undefined;
  show(byId("diagram-bar"), bar(shown, cases, designs === null));
  holder.hidden = (canBeHidden() && state.isDiagramHidden) || !shown;
  holder.classList.toggle("outdated", designs === null);
  if (holder.hidden) return;
  const json = JSON.stringify(shown.diagram);
  if (json !== drawn) redraw(shown.diagram);
  drawn = json;
  const selected = state.tab === "blocks" && !state.group ? state.block : null;
  for (const element of blocks) {
    const name = element.dataset.key;
    element.classList.toggle("selected", name === selected);
    if (name === selected && name !== lastSelected) element.scrollIntoView({ block: "nearest" });
  }
  lastSelected = selected;
}

function bar(shown, cases, isFaulty) {
  const isOpen = shown?.diagram.blocks.some(({ fewest, units }) => fewest < units[0]?.[1]);
  let hint = isOpen ? "Each block is at its largest. The search may leave out the pale units." : "";
  if (isFaulty) hint = "As it last was without a mistake.";
  if (!shown) hint = "It appears once the study has a block and no mistake.";
  const choose = (shownCase) => update({ shownCase });
  const options = cases.map(({ name }) => [name, name]);
  const toggle = () => update({ isDiagramHidden: !state.isDiagramHidden });
  return [
    el("h2", "Block diagram"),
    shown && cases.length > 1 && menu("Alternative shown", options, shown.name, choose),
    el("p.hint", hint),
    shown &&
      canBeHidden() &&
      button(state.isDiagramHidden ? "Show" : "Hide", toggle, { class: "small" }),
  ];
}

/** Only above the table does it take room that a form could use. */
function canBeHidden() {
  return openTab() === "components";
}

function fit() {
  const fits = (zoom) => {
    holder.style.setProperty("--zoom", zoom);
    return holder.scrollHeight <= holder.clientHeight && holder.scrollWidth <= holder.clientWidth;
  };
  if (!(blocks.length <= MOST_BLOCKS_FITTED && ZOOMS.some(fits))) fits(USUAL_ZOOM);
}

/** It is laid over the last one, since laying out hundreds of blocks afresh takes too long. */
function redraw(plant) {
  const diagram = blockDiagram(plant, plant.blocks);
  const drawings = new Map(plant.blocks.map((block) => [block.name, block]));
  for (const element of diagram.querySelectorAll(".rbd-block")) {
    const { name, fewest, units } = drawings.get(element.querySelector(".rbd-name").textContent);
    Object.assign(element, { role: "button", ariaLabel: `Block ${name}`, tabIndex: -1 });
    element.dataset.key = name;
    const boxes = [...element.querySelectorAll(".rbd-unit")];
    // Many units share one box, which is then not optional as a whole.
    if (fewest && boxes.length === units[0][1]) {
      for (const box of boxes.slice(fewest)) box.classList.add("optional");
    }
  }
  for (const node of diagram.querySelectorAll(".rbd-block, .rbd-path > * > *")) settled(node);
  show(holder, diagram);
  blocks = [...holder.querySelectorAll(".rbd-block")];
  fit();
  markBreaks(holder.firstChild);
}

/** A block that only an alternative has is edited among that alternative's changes. */
function open(element, changes = {}) {
  const block = element?.dataset.key;
  if (block === undefined || !state.study.tree) return;
  if (namesOf("blocks").includes(block)) update({ tab: "blocks", block, group: null, ...changes });
  else update({ tab: "alternatives" });
}
