// The design under the pointer, in plain words.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { designs, featured } from "../model/data.js";
import { blocksOf, optionOf, shared, wordsOf } from "../model/decisions.js";
import { state } from "../model/state.js";
import { figuresOf, standing } from "../model/words.js";
import { badges } from "./controls.js";

const MOST_BLOCKS = 12;
const MOST_SHARED = 8;
const GAP = 14;

const tooltip = byId("tooltip");
addEventListener("scroll", hideTooltip, { passive: true });

export function showTooltip(row, { clientX, clientY }) {
  const measured = [state.x, state.y, state.colour].filter((each) => each && !each.isDecision);
  const ofBlocks = blocksOf(row).map(({ name, decisions }) => [
    name,
    wordsOf(decisions, row).join(", "),
  ]);
  const ofPlant = shared
    .filter((each) => !optionOf(each, row).isAbsent)
    .map((each) => [each.title, optionOf(each, row).label]);
  fill(
    tooltip,
    make("p", make("b", designs.id[row]), badges(standing(row))),
    make(
      "dl",
      figuresOf([...new Set([...featured, ...measured])]).map(({ title, text }) =>
        line(title, text(row)),
      ),
    ),
    make(
      "dl",
      firstLines(ofBlocks, MOST_BLOCKS, "block"),
      firstLines(ofPlant, MOST_SHARED, "decision"),
    ),
  );
  tooltip.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  const left = beside(clientX, tooltip.offsetWidth, clientWidth);
  tooltip.style.translate = `${left}px ${beside(clientY, tooltip.offsetHeight, clientHeight)}px`;
}

export function hideTooltip() {
  tooltip.hidden = true;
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
