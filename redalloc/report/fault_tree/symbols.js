// The usual fault-tree symbols, each 36 high and drawn down from (0, 0).

const AND = "M-17 34V17a17 17 0 0 1 34 0V34Z";
const OR = "M-17 36Q-18 12 0 0Q18 12 17 36Q0 25 -17 36Z";
const BUBBLE = "M-3.5 -3.5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0";
const HOUSE = "M0 0L16 13V34H-16V13Z";

export const FOLDED = "M0 0L19 34H-19Z";

export const SYMBOLS = {
  event: "M-16 16a16 16 0 1 0 32 0a16 16 0 1 0 -32 0",
  and: AND,
  or: OR,
  atleast: OR,
  nand: AND + BUBBLE,
  nor: OR + BUBBLE,
  xor: `${OR}M-17 41Q0 30 17 41Q0 30 -17 41`,
  not: `M0 0L13 28H-13Z${BUBBLE}`,
  null: "",
  true: HOUSE,
  false: HOUSE,
};

/** Return the word that stands in a gate's symbol. */
export function mark(node) {
  if (node.kind === "atleast") return `${node.least}/${node.inputs.length}`;
  if (node.kind === "true" || node.kind === "false") return node.kind;
  return node.kind === "and" || node.kind === "or" ? node.kind.toUpperCase() : "";
}

export function describe(node) {
  if (node.kind === "event") return `basic event, probability ${node.p}`;
  if (node.kind === "true" || node.kind === "false") return `always ${node.kind}`;
  if (node.kind === "null") return "passes its input on";
  if (node.kind === "atleast") return `at least ${node.least} of ${node.inputs.length} inputs`;
  return `${node.kind.toUpperCase()} of ${node.inputs.length} inputs`;
}
