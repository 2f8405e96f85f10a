/** Builds elements. Strings always become text, never markup. */
import { report } from "../model/state.js";

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id of an input, a select or a button */
export function controlById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @param {string} id */
export function dialogById(id) {
  return /** @type {HTMLDialogElement} */ (byId(id));
}

/**
 * An event's handler that shows its failure.
 * @param {() => unknown} action
 */
export function attempt(action) {
  return async () => {
    try {
      await action();
    } catch (error) {
      report(error);
    }
  };
}

/**
 * @param {string} text
 * @param {() => unknown} action
 * @param {Partial<HTMLButtonElement>} [properties]
 */
export function button(text, action, properties) {
  return h("button", { type: "button", onclick: attempt(action), ...properties }, text);
}

/**
 * @param {Element} element
 * @param {boolean} isPressed
 */
export function press(element, isPressed) {
  element.setAttribute("aria-pressed", String(isPressed));
}

/**
 * Leaves a list alone if it is the same, since it may be open.
 * @param {HTMLElement} select
 * @param {string[]} values
 * @param {string} chosen
 */
export function offer(select, values, chosen, textOf = (/** @type {string} */ value) => value) {
  const all = values.includes(chosen) || !chosen ? values : [...values, chosen];
  const contents = JSON.stringify([all, chosen]);
  if (select.dataset.contents !== contents) {
    select.dataset.contents = contents;
    fill(select, ...all.map((value) => h("option", { value, selected: value === chosen }, textOf(value))));
    Object.assign(select, { value: chosen, disabled: !all.length });
  }
}

/** @param {Record<string, Child>} facts those without a value are left out */
export function factList(facts) {
  const given = Object.entries(facts).filter(([, value]) => value);
  return h("dl", {}, ...given.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
}

/** @param {string} name such as `view_distance` */
export function inWords(name) {
  return name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
