// Start the page, and draw all of it whenever the state changes.
import { byId } from "../../../report/shell/dom.js";
import { commitTyping } from "./forms/controls.js";
import { el, isUnsent, show } from "./forms/elements.js";
import { KINDS_OF_NAME, namesOf } from "./model/names.js";
import { ask, hasToken } from "./model/server.js";
import { isWaiting, onChange, send, state, update } from "./model/state.js";
import { alternativesView } from "./views/alternatives.js";
import { blocksView } from "./views/blocks.js";
import { componentsView } from "./views/components.js";
import { drawDiagram } from "./views/diagram.js";
import { drawMasthead } from "./views/masthead.js";
import { drawFindings, drawNotices } from "./views/notices.js";
import { showChoices, watchDrops } from "./views/opening.js";
import { follow, listenToExplorers } from "./views/running.js";
import { drawRuns } from "./views/runs.js";
import { sectionsView } from "./views/sections.js";
import { listenToKeys } from "./views/shortcuts.js";
import { startView } from "./views/start.js";
import { drawTabs, openTab } from "./views/tabs.js";
import { yamlView } from "./views/yaml.js";

const NO_TOKEN = "Open the whole address that `redalloc edit` printed, with its token.";
const VIEWS = {
  components: componentsView,
  blocks: blocksView,
  alternatives: alternativesView,
  yaml: yamlView,
};

function draw() {
  const focused = document.activeElement;
  const tab = state.study && !state.choices ? openTab() : null;
  document.querySelector("main").dataset.tab = tab ?? "start";
  byId("tabs").hidden = !tab;
  byId("findings").hidden = !tab || (tab === "run" && state.study.designs !== null);
  byId("diagram").hidden = !tab || tab === "run";
  byId("view").hidden = tab === "run";
  byId("runs").hidden = tab !== "run";
  drawMasthead();
  drawNotices();
  if (tab) drawStudy(tab);
  else show(byId("view"), state.choices && startView());
  settleFocus(focused);
}

function drawStudy(tab) {
  drawTabs();
  drawFindings();
  if (tab === "run") {
    drawRuns();
    return;
  }
  const view = (VIEWS[tab] ?? sectionsView)(tab);
  view.dataset.key = tab;
  show(byId("view"), view);
  drawDiagram();
  for (const kind of KINDS_OF_NAME) drawSuggestions(kind);
}

/** Options are slow to make, so a list of them is made only when its names have changed. */
function drawSuggestions(kind) {
  const id = `names-of-${kind}`;
  const list = byId(id) ?? byId("suggestions").appendChild(el("datalist", { id }));
  const names = namesOf(kind);
  if (list.facts === JSON.stringify(names)) return;
  list.facts = JSON.stringify(names);
  show(
    list,
    names.map((value) => el("option", { value })),
  );
}

/** The focus goes where it was asked to, unless that would cut into someone's typing. */
function settleFocus(focused) {
  const asked = state.focus && document.querySelector(state.focus);
  state.focus = null;
  const isTyping = focused?.isConnected && focused.matches("input[type=text]") && isUnsent(focused);
  if (asked && !isTyping) asked.focus();
  else if (focused?.isConnected && document.activeElement === document.body) focused.focus();
}

async function begin() {
  const facts = hasToken ? await ask("facts") : { errors: [NO_TOKEN] };
  if (facts.errors) {
    onChange(draw);
    update({ notice: { isError: true, lines: facts.errors } });
    return;
  }
  state.facts = facts;
  await send("state");
  if (!state.study) await showChoices();
  onChange(draw);
  update();
  watchDrops();
  listenToKeys();
  listenToExplorers();
  follow();
  // The file or the catalogue may have been changed in another window.
  addEventListener("focus", () => isWaiting() || send("state"));
  addEventListener("beforeunload", commitTyping);
}

await begin();
document.body.dataset.ready = "true";
