// The keys that work anywhere on the page.
import { isUnsent } from "../forms/elements.js";
import { state } from "../model/state.js";
import { step } from "./masthead.js";
import { save } from "./saving.js";

export function listenToKeys() {
  addEventListener("keydown", (event) => {
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (!isCommand || !state.study || state.choices || document.querySelector("dialog")) return;
    const key = event.key.toLowerCase();
    // While a box is being typed in, Undo is that box's own.
    const isTyping = event.target.matches("input[type=text]") && isUnsent(event.target);
    if (key === "s") save();
    else if (key === "z" && !isTyping) step(event.shiftKey ? "redo" : "undo");
    else if (key === "y" && !isTyping) step("redo");
    else return;
    event.preventDefault();
  });
}
