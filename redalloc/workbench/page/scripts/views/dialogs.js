// Questions that must be answered before going on.
import { el } from "../forms/elements.js";

/**
 * Return {choice, form}: the text of the button that was pressed, and the dialog's fields. Escape
 * and Cancel give no choice. Enter presses the first of `choices`, unless they are `isRisky`.
 */
export function question(title, content, choices, { isRisky = false } = {}) {
  const press = (text, place) =>
    el(place || isRisky ? "button" : "button.primary", { value: text }, text);
  const cancel = el("button", { value: "", formnovalidate: true, autofocus: isRisky }, "Cancel");
  const form = el(
    "form",
    { method: "dialog" },
    el("h2", title),
    content,
    el("footer", choices.map(press), cancel),
  );
  const dialog = el("dialog", { "aria-label": title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve({ choice: dialog.returnValue, form: new FormData(form) });
    });
  });
}
