// Small helpers for the document. Users' text only ever becomes text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// setValue leaves alone a field in which somebody has typed since it was last set.
export function setValue(field, value) {
  if (field !== document.activeElement || field.dataset.set !== value) field.value = value;
  field.dataset.set = value;
}

export function notify(text, mild = false) {
  byId("notice").textContent = text;
  byId("notice").classList.toggle("mild", mild);
  if (text) byId("notice").scrollIntoView({ block: "nearest" });
}
