// Making elements. Every text goes in as text, never as markup.

export function element(id) {
  return document.getElementById(id);
}

/** A new element; a string among its children becomes text. */
export function made(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function showRows(id, rows) {
  element(id).replaceChildren(
    ...rows.flatMap(([term, text]) => [made("dt", {}, term), made("dd", {}, text)]),
  );
}
