// The design under the pointer, in plain words.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { designs, featured, isBaseline } from "../model/data.js";
import { alternative, blocksOf, optionOf, shared, wordsOf } from "../model/decisions.js";
import { referenceOf } from "../model/differences.js";
import { state } from "../model/state.js";
import { figuresOf, standing } from "../model/words.js";
import { IS_LARGE, changeList } from "./changes.js";
import { badges } from "./controls.js";

const MOST_BLOCKS = 12;
const MOST_SHARED = 8;
const MOST_CHANGES = 10;
const GAP = 14;

const tooltip = byId("tooltip");
addEventListener("scroll", hideTooltip, { passive: true });

export function showTooltip(row, { clientX, clientY }) {
  const measured = [state.x, state.y, state.colour].filter((each) => each && !each.isDecision);
  fill(
    tooltip,
    make("p", make("b", designs.id[row]), badges(standing(row))),
    make(
      "dl",
      figuresOf([...new Set([...featured, ...measured])]).map(({ title, text }) =>
        line(title, text(row)),
      ),
    ),
    description(row),
  );
  tooltip.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  const left = beside(clientX, tooltip.offsetWidth, clientWidth);
  tooltip.style.translate = `${left}px ${beside(clientY, tooltip.offsetHeight, clientHeight)}px`;
}

export function hideTooltip() {
  tooltip.hidden = true;
}

/** A large design is told by how it differs from another. */
function description(row) {
  const reference = IS_LARGE && referenceOf(row);
  if (reference) {
    const heading = `Changes from ${designs.id[reference.row]}, ${reference.role}`;
    return make("section", make("p.hint", heading), changeList(reference.row, row, MOST_CHANGES));
  }
  const words = ({ name, decisions }) => [name, wordsOf(decisions, row).join(", ")];
  const applies = (each) => each !== alternative && !optionOf(each, row).isAbsent;
  const ofPlant = shared.filter(applies).map((each) => [each.title, optionOf(each, row).label]);
  return make(
    "dl",
    alternative && !isBaseline(row) && line(alternative.title, optionOf(alternative, row).label),
    firstLines(blocksOf(row).map(words), MOST_BLOCKS, "block"),
    firstLines(ofPlant, MOST_SHARED, "decision"),
  );
}

function line(name, text) {
  return [make("dt", name), make("dd", text)];
}

/** Return the lines of the first few [name, text] pairs, and one that counts the rest. */
function firstLines(pairs, most, noun) {
  const left = pairs.length - most;
  return [
    pairs.slice(0, most).map(([name, text]) => line(name, text)),
    left > 0 && line("…", `and ${counted(left, `more ${noun}`)}`),
  ];
}

/** Return where the tooltip starts: after the pointer if there is room, and otherwise before it. */
function beside(pointer, size, room) {
  return Math.max(4, pointer + GAP + size < room ? pointer + GAP : pointer - GAP - size);
}
