// Boxes, menus and buttons.
import { el, isUnsent } from "./elements.js";

/** A box that hands over its text on Enter or on leaving it. Escape puts back what it held. */
export function textBox(label, value, commit, attributes = {}) {
  return el("input", {
    type: "text",
    value,
    "aria-label": label,
    autocomplete: "off",
    spellcheck: "false",
    change: ({ target }) => {
      if (!isUnsent(target)) return;
      target.sent = target.value;
      commit(target.value.trim());
    },
    keyup: ({ key, target }) => {
      if (key === "Escape") target.value = target.defaultValue;
    },
    ...attributes,
  });
}

/** Hand over whatever is being typed, as leaving its box would. */
export function commitTyping() {
  const box = document.activeElement;
  if (box?.matches("input[type=text], textarea")) box.dispatchEvent(new Event("change"));
}

/** `options` is a list of [value, text]. A value that is not among them is shown as it is. */
export function menu(label, options, value, choose, attributes = {}) {
  const all = options.some(([each]) => each === value) ? options : [...options, [value, value]];
  return el(
    "select",
    { "aria-label": label, change: ({ target }) => choose(target.value), ...attributes },
    all.map(([each, text]) => el("option", { value: each, selected: each === value }, text)),
  );
}

export function button(text, click, attributes = {}) {
  return el("button", { type: "button", click, ...attributes }, text);
}

/** A small button that shows a sign, and is named by its `label`. */
export function signButton(sign, label, click, attributes = {}) {
  return button(sign, click, { class: "sign", "aria-label": label, title: label, ...attributes });
}

export function checkbox(label, checked, toggle, attributes = {}) {
  const change = ({ target }) => toggle(target.checked);
  return el("input", { type: "checkbox", "aria-label": label, checked, change, ...attributes });
}

export function segmented(label, options, value, choose) {
  return el(
    "div.segmented",
    { role: "group", "aria-label": label },
    options.map(([each, text]) =>
      button(text, () => choose(each), { "aria-pressed": each === value }),
    ),
  );
}

/** A box for a new name, with its button. `others` are more controls between the two. */
export function adder(noun, add, attributes = {}, others = []) {
  const submit = (event) => {
    event.preventDefault();
    const form = event.currentTarget;
    const box = form.querySelector("input");
    const name = box.value.trim();
    box.value = "";
    box.focus();
    if (name) add(name, form);
  };
  const label = `New ${noun}`;
  const box = { type: "text", "aria-label": label, placeholder: label, autocomplete: "off" };
  return el(
    "form.adder",
    { submit },
    el("input", { ...box, "data-is-draft": "", ...attributes }),
    others,
    el("button", { "aria-label": `Add ${noun}` }, "Add"),
  );
}
