// Where the names of marked designs go: beside their marks, and off the front and each other.
import { sum } from "../model/data.js";
import { leastBy } from "../model/pareto.js";
import { LETTER_WIDTH } from "./plotting.js";

// In pixels.
const HEIGHT = 15;
const DISTANCES = [14, 30];
const POINT_RADIUS = 5;
// Across and down from the mark. Of sides that are equally free, the first is taken.
const SIDES = [
  [-1, 1],
  [-1, -1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [1, 1],
  [0, 1],
  [0, -1],
];
// As a number of points hidden.
const COST_OF_A_CLASH = 1e5;

/**
 * Return a box {left, top, right, bottom} for the `text` of each mark. Marks and `points` have a
 * `left` and a `top`, and `area` is the box of the plot.
 */
export function placeLabels(marks, points, area) {
  const placed = [];
  for (const mark of marks) {
    const cost = (box) => {
      const clashes = placed.filter((other) => overlap(box, other)).length + !isWithin(box, area);
      const hidden = [points, marks].map((some) => some.filter((each) => hides(box, each)).length);
      return COST_OF_A_CLASH * clashes + sum(hidden);
    };
    placed.push(leastBy(boxesBeside(mark), cost));
  }
  return placed;
}

function boxesBeside(mark) {
  const width = (mark.text.length + 1) * LETTER_WIDTH;
  return DISTANCES.flatMap((distance) =>
    SIDES.map(([across, down]) => {
      const gap = distance / Math.hypot(across, down);
      const left = mark.left + across * (gap + width / 2) - width / 2;
      const top = mark.top + down * (gap + HEIGHT / 2) - HEIGHT / 2;
      return { left, top, right: left + width, bottom: top + HEIGHT };
    }),
  );
}

function hides(box, { left, top }) {
  const isAcross = left > box.left - POINT_RADIUS && left < box.right + POINT_RADIUS;
  return isAcross && top > box.top - POINT_RADIUS && top < box.bottom + POINT_RADIUS;
}

function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function isWithin(box, area) {
  const isAcross = box.left >= area.left && box.right <= area.right;
  return isAcross && box.top >= area.top && box.bottom <= area.bottom;
}
