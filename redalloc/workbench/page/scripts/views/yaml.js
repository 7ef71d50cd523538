// The study as text. Each mistake and warning stands at the end of its line.
import { byId } from "../../../../report/shell/dom.js";
import { el, isUnsent } from "../forms/elements.js";
import { send, state } from "../model/state.js";

const PAUSE_IN_MS = 400;
const SPARE_ROWS = 2;
let timer;

export function yamlView() {
  const box = byId("yaml");
  const isTyping = box && box === document.activeElement && isUnsent(box);
  const text = state.unsentText ?? state.study.text;
  const rows = (isTyping ? box.value : text).split("\n");
  const input = ({ target }) => {
    target.rows = target.value.split("\n").length + SPARE_ROWS;
    clearTimeout(timer);
    timer = setTimeout(() => commit(target), PAUSE_IN_MS);
  };
  const area = el(
    "textarea",
    {
      id: "yaml",
      "aria-label": "The study as YAML",
      rows: rows.length + SPARE_ROWS,
      wrap: "off",
      spellcheck: "false",
      input,
      change: ({ target }) => commit(target),
      keydown: keepIndentation,
    },
    text,
  );
  const lines = Map.groupBy(
    state.study.findings.filter(({ line }) => line),
    ({ line }) => Math.min(line, rows.length),
  );
  const mark = ([line, findings]) =>
    el(
      findings[0].isMistake ? "p.mark.mistake" : "p.mark.warning",
      { style: `--line-number: ${line}; --length: ${rows[line - 1].length}` },
      findings.map(({ cause }) => cause).join(" · "),
    );
  const widest = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return el(
    "div.yaml.card",
    el("pre.numbers", { "aria-hidden": true }, rows.map((_, place) => place + 1).join("\n")),
    el(
      "div.sheet",
      { style: `min-width: ${widest + 8}ch` },
      el("div.marks", [...lines].map(mark)),
      area,
    ),
  );
}

export function goToLine(line) {
  const box = byId("yaml");
  const start = box.value.split("\n", line - 1).reduce((sum, row) => sum + row.length + 1, 0);
  box.focus({ preventScroll: true });
  box.setSelectionRange(start, start);
  const sheet = box.closest(".yaml");
  sheet.scrollTop = (box.clientHeight * line) / box.rows - sheet.clientHeight / 2;
}

function commit(box) {
  clearTimeout(timer);
  if (box.value === (box.sent ?? box.defaultValue)) return;
  box.sent = box.value;
  // It stays on the page until the server has taken it, since typing is too much to lose.
  state.unsentText = box.value;
  send("write", { text: box.value }, { unsentText: null });
}

function keepIndentation(event) {
  if (event.key !== "Enter" || event.isComposing) return;
  const { value, selectionStart } = event.target;
  const row = value.slice(value.lastIndexOf("\n", selectionStart - 1) + 1, selectionStart);
  event.preventDefault();
  document.execCommand("insertText", false, `\n${row.match(/^ */)[0]}`);
}
