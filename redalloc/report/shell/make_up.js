// What the units of a block diagram are made of: a train's parts, and each component's modes.
// `makeUp` maps a component that has any to {parts, modes, isHidden}, as drawings.py gives them.
import { make } from "./dom.js";

const MOST_PARTS = 6;
const MOST_OPEN_LINES = 8;

/** Return a small box for each part of a train, to stand within its unit's box. */
export function partsOf(makeUp, name) {
  const texts = (makeUp.get(name)?.parts ?? []).map(partText);
  if (texts.length > MOST_PARTS) {
    texts.splice(MOST_PARTS - 1, Infinity, `${texts.length - MOST_PARTS + 1} more`);
  }
  const boxes = texts.map((text) => make("span", text));
  return boxes.length > 0 && make("div.rbd-parts", boxes);
}

/** Return the key to these components and to all their parts: one element, or none. */
export function makeUpKey(makeUp, used) {
  const names = new Set(used);
  // A Set's loop also visits what is added on the way.
  for (const name of names) for (const [part] of makeUp.get(name)?.parts ?? []) names.add(part);
  const lines = [...names].filter((name) => makeUp.has(name)).map((name) => line(makeUp.get(name)));
  if (!lines.length) return [];
  const key = make("details.rbd-key", make("summary", "Parts and failure modes"), lines);
  key.open = lines.length <= MOST_OPEN_LINES;
  return [key];
}

function line({ name, parts, modes, isHidden }) {
  const clauses = [
    parts.length > 0 && `is made of ${parts.map(partText).join(", ")}`,
    modes.length > 0 && `has the mode${modes.length > 1 ? "s" : ""} ${modes.join(", ")}`,
    isHidden && "has hidden failures",
  ];
  return make("p", make("b", name), ` ${clauses.filter(Boolean).join(", and ")}.`);
}

function partText([name, count]) {
  return count > 1 ? `${count} × ${name}` : name;
}
