/** The daemon's OpenAPI document, and the reading of its schemas. */
import { get } from "./client.js";

/** @type {Json} */
export let openApi = null;

export async function loadOpenApi() {
  openApi ??= await get("/openapi.json");
}

/**
 * The schema behind a reference, or behind the first of several alternatives.
 * @param {Json} schema
 * @returns {Json}
 */
export function resolve(schema) {
  const { $ref, anyOf, oneOf, ...own } = schema;
  if ($ref) {
    const name = $ref.split("/").pop();
    return { ...resolve(openApi.components.schemas[name]), ...own, name };
  }
  const alternatives = anyOf ?? oneOf;
  return alternatives ? { ...resolve(alternatives[0]), ...own } : schema;
}

/** @param {string} name */
export function schemaNamed(name) {
  return resolve({ $ref: name });
}

/**
 * Its type, leaving null aside.
 * @param {Json} schema
 * @returns {string}
 */
export function typeOf(schema) {
  return [schema.type].flat().find((type) => type && type !== "null") ?? "any";
}
