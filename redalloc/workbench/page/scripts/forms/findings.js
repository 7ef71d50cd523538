// Putting each mistake and warning beside its field. A field is an element with a `data-path`.
import { state } from "../model/state.js";
import { startsWith } from "../model/tree.js";
import { el } from "./elements.js";

export function pathAttribute(path) {
  return { "data-path": JSON.stringify(path) };
}

export function findingsUnder(path) {
  return state.study.findings.filter((finding) => startsWith(finding.path, path));
}

/** Return the field that lies deepest along a path, or undefined. */
export function nearestField(holder, path) {
  const all = [holder, ...holder.querySelectorAll("[data-path]")];
  const fields = new Map(all.toReversed().map((field) => [field.dataset.path, field]));
  for (let length = path.length; length > 0; length -= 1) {
    const field = fields.get(JSON.stringify(path.slice(0, length)));
    if (field) return field;
  }
}

/** Add the findings to a form that has just been built, and return it. */
export function withFindings(holder) {
  for (const finding of state.study.findings) {
    const field = nearestField(holder, finding.path);
    if (!field) continue;
    const own = field.querySelector(":scope > .control input, :scope > input");
    if (finding.isMistake) own?.setAttribute("aria-invalid", "true");
    own?.setAttribute("aria-description", finding.cause);
    const slot = field.querySelector(":scope > .findings");
    (slot ?? field).append(findingLine(finding, JSON.parse(field.dataset.path).length));
  }
  return holder;
}

/** The line names whatever of its key lies below the first `depth` steps. */
export function findingLine({ isMistake, path, cause }, depth) {
  const below = path.slice(depth).join(".");
  const text = below ? `${below}: ${cause}` : cause.charAt(0).toUpperCase() + cause.slice(1);
  return el(isMistake ? "p.finding.mistake" : "p.finding.warning", text);
}

/** Return a dot for the worst of these findings, if there are any. */
export function dot(findings) {
  if (!findings.length) return false;
  const kind = findings.some(({ isMistake }) => isMistake) ? "mistake" : "warning";
  const title = findings.map(({ cause }) => cause).join("\n");
  return el(`span.dot.${kind}`, { role: "img", "aria-label": `has a ${kind}`, title });
}
