// The design under the pointer, in plain words.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { data, designs, featured } from "../model/data.js";
import { state } from "../model/state.js";
import { blockText, figuresOf, standing } from "../model/words.js";
import { badges } from "./controls.js";

const MOST_BLOCKS = 12;
const GAP = 14;

const tooltip = byId("tooltip");
addEventListener("scroll", hideTooltip, { passive: true });

export function showTooltip(row, { clientX, clientY }) {
  const { blocks } = data.plant;
  const measured = [state.x, state.y, state.colour].filter((each) => each && !each.isDecision);
  const line = (name, text) => [make("dt", name), make("dd", text)];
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
      blocks.slice(0, MOST_BLOCKS).map(({ name }, block) => line(name, blockText(row, block))),
      blocks.length > MOST_BLOCKS &&
        line("…", `and ${counted(blocks.length - MOST_BLOCKS, "more block")}`),
      line("Crews", String(designs.crews[row])),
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

/** Return where the tooltip starts: after the pointer if there is room, and otherwise before it. */
function beside(pointer, size, room) {
  return Math.max(4, pointer + GAP + size < room ? pointer + GAP : pointer - GAP - size);
}
