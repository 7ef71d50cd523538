// Views are built afresh for each change and then laid over what is on the page, so that the
// focus, the scroll and whatever is being typed stay as they are.
import { make } from "../../../../report/shell/dom.js";

/** As `make`, but its listeners can be replaced. False leaves an attribute out, unless it is ARIA. */
export function el(selector, ...content) {
  const given = content[0]?.constructor === Object ? content.shift() : {};
  const attributes = {};
  const listeners = {};
  for (const [name, value] of Object.entries(given)) {
    if (typeof value === "function") listeners[name] = value;
    else if (value !== false || name.startsWith("aria-")) attributes[name] = value;
  }
  return listen(make(selector, attributes, ...content), listeners);
}

/** Make an element hold these children. One with a `data-key` is matched by that, and not by place. */
export function show(holder, ...content) {
  patchChildren(holder, [...make("div", ...content).childNodes]);
}

/**
 * Return the element, marked so that one with the same markup is left alone, listeners and all.
 * `known` is whatever its listeners know that the markup does not show.
 */
export function settled(element, known = "") {
  element.facts = `${known} ${element.outerHTML}`;
  return element;
}

/** Whether a text box holds something that has not been sent. */
export function isUnsent(box) {
  return box.value !== box.defaultValue && box.value !== box.sent;
}

function listen(element, listeners) {
  element.listeners = listeners;
  for (const type of Object.keys(listeners)) element.addEventListener(type, relay);
  return element;
}

function relay(event) {
  event.currentTarget.listeners[event.type]?.(event);
}

function patchChildren(parent, wanted) {
  const identity = (node) => `${node.nodeName} ${node.dataset?.key ?? node.classList?.[0] ?? ""}`;
  const present = Map.groupBy(parent.childNodes, identity);
  const kept = wanted.map((node) => patch(present.get(identity(node))?.shift(), node));
  for (const node of [...present.values()].flat()) node.remove();
  let next = parent.firstChild;
  for (const node of kept) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function patch(old, wanted) {
  if (!old) return wanted;
  if (wanted.facts !== undefined && wanted.facts === old.facts) return old;
  old.facts = wanted.facts;
  if (!(old instanceof Element)) {
    if (old.data !== wanted.data) old.data = wanted.data;
    return old;
  }
  const isBox = old.matches("input[type=text], textarea");
  const isTyping = old === document.activeElement || old.hasAttribute("data-is-draft");
  const typing = isBox && isTyping && isUnsent(old) ? old.value : undefined;
  const { value, checked } = wanted;
  for (const name of old.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value: text } of wanted.attributes) {
    if (old.getAttribute(name) !== text) old.setAttribute(name, text);
  }
  listen(old, wanted.listeners ?? {});
  patchChildren(old, [...wanted.childNodes]);
  if (isBox) old.sent = undefined;
  if (old.type === "checkbox") old.checked = checked;
  else if ((isBox || old.matches("select")) && old.value !== (typing ?? value)) {
    old.value = typing ?? value;
  }
  return old;
}
