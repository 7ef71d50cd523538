// Build elements. Strings only ever become text, so a user's name cannot become markup.

export function byId(id) {
  return document.getElementById(id);
}

/**
 * Return an element: `make("td.number", {title: "Cost"}, "12")`. Attributes are optional, and
 * those that are functions listen for that event. Children may be nested lists, or falsy.
 */
export function make(selector, ...content) {
  const dot = selector.indexOf(".");
  const element = document.createElement(dot < 0 ? selector : selector.slice(0, dot));
  if (dot >= 0) element.className = selector.slice(dot + 1).replaceAll(".", " ");
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  appendAll(element, content);
  return element;
}

function appendAll(element, content) {
  for (const child of content) {
    if (Array.isArray(child)) appendAll(element, child);
    else if (child) element.append(child);
  }
}

/** Replace what an element holds. */
export function fill(element, ...content) {
  element.replaceChildren(...content.flat(Infinity).filter(Boolean));
  return element;
}
