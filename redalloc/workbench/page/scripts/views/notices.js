// What the last request had to tell, and the list of the study's mistakes and warnings.
import { byId } from "../../../../report/shell/dom.js";
import { counted } from "../../../../report/shell/numbers.js";
import { focusOn } from "../forms/collections.js";
import { button, signButton } from "../forms/controls.js";
import { el, show } from "../forms/elements.js";
import { nearestField } from "../forms/findings.js";
import { edit, send, setting, state, update, valueAt } from "../model/state.js";
import { asList, isMap, written } from "../model/tree.js";
import { revealing } from "./component_table.js";
import { tabOf } from "./tabs.js";
import { goToLine } from "./yaml.js";

const ACCEPTING = "Acknowledge it, so that the reports list it among the assumptions";

export function drawNotices() {
  const { notice, study } = state;
  show(
    byId("notices"),
    study?.hasChangedOnDisk &&
      el(
        "div.notice.warning",
        { "data-key": "disk" },
        el("p", `${study.name} has changed on disk. Saving will ask before it replaces that.`),
        button("Load it from disk", () => send("reload"), { class: "small" }),
      ),
    notice &&
      el(
        notice.isError ? "div.notice.refusal" : "div.notice.warning",
        { role: notice.isError && "alert" },
        el(
          "div.lines",
          notice.lines.map((line) => el("p", line)),
        ),
        signButton("×", "Dismiss", () => update({ notice: null })),
      ),
  );
}

export function drawFindings() {
  const { findings } = state.study;
  const mistakes = findings.filter(({ isMistake }) => isMistake).length;
  const count = mistakes ? counted(mistakes, "mistake") : counted(findings.length, "warning");
  const isOpen = state.areFindingsOpen;
  const line = (finding) =>
    el(
      "li",
      button(finding.text, () => goTo(finding), { class: "text", title: finding.text }),
      finding.code &&
        button("Accept", () => accept(finding.code), { class: "small", title: ACCEPTING }),
    );
  const toggle = () => update({ areFindingsOpen: !isOpen });
  const kind = mistakes ? "mistake" : "warning";
  show(
    byId("findings"),
    findings.length
      ? [
          button(count, toggle, { class: `count ${kind}`, "aria-expanded": isOpen }),
          el(isOpen ? "ul.open" : "ul", findings.slice(0, isOpen ? undefined : 1).map(line)),
        ]
      : el("p.sound", "No mistakes and no warnings."),
  );
}

/** It leads on to the box for the reason. */
function accept(code) {
  const path = ["acknowledged"];
  const added = () => {
    const given = valueAt(path);
    const codes = isMap(given) ? given : asList(given).map((each) => [written(each), ""]);
    return [setting(path, new Map([...codes, [code, ""]]))];
  };
  edit(added, { tab: tabOf(path), ...focusOn([...path, code], 2) });
}

function goTo({ path, line }) {
  if (state.tab === "yaml" || !state.study.tree || !path.length) {
    update({ tab: "yaml" });
    goToLine(line ?? 1);
    return;
  }
  const [section, name] = path;
  const block = section === "blocks" && name !== undefined && { block: name, group: null };
  const component = section === "components" && name !== undefined && revealing(path);
  update({ tab: tabOf(path), ...block, ...component });
  const field = nearestField(byId("view"), path);
  field?.scrollIntoView({ block: "center" });
  field?.querySelector("input, select, button")?.focus();
}
