// The reliability block diagram of a design, as nested boxes that wrap to the room they have.
import { make } from "./dom.js";
import { makeUpKey, partsOf } from "./make_up.js";

const MOST_BOXES = 6;
const DEEPEST = 8;
const FEWEST_TO_GATHER = 5;
const MOST_COUNTS = 30;

/**
 * `plant` is the layout from drawings.py. `drawings` has {name, need, standby, units, notes} for each
 * block, where `units` is a list of [component, count] in file order, and may have its `area`.
 * `shared` has {kind, name, text} for each buffer, shutdown, stock and trade of the design.
 */
export function blockDiagram(plant, drawings, shared = plant.shared) {
  const makeUp = new Map(plant.makeUp.map((each) => [each.name, each]));
  const ofKind = (wanted) => shared.filter(({ kind }) => kind === wanted);
  const sizes = new Map(ofKind("buffer").map(({ name, text }) => [name, text]));
  const first = plant.blocks.length;
  const top = first + plant.gates.length - 1;
  const uses = new Array(top + 1).fill(0);
  for (const gate of plant.gates) for (const node of gate.inputs) uses[node] += 1;
  // A gate that is shared or deeply nested is drawn once, apart, so that the size stays in bounds.
  const apart = new Map();

  function node(index, depth) {
    if (index < first) return block(drawings[index], uses[index] > 1, makeUp);
    if (uses[index] === 1 && depth < DEEPEST) return gate(index, depth);
    if (!apart.has(index)) apart.set(index, `Part ${apart.size + 1}`);
    return make("div.rbd-node.rbd-link", make("div.rbd-unit", partName(index)));
  }

  function partName(index) {
    const { name } = plant.gates[index - first];
    return name === null ? apart.get(index) : `${apart.get(index)}: ${name}`;
  }

  function gate(index, depth) {
    const { need, inputs, buffer } = plant.gates[index - first];
    const parts = inputs.map((input) => node(input, depth + 1));
    if (sizes.has(buffer)) return buffered(parts[0], buffer, sizes.get(buffer));
    if (need === inputs.length) {
      const flat = (part) => (part.matches(".rbd-series") ? [...part.children] : part);
      return make("div.rbd-series", parts.map(flat));
    }
    const vote = need > 1 && make("span.rbd-vote", `${need} of ${inputs.length}`);
    return make("div.rbd-node", branches(parts), vote);
  }

  const drawing = (index) => byArea([unwrap(gate(index, 0))].flat());
  const diagram = make("div.rbd", { tabindex: 0, "aria-label": "Block diagram" }, drawing(top));
  for (const index of apart.keys()) diagram.append(make("h3", partName(index)), ...drawing(index));
  const used = drawings.flatMap(({ units }) => units.map(([name]) => name));
  diagram.append(
    ...ofKind("shutdown").map(shutdownLine),
    ...countsLine("Spares in stock", ofKind("spare")),
    ...countsLine("Crews by trade", ofKind("trade")),
    ...makeUpKey(makeUp, used),
  );
  new ResizeObserver(() => markBreaks(diagram)).observe(diagram);
  return diagram;
}

/** The order of a series has no meaning, so a long one is gathered by area. */
function byArea(nodes) {
  const path = (some) => make("div.rbd-path", make("div.rbd-series", some));
  const groups = new Map();
  for (const node of nodes) {
    const area = areaOf(node);
    groups.set(area, [...(groups.get(area) ?? []), node]);
  }
  if (groups.size < 2 || nodes.length < FEWEST_TO_GATHER) return [path(nodes)];
  return [...groups].map(([area, some], place) => {
    const title = make(
      "div.rbd-area-name",
      place > 0 && make("span", "in series with "),
      area || "Other blocks",
    );
    return make("div.rbd-area", title, path(some));
  });
}

/** Return the area of all the blocks in a node, or of each if they differ. */
function areaOf(node) {
  const blocks = [node, ...node.querySelectorAll("[data-area]")];
  return [...new Set(blocks.map(({ dataset }) => dataset.area))].filter(Boolean).join(", ");
}

/** Show where a series runs on to the next line, so that its lines are not read as branches. */
export function markBreaks(diagram) {
  for (const series of diagram.querySelectorAll(".rbd-path > .rbd-series")) {
    const nodes = [...series.children];
    const boxes = nodes.map((node) => node.getBoundingClientRect());
    for (const [index, node] of nodes.entries()) {
      node.classList.toggle("runs-on", boxes[index + 1]?.top >= boxes[index].bottom);
    }
  }
}

function unwrap(element) {
  return element.matches(".rbd-series") ? [...element.children] : element;
}

function branches(parts) {
  return make(
    "div.rbd-parallel",
    parts.map((part) => make("div.rbd-branch", part)),
  );
}

/** A buffer stands after its input, in one frame with it. */
function buffered(input, name, size) {
  const tank = make("div.rbd-tank", make("b", name), make("div", size));
  return make("div.rbd-node", make("div.rbd-buffered", input, tank));
}

function shutdownLine({ name, text }) {
  return make("p.rbd-shutdown", make("b", name), ` stops everything for ${text}.`);
}

/** Return one line that lists these counts, or none. */
function countsLine(title, items) {
  const counts = items.slice(0, MOST_COUNTS).map(({ name, text }) => `${name}: ${text}`);
  if (items.length > MOST_COUNTS) counts.push(`${items.length - MOST_COUNTS} more`);
  return items.length ? [make("p.rbd-counts", make("b", title), ` · ${counts.join(" · ")}`)] : [];
}

function block({ name, area, need, standby, units, notes }, repeated, makeUp) {
  const total = units.reduce((sum, [, count]) => sum + count, 0);
  const running = Math.min(standby?.running ?? total, total);
  const boxes = unitBoxes(units, running, total <= MOST_BOXES, makeUp);
  const remarks = [
    need > 1 && `needs ${need} of ${total}`,
    running < total && `${total - running} on ${standby.kind} standby`,
    ...(standby?.remarks ?? []),
    ...notes,
    repeated && "appears more than once",
  ];
  return make(
    repeated ? "div.rbd-node.rbd-block.repeated" : "div.rbd-node.rbd-block",
    { "data-area": area || undefined },
    make("div.rbd-name", name),
    need === total && total > 1 ? make("div.rbd-all", boxes) : branches(boxes),
    make(
      "div.rbd-notes",
      remarks.map((remark) => remark && make("div", remark)),
    ),
  );
}

/** The first `running` units run and the rest wait. Many units share one box for each kind. */
function unitBoxes(units, running, singly, makeUp) {
  const boxes = [];
  for (const [name, count] of units) {
    const active = Math.min(count, running);
    running -= active;
    for (const [number, box] of [
      [active, "div.rbd-unit"],
      [count - active, "div.rbd-unit.standby"],
    ]) {
      const draw = (text) => make(box, text, partsOf(makeUp, name));
      if (singly) boxes.push(...Array.from({ length: number }, () => draw(name)));
      else if (number) boxes.push(draw(`${number} × ${name}`));
    }
  }
  return boxes;
}
