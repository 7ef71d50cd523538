// Build elements. Strings only ever become text, so a user's name cannot become markup.

export function byId(id) {
  return document.getElementById(id);
}

/**
 * Return an element: `make("td.number", {title: "Cost"}, "12")`. Attributes are optional, and
 * those that are functions listen for that event. Children may be nested lists, or falsy.
 */
export function make(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  return fill(element, content);
}

/** Replace what an element holds. */
export function fill(element, ...content) {
  element.replaceChildren(...content.flat(Infinity).filter(Boolean));
  return element;
}
