// Elements from data. Text only ever becomes text nodes, so no name can turn into markup.

const SVG_TAGS = ["svg", "path", "line"];

// el("a.button", { href, onclick }, "text", child, [children]). False and null are left out.
export function el(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  const node = SVG_TAGS.includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  if (classes.length) node.classList.add(...classes);
  for (const part of parts.flat(Infinity)) {
    if (part?.constructor === Object) Object.entries(part).forEach((pair) => set(node, ...pair));
    else if (part || part === 0) node.append(part);
  }
  return node;
}

function set(node, name, value) {
  if (name.startsWith("on")) (node.handlers ??= {})[name] = node[name] = value;
  else if (value || value === 0) node.setAttribute(name, value === true ? "" : value);
}

// Make `parent`'s children like `fresh`'s. What can stay does, so that a live screen keeps its
// focus, selection and pictures. An element with a data-key stays only for the same key.
export function update(parent, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    const match = node.dataset?.key
      ? [...parent.childNodes].slice(index).find((each) => each.dataset?.key === node.dataset.key)
      : old?.nodeName === node.nodeName && !old.dataset?.key && old;
    if (!match || match !== old) parent.insertBefore(match || node, old ?? null);
    if (match) adopt(match, node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function adopt(old, fresh) {
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  for (const name in { ...old.handlers, ...fresh.handlers }) old[name] = fresh[name];
  old.handlers = fresh.handlers;
  update(old, fresh);
}
