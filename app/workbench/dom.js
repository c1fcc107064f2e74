// Building the page. Strings only ever become text nodes, so nobody's text can become markup.

export const byId = (id) => document.getElementById(id);

/** Children may be nested in arrays; those that are null or false are left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

export function element(tag, properties = {}, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), children);
}

export function button(label, onclick, className = "") {
  return element("button", { type: "button", onclick, className }, label);
}

/** A message of the service, whose `names` are set as code. */
export function prose(message) {
  const parts = message.split(/`(\w+)`/);
  return parts.map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

/** Put a message in its place on the page, or hide the place if there is none. */
export function say(place, message = "") {
  fill(place, prose(message)).hidden = !message;
}

/** Tell a screen reader of a change that does not move the focus. */
export function announce(message) {
  byId("announcement").textContent = message.replaceAll("`", "");
}
