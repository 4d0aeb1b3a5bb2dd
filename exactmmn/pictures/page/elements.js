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

/** The text in pieces, so that no line breaks inside a point such as (1, sqrt(3)). */
export function unbroken(text) {
  const pieces = text.split(/(\B\((?:[^()]|\([^()]*\))*\)[,.]?)/);
  return pieces.map((piece, i) => (i % 2 ? made("span", { className: "point" }, piece) : piece));
}

export function showRows(id, rows) {
  element(id).replaceChildren(
    ...rows.flatMap(([term, text]) => [made("dt", {}, term), made("dd", {}, ...unbroken(text))]),
  );
}
