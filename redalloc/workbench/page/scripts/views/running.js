// Starting a run, following it and stopping it.
import { refuse } from "../forms/collections.js";
import { commitTyping } from "../forms/controls.js";
import { ask } from "../model/server.js";
import { send, state, update } from "../model/state.js";
import { save } from "./saving.js";

const MS_BETWEEN_LOOKS = 300;
let isFollowing = false;

export function activeRun() {
  return state.runs.find(({ status }) => ["running", "stopping"].includes(status));
}

/** `options` is a function, since what is being typed may still change them. */
export async function start(command, options) {
  commitTyping();
  if (await save()) started(await send("run", { command, options: options() }));
}

export async function stop() {
  const { runs, errors } = await ask("stop");
  if (errors) refuse(errors[0]);
  else update({ runs });
}

export async function follow() {
  if (isFollowing) return;
  isFollowing = true;
  while (activeRun()) {
    await new Promise((resolve) => setTimeout(resolve, MS_BETWEEN_LOOKS));
    const { runs, errors } = await ask("runs");
    if (errors) {
      refuse(errors[0]);
      break;
    }
    state.runs = runs;
    if (state.tab === "run" || !activeRun()) update();
  }
  isFollowing = false;
}

/** An explorer in one of the page's own frames may ask for one of its designs to be simulated. */
export function listenToExplorers() {
  addEventListener("message", async ({ source, data }) => {
    const frame = [...document.querySelectorAll("iframe")].find(
      (each) => each.contentWindow === source,
    );
    if (!frame || typeof data?.simulate !== "string") return;
    const options = { jobs: state.options.jobs ?? "" };
    started(
      await send("simulate-design", {
        run: Number(frame.dataset.key),
        design: data.simulate,
        options,
      }),
    );
  });
}

function started({ runs, errors }) {
  if (errors || !runs) return;
  update({ shownRun: runs.at(-1).number });
  follow();
}
