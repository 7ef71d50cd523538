// What the page shows. The study lives in the server: a change goes there, and its answer is drawn.
import { ask } from "./server.js";
import { at, pack, startsWith, unpack } from "./tree.js";

// What a reload of the page comes back to.
const REMEMBERED = ["tab", "block", "component", "shownCase", "isDiagramHidden", "command"];

export const state = {
  // The schema, and other facts that never change.
  facts: null,
  study: null,
  revision: 0,
  runs: [],
  // What there is to start from, while that view is open.
  choices: null,
  // {isError, lines}: the answer to the last request.
  notice: null,
  tab: "blocks",
  // The selected block's name, and the path of the selected component or mode.
  block: null,
  component: null,
  // Places in the outline: that of the selected group, of the selected block, and those ticked.
  group: null,
  leaf: null,
  ticked: [],
  shownCase: null,
  isDiagramHidden: false,
  areFindingsOpen: false,
  // YAML that was typed, and that the server has not taken.
  unsentText: null,
  filter: "",
  page: 0,
  addedColumns: [],
  command: "optimize",
  options: {},
  shownRun: null,
  // The selector of what takes the focus at the next drawing.
  focus: null,
  ...JSON.parse(sessionStorage.getItem("view") ?? "{}"),
};

let draw = () => {};
let queue = Promise.resolve();
let waiting = 0;
// Those made since the last drawing, whose controls still hold the old names.
let renames = [];

export function onChange(listener) {
  draw = listener;
}

/** Change the state and draw it. While a request is under way, drawing waits for its answer. */
export function update(changes = {}) {
  Object.assign(state, changes);
  const view = Object.fromEntries(REMEMBERED.map((key) => [key, state[key]]));
  sessionStorage.setItem("view", JSON.stringify(view));
  if (waiting) return;
  renames = [];
  draw();
  document.body.ariaBusy = "false";
}

export function valueAt(path) {
  return at(state.study?.tree, path);
}

export function isWaiting() {
  return waiting > 0;
}

/**
 * Send a request after those before it, and return its answer. `asked` may be a function, which
 * is called when its turn comes. `then` holds changes to the state that follow if it succeeds.
 */
export function send(action, asked = {}, then = {}) {
  waiting += 1;
  document.body.ariaBusy = "true";
  if (waiting === 1 && action !== "state") state.notice = null;
  const answered = queue.then(async () => {
    try {
      const request = typeof asked === "function" ? asked() : asked;
      const answer = await ask(action, { ...request, revision: state.revision });
      take(answer);
      if (!answer.errors && !answer.conflict) {
        for (const each of request.edits ?? []) if (each.action === "rename") followRename(each);
        Object.assign(state, then);
      }
      return answer;
    } finally {
      waiting -= 1;
      update();
    }
  });
  queue = answered.catch(() => {});
  return answered;
}

/** Make edits as one step of the history. `edits` is a list, or a function that returns one. */
export function edit(edits, then = {}) {
  const current = () => (typeof edits === "function" ? edits() : edits);
  const asked = () => ({ edits: current().map((each) => ({ ...each, path: renamed(each.path) })) });
  return send("edit", asked, then);
}

export function setting(path, value, where = {}) {
  return { action: "set", path, value: pack(value), ...where };
}

export function removal(path) {
  return { action: "remove", path };
}

export function renaming(path, name) {
  return { action: "rename", path, name };
}

function take(answer) {
  const { study, revision, runs, errors, notes } = answer;
  if (study !== undefined) {
    state.study = study && { ...study, tree: unpack(study.tree), listed: unpack(study.listed) };
    if (revision !== state.revision && !errors) state.unsentText = null;
    state.revision = revision;
  }
  if (runs) state.runs = runs;
  if (errors) state.notice = { isError: true, lines: errors };
  else if (notes?.length) state.notice = { isError: false, lines: notes };
}

function followRename(rename) {
  renames.push(rename);
  if (state.block !== null) [, state.block] = renamed(["blocks", state.block]);
  if (state.component) state.component = renamed(state.component);
}

function renamed(path) {
  const follow = (now, { path: old, name }) =>
    startsWith(now, old) ? now.with(old.length - 1, name) : now;
  return renames.reduce(follow, path);
}
