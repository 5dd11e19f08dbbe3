// Making elements. Text only ever becomes text nodes, so a model's names cannot become markup.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {Element}
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS(byId("chart").namespaceURI, tag), attributes, children);
}

/**
 * Gives a menu its choices, as pairs of a value and a label.
 * @param {HTMLElement} element
 * @param {string[][]} choices
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
function offer(element, choices, chosen, choose) {
  const menu = /** @type {HTMLSelectElement} */ (element);
  menu.replaceChildren(...choices.map(([value, label]) => html("option", { value }, label)));
  menu.value = chosen;
  menu.onchange = () => choose(menu.value);
}
