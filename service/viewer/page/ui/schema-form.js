/** Makes controls from a schema: a slider for a number, a list for a choice, a box for a flag. */
import { resolve, typeOf } from "../api/schemas.js";
import { perform } from "../model/actions.js";
import { refresh } from "../model/repeat.js";
import { report } from "../model/state.js";
import { h, inWords } from "./dom.js";

/** Schemas allow far more than is useful, so a slider spans this many times the usual value. */
const SLIDER_REACH = 4;
/** A range no wider than this is offered whole. */
const NARROW_RANGE = 7;
const SLIDER_STEPS = 100;

/** @typedef {(value: Json) => Promise<boolean>} Setter it tells whether the value was taken */

/**
 * @param {Json} schema
 * @param {number} value
 */
function sliderRange(schema, value) {
  const lowest = schema.minimum ?? schema.exclusiveMinimum;
  const usual = Math.max(Math.abs(schema.default ?? value), Math.abs(value) / 2) || 1;
  const reach = schema.maximum - lowest <= NARROW_RANGE ? Infinity : SLIDER_REACH * usual;
  const [min, max] = [Math.max(lowest, -reach), Math.min(schema.maximum, Math.max(reach, 2 * lowest))];
  const fine = 10 ** Math.floor(Math.log10((max - min) / SLIDER_STEPS));
  const step = typeOf(schema) === "integer" ? 1 : fine;
  const first = Math.ceil(min / step) * step + (min === schema.exclusiveMinimum ? step : 0);
  return { min: first.toPrecision(6), max: String(max), step: String(step) };
}

/**
 * @param {Json} schema
 * @param {number | null} value
 * @param {Setter} set
 */
function numberControls(schema, value, set) {
  const field = h("input", { type: "number", step: "any", placeholder: "auto" });
  const slider = h("input", { type: "range", ...sliderRange(schema, value ?? 1) });
  let taken = value === null ? "" : String(Number(value.toPrecision(4)));
  field.value = slider.value = taken;
  /** @param {string} text */
  async function change(text) {
    field.value = slider.value = text;
    if (await set(text ? Number(text) : null)) {
      taken = text;
    } else if (field.value === text) {
      field.value = slider.value = taken;
    }
  }
  slider.oninput = () => change(slider.value);
  field.onchange = () => change(field.value);
  return [field, slider];
}

/**
 * @param {Json} schema
 * @param {Json} value
 * @param {Setter} set
 * @returns {(HTMLInputElement | HTMLSelectElement)[]}
 */
function controlsFor(schema, value, set) {
  if (schema.enum) {
    const names = schema.enum.filter(Boolean);
    const select = h("select", {}, ...names.map((/** @type {string} */ name) => h("option", {}, name)));
    select.value = value;
    select.onchange = async () => (select.value = value = (await set(select.value)) ? select.value : value);
    return [select];
  }
  if (typeOf(schema) === "boolean") {
    const box = h("input", { type: "checkbox", checked: value });
    box.onchange = async () => (box.checked = value = (await set(box.checked)) ? box.checked : value);
    return [box];
  }
  return "maximum" in schema ? numberControls(schema, value, set) : [];
}

/**
 * Controls for each writable option that `value` has, those of nested objects included.
 * @param {Json} schema
 * @param {Json} value
 * @param {Setter} set takes a merge patch
 * @returns {HTMLElement[]}
 */
export function schemaForm(schema, value, set, prefix = "") {
  const [rows, sections] = /** @type {HTMLElement[][]} */ ([[], []]);
  for (const [name, property] of Object.entries(resolve(schema).properties)) {
    const part = resolve(property);
    const setPart = (/** @type {Json} */ patch) => set({ [name]: patch });
    if (part.readOnly || value[name] === undefined) {
      continue;
    }
    if (part.properties) {
      const inner = value[name] ? schemaForm(part, value[name], setPart, `${prefix}${name}.`) : [];
      sections.push(...(inner.length ? [h("h2", {}, inWords(name)), ...inner] : []));
      continue;
    }
    const controls = controlsFor(part, value[name], setPart);
    controls.forEach((control) => Object.assign(control, { name: prefix + name, ariaLabel: inWords(name) }));
    if (controls.length) {
      rows.push(h("label", { className: "option", title: part.description }, inWords(name), ...controls));
    }
  }
  return [...rows, ...sections];
}

/**
 * The names that lead to the one value of a patch.
 * @param {Json} patch
 * @returns {string}
 */
function topicOf(patch) {
  const [entry] = patch && typeof patch === "object" ? Object.entries(patch) : [];
  return entry ? `${entry[0]}.${topicOf(entry[1])}` : "";
}

/**
 * Sends patches in order. While a slider is dragged, those that a newer one has overtaken are skipped.
 * @param {(patch: Json) => Call[]} callsFor
 * @returns {Setter}
 */
export function patchSender(callsFor) {
  let queue = Promise.resolve(true);
  const newest = new Map();
  return (patch) => {
    const topic = topicOf(patch);
    newest.set(topic, patch);
    const sendIfNewest = async () => {
      for (const call of newest.get(topic) === patch ? callsFor(patch) : []) {
        await perform(call, topic);
      }
      refresh();
      return true;
    };
    queue = queue.then(sendIfNewest).catch((error) => {
      report(error);
      return false;
    });
    return queue;
  };
}
