// Draw the fault tree, and fold and unfold it.
import { byId } from "../shell/dom.js";
import { branch, canUnfold, layOut, unfold, unfoldTo } from "./branches.js";
import { FOLDED, SYMBOLS, describe, mark } from "./symbols.js";

const COLUMN = 112;
// For a line of text in a box, in pixels, and the most letters that three lines could hold.
const ROOM = COLUMN - 14;
const LONGEST = 120;
// As in tree.css.
const FONTS = { name: "600 11.5px", label: "10.5px" };
// A tree that is up to so many times too wide is shrunk to fit, and a wider one scrolls.
const MOST_SHRUNK = 1.4;
const SMALL_TREE = 14;

const nodes = JSON.parse(byId("tree-nodes").textContent);
const holder = byId("tree");
const ruler = document.createElement("canvas").getContext("2d");
const uses = nodes.map(() => 0);
for (const node of nodes) for (const id of node.inputs ?? []) uses[id] += 1;
const box = nodes.some((node) => node.label) ? 50 : 36;
const row = box + 68;
let root;

function svg(tag, attributes, ...content) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const each of content.flat().filter(Boolean)) element.append(each);
  return element;
}

function widthOf(text, kind) {
  ruler.font = `${FONTS[kind]} ${getComputedStyle(holder).fontFamily}`;
  return ruler.measureText(text).width;
}

/** Break a text into lines at its spaces, hyphens and slashes. If it is cut, `kept` last letters stay. */
function wrap(text, kind, most, kept) {
  const fits = (line) => widthOf(line.trimEnd(), kind) <= ROOM;
  const lines = [];
  let rest = text.length > LONGEST ? text.slice(0, LONGEST) + text.slice(text.length - kept) : text;
  while (!fits(rest)) {
    const isLast = lines.length >= most - 1;
    const ending = isLast ? `…${rest.slice(rest.length - kept)}` : "";
    let head = rest.slice(0, -1);
    while (head.length > 1 && !fits(head + ending)) head = head.slice(0, -1);
    if (isLast) return [...lines, head + ending];
    lines.push(head.match(/^.{4,}[ ./_-]/)?.[0] ?? head);
    rest = rest.slice(lines.at(-1).length);
  }
  return rest ? [...lines, rest] : lines;
}

function caption({ name, short, label = "" }) {
  const names = wrap(short ?? name, "name", 2, 5).map((text) => ["name", text]);
  // The end of a part's name tells which copy it is.
  const words = wrap(label, "label", 3 - names.length, short ? 3 : 0);
  const lines = [...names, ...words.map((text) => ["label", text])];
  const first = box / 2 + 4 - 6.5 * (lines.length - 1);
  return [
    svg("rect", { x: 4 - COLUMN / 2, width: COLUMN - 8, height: box, rx: 3 }),
    ...lines.map(([kind, text], line) => svg("text", { class: kind, y: first + 13 * line }, text)),
  ];
}

function drawNode(item) {
  const node = item.more ? { name: `${item.more} more inputs` } : nodes[item.id];
  const folded = canUnfold(nodes, item);
  const about = [node.name, node.label, item.more ? "" : describe(node)].filter(Boolean);
  const group = svg(
    "g",
    {
      class: ["node", node.kind, node.alone && "alone", uses[item.id] > 1 && "repeated"]
        .filter(Boolean)
        .join(" "),
      transform: `translate(${(item.x + 0.5) * COLUMN} ${item.depth * row + 2})`,
    },
    svg("title", {}, about.join("\n")),
    svg("path", { class: "wire", d: `M0 0V${box + 10}` }),
    node.name && caption(node),
    svg(
      "g",
      { transform: `translate(0 ${box + 10})` },
      svg("path", { class: "symbol", d: folded ? FOLDED : SYMBOLS[node.kind] }),
      svg("text", { class: "mark", y: folded ? 29 : 23 }, folded ? "+" : mark(node)),
      node.p && svg("text", { class: "label", y: 46 }, node.p),
    ),
  );
  if (folded || item.children) makeButton(group, item, folded);
  item.element = group;
  return group;
}

function makeButton(group, item, folded) {
  const toggle = () => {
    const anchor = item.parent ?? item;
    const before = anchor.element.getBoundingClientRect().left;
    if (folded) unfold(nodes, item);
    else item.children = null;
    draw();
    holder.scrollLeft += anchor.element.getBoundingClientRect().left - before;
    anchor.element.focus({ preventScroll: true });
  };
  group.setAttribute("role", "button");
  group.setAttribute("tabindex", 0);
  group.setAttribute("aria-expanded", !folded);
  group.addEventListener("click", toggle);
  group.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    toggle();
  });
}

function wires(item) {
  const across = (each) => (each.x + 0.5) * COLUMN;
  const bus = (item.depth + 1) * row - 10;
  const drops = item.children.map((child) => `M${across(child)} ${bus}v12`).join("");
  const ends = `M${across(item.children[0])} ${bus}H${across(item.children.at(-1))}`;
  const stem = `M${across(item)} ${item.depth * row + box}V${bus}`;
  return svg("path", { class: "wire", d: stem + ends + drops });
}

function draw() {
  const { items, columns, levels } = layOut(root);
  const [width, height] = [columns * COLUMN, levels * row];
  const frame = { width, height, viewBox: `0 0 ${width} ${height}`, "aria-label": "Fault tree" };
  const open = items.filter((item) => item.children);
  holder.replaceChildren(svg("svg", frame, open.map(wires), items.map(drawNode)));
  holder.classList.toggle("fitted", width < MOST_SHRUNK * holder.clientWidth);
  const opened = new Set(open.map((item) => item.id));
  byId("unfold").disabled = !items.some((item) => canUnfold(nodes, item) && !opened.has(item.id));
}

function show(columns, deepest) {
  unfoldTo(nodes, root, columns, deepest);
  draw();
  holder.scrollLeft = (root.x + 0.5) * COLUMN - holder.clientWidth / 2;
}

function start() {
  root = branch(nodes.length - 1);
  const small = uses.reduce((sum, count, id) => sum + count * !nodes[id].inputs, 0) <= SMALL_TREE;
  show(small ? SMALL_TREE : Math.max(6, Math.floor(holder.clientWidth / COLUMN)), 6);
}

byId("refold").addEventListener("click", start);
byId("unfold").addEventListener("click", () => {
  const { columns, levels } = layOut(root);
  show(2 * columns + 12, 2 * levels + 2);
});
start();
