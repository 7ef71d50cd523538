// The commands, the progress of a run, and the pages of its results.
import { byId } from "../../../../report/shell/dom.js";
import { formatCount } from "../../../../report/shell/numbers.js";
import { button, menu, segmented, textBox } from "../forms/controls.js";
import { el, show } from "../forms/elements.js";
import { resultAddress } from "../model/server.js";
import { state, update } from "../model/state.js";
import { activeRun, start, stop } from "./running.js";

const COMMANDS = {
  optimize: {
    title: "Optimize",
    job: "Finds the designs that no other beats. Any of them then goes to Simulate in one click.",
    options: ["jobs"],
  },
  simulate: {
    title: "Simulate",
    job: "Evaluates one design: its availability, its cost, and what causes its downtime.",
    options: ["rel-error", "samples", "jobs"],
  },
  "fault-tree": {
    title: "Fault tree",
    job: "Finds one design's exact probability of failure, minimal cut sets and importance.",
    options: ["basis", "mission", "samples", "jobs"],
  },
};
// Each option's title, what holds without it, and its help.
const OPTIONS = {
  basis: [
    "Basis",
    "unrepaired",
    "Whether events are failures with no repair, or unavailabilities.",
  ],
  jobs: ["Workers", "all cores", "How many cores to use."],
  "rel-error": [
    "Relative error",
    "none",
    "Run until the standard error of unavailability is this share of it, such as 0.01.",
  ],
  samples: ["Samples", "none", "Draw the uncertain parameters this many times."],
  mission: ["Mission", "the study's", "Such as 720 or 2 years."],
};
const WORDS = { basis: ["unrepaired", "unavailability"] };
const ENDINGS = { finished: "Finished", stopped: "Stopped", failed: "Failed" };
// The runs whose pages have been opened. Their frames are kept, with whatever was chosen in them.
const opened = new Set();

export function drawRuns() {
  const { runs } = state;
  const shown = runs.find(({ number }) => number === state.shownRun) ?? runs.at(-1);
  if (shown?.folder) opened.add(shown.number);
  const frames = runs
    .filter(({ number }) => opened.has(number))
    .map((run) => frame(run, run === shown));
  show(
    byId("runs"),
    el("section.card.commands", commandBar(), shown && statusBar(shown)),
    el("div.stage", el("div.frames", frames), !shown?.folder && waiting(shown)),
  );
}

function chosenCase() {
  const { cases } = state.study;
  return cases.find(({ name }) => name === state.shownCase) ?? cases[0];
}

function obstacle() {
  if (state.study.designs === null) return "Mend the study's mistakes first.";
  if (state.command === "optimize" || chosenCase().isFixed) return null;
  return "This needs one design, and the study leaves decisions open. Fix them, or optimize and then simulate a design from the front.";
}

function commandBar() {
  const { command, study } = state;
  const commands = Object.entries(COMMANDS).map(([name, { title }]) => [name, title]);
  const takesOne = command !== "optimize" && study.cases.length > 1;
  const cases = study.cases.map(({ name }) => [name, name]);
  const options = () => ({
    ...Object.fromEntries(
      COMMANDS[command].options.map((name) => [name, state.options[name] ?? ""]),
    ),
    ...(takesOne && { alternative: chosenCase().name }),
  });
  const run = activeRun();
  const isBarred = Boolean(obstacle());
  const action = run
    ? button(run.status === "stopping" ? "Stop at once" : "Stop", stop, { class: "stop", id: "go" })
    : button(study.isSaved ? "Run" : "Save and run", () => isBarred || start(command, options), {
        class: isBarred ? false : "primary",
        "aria-disabled": isBarred,
        id: "go",
      });
  return el(
    "div.bar",
    segmented("Command", commands, command, (name) => update({ command: name })),
    takesOne &&
      el(
        "label",
        "Alternative",
        menu("Alternative", cases, chosenCase().name, (shownCase) => update({ shownCase })),
      ),
    COMMANDS[command].options.map(optionBox),
    action,
    el("p.hint", obstacle() ?? COMMANDS[command].job),
  );
}

function optionBox(name) {
  const [title, placeholder, help] = OPTIONS[name];
  const commit = (text) => update({ options: { ...state.options, [name]: text } });
  const value = state.options[name] ?? "";
  const words = WORDS[name]?.map((word) => [word, word]);
  const control = words
    ? menu(title, words, value || placeholder, commit)
    : textBox(title, value, commit, { placeholder });
  return el("label", { title: help, "data-key": name }, title, control);
}

function statusBar(shown) {
  const { status, seconds, folder, isOutdated, log } = shown;
  const listed = state.runs.map(({ number, title }) => [number, title]);
  const ending = ENDINGS[status] && `${ENDINGS[status]} after ${duration(seconds)}.`;
  const warnings = log.filter((line) => line.startsWith("warning: ")).length;
  return el(
    "div.bar.status",
    el("span.hint", "Results"),
    segmented("Results", listed, shown.number, (shownRun) => update({ shownRun })),
    el("p", { id: "run-status", role: "status" }, ending, folder && ` The files are in ${folder}.`),
    folder &&
      warnings > 0 &&
      el("span.badge.orange", `${warnings} warning${warnings > 1 ? "s" : ""}`),
    isOutdated && el("span.badge.orange", "The study has changed since"),
    folder &&
      el(
        "a",
        { href: resultAddress(shown.number), target: "_blank", rel: "noopener" },
        "Open in a new tab",
      ),
  );
}

function waiting(run) {
  if (!run) return el("section.card.waiting", el("p.empty", "The result opens here."));
  const lines = run.log.map((line) => el("p", line));
  return el(
    "section.card.waiting",
    ENDINGS[run.status] ? el("h2", `${ENDINGS[run.status]}, with no result`) : progress(run),
    lines.length > 0 &&
      el(run.status === "failed" ? "div.log.failed" : "div.log", { role: "log" }, lines),
  );
}

function progress({ status, seconds, progress: { stage, done, total, remark, secondsLeft } }) {
  const facts = [
    total > 0 && `${formatCount(Math.min(done, total))} of ${formatCount(total)}`,
    remark,
    `${duration(seconds)} so far`,
    secondsLeft !== undefined && `at most ${duration(secondsLeft)} left`,
  ];
  return [
    el("h2", status === "stopping" ? "Stopping" : stage || "Starting"),
    el("progress", { "aria-label": "Progress", ...(total > 0 && { max: total, value: done }) }),
    el("p.hint", facts.filter(Boolean).join(" · ")),
  ];
}

function frame({ number, title }, isShown) {
  return el("iframe", {
    "data-key": String(number),
    class: isShown ? "shown" : false,
    title: `The result of ${title}`,
    src: resultAddress(number),
  });
}

function duration(seconds) {
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
