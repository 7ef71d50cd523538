// Form controls that show a part of the state and change it.
import { make } from "../../../shell/dom.js";
import { data, designs } from "../model/data.js";
import { state, update, watch } from "../model/state.js";

/** A row of buttons that set `state[key]`. `options` is a list of [value, text]. */
export function segmented(name, key, options) {
  const buttons = options.map(([value, text]) =>
    make("button", { type: "button", click: () => update({ [key]: value }) }, text),
  );
  watch([key], () => {
    for (const [index, [value]] of options.entries()) {
      buttons[index].ariaPressed = value === state[key];
    }
  });
  return make("div.segmented", { role: "group", "aria-label": name }, buttons);
}

/** A list to pick from. It shows `read()`, and reads it again whenever `state[key]` changes. */
export function picker(
  name,
  options,
  key,
  read = () => state[key],
  write = (value) => update({ [key]: value }),
) {
  const select = make(
    "select",
    { "aria-label": name, change: () => write(options[select.selectedIndex][0]) },
    options.map(([, text]) => make("option", text)),
  );
  watch([key], () => (select.selectedIndex = options.findIndex(([value]) => value === read())));
  return select;
}

/**
 * A box for a number from 0 to `most`. `write` gets null while it is empty, and nothing while it
 * holds anything else; the box is then marked invalid.
 */
export function numberBox(name, key, read, write, { most, placeholder } = {}) {
  let typing = false;
  const input = () => {
    typing = true;
    if (box.validity.valid) write(box.value === "" ? null : box.valueAsNumber);
    typing = false;
  };
  const show = () => {
    if (!typing) box.value = read() ?? "";
  };
  const limits = { min: 0, max: most ?? 1e100, step: "any", placeholder };
  const box = make("input", { type: "number", "aria-label": name, ...limits, input, blur: show });
  watch([key], show);
  return box;
}

export function button(text, click, attributes = {}) {
  return make("button", { type: "button", click, ...attributes }, text);
}

/** A design's id, which selects it. */
export function designLink(row, attributes = {}) {
  return button(designs.id[row], () => update({ selected: row }), { class: "link", ...attributes });
}

/** Return the colour of an alternative, given its place. */
export function colourOf(place) {
  const { palette } = data.theme;
  return palette[place % palette.length];
}

export function swatch(place) {
  const isRound = place < data.theme.palette.length;
  return make(isRound ? "i.swatch" : "i.swatch.square", {
    style: `background: ${colourOf(place)}`,
  });
}

export function field(text, ...controls) {
  return make("label.field", make("span", text), controls);
}

/** Controls that are folded away under a title. */
export function fold(title, controls, isOpen = false) {
  const details = make("details", make("summary", title), make("div.stack", controls));
  details.open = isOpen;
  return details;
}

export function badges(standings) {
  return standings.map(([text, tone]) => make(`span.badge.${tone}`, text));
}

/** Draw a part of the page again, and give the focus back to the control with the same `data-key`. */
export function keepingFocus(holder, draw) {
  const key = holder.contains(document.activeElement) && document.activeElement.dataset.key;
  draw();
  if (key) holder.querySelector(`[data-key="${key}"]`)?.focus();
}

export function download(name, url) {
  make("a", { href: url, download: name }).click();
}

export function downloadText(name, text, type) {
  const url = URL.createObjectURL(new Blob([text], { type }));
  download(name, url);
  // The browser may still be asking where to save it.
  setTimeout(() => URL.revokeObjectURL(url), 600_000);
}
