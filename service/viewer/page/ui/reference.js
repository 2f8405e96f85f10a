/** The API reference, made from the daemon's OpenAPI document. */
import { loadOpenApi, openApi, resolve, typeOf } from "../api/schemas.js";
import { attempt, byId, controlById, dialogById, fill, h } from "./dom.js";

/** @param {string} text in which `code` stands between backticks */
function prose(text = "") {
  return h("p", {}, ...text.split("`").map((part, i) => (i % 2 ? h("code", {}, part) : part)));
}

/**
 * Its contents are made when it is first opened, since schemas nest deeply.
 * @param {HTMLElement} summary
 * @param {() => import("./dom.js").Child[]} contents
 */
function unfolding(summary, contents, className = "") {
  const details = h("details", { className }, summary);
  details.addEventListener("toggle", () => details.append(h("div", {}, ...contents())), { once: true });
  return details;
}

/**
 * @param {Json} schema
 * @returns {string}
 */
function typeText(schema) {
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) {
    return alternatives.map(typeText).join(" or ");
  }
  const { name, enum: names, items, type } = resolve(schema);
  if (typeOf(schema) === "array" && items) {
    return `list of ${typeText(items)}`;
  }
  return name ?? names?.map(String).join(" | ") ?? [type ?? "any"].flat().join(" or ");
}

/**
 * @param {string} name
 * @param {Json} property
 * @param {boolean} isRequired
 */
function field(name, property, isRequired) {
  const schema = resolve(property);
  const lowest = "exclusiveMinimum" in schema ? `over ${schema.exclusiveMinimum}` : schema.minimum;
  const notes = [
    typeText(property),
    isRequired && "required",
    schema.readOnly && "read-only",
    "maximum" in schema && `${lowest} to ${schema.maximum}`,
    "default" in schema && !schema.properties && `default ${JSON.stringify(schema.default)}`,
  ];
  const inner = schema.items ? resolve(schema.items) : schema;
  return h(
    "div",
    { className: "field" },
    h("code", {}, name),
    h("small", {}, notes.filter(Boolean).join(" · ")),
    prose(schema.description),
    inner.properties && unfolding(h("summary", {}, "Fields"), () => fields(inner)),
  );
}

/**
 * @param {Json} schema
 * @returns {HTMLElement[]}
 */
function fields(schema, marksRequired = true) {
  const { properties = {}, required = [] } = resolve(schema);
  return Object.entries(properties).map(([name, part]) =>
    field(name, part, marksRequired && required.includes(name)),
  );
}

/**
 * @param {string} heading
 * @param {Json} message a request's body, or a response
 */
function messagePart(heading, { content = {} }, marksRequired = false) {
  const json = content["application/json"] ?? content["application/problem+json"];
  const media = Object.keys(content).join(", ");
  return [
    h("h2", {}, heading),
    h("p", {}, media || "No body."),
    ...(json ? fields(json.schema, marksRequired) : []),
  ];
}

/** @param {Json} operation */
function operationDetails({ description, parameters = [], requestBody, responses }) {
  /** @type {Json[]} */
  const given = parameters;
  const successes = Object.keys(responses).filter((status) => status.startsWith("2"));
  return [
    prose(description),
    given.length > 0 && h("h2", {}, "Parameters"),
    ...given.map((one) =>
      field(`${one.name} (${one.in})`, { ...one.schema, description: one.description }, one.required),
    ),
    ...(requestBody ? messagePart("Body", requestBody, true) : []),
    ...messagePart(`Reply ${successes.join(", ")}`, responses[successes[0]]),
  ];
}

/** @param {string} filter */
function showOperations(filter) {
  const operations = Object.entries(openApi.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  const words = filter.toLowerCase().split(" ");
  const matching = operations.filter(({ method, path, summary }) =>
    words.every((word) => `${method} ${path} ${summary}`.toLowerCase().includes(word)),
  );
  const sections = openApi.tags.map((/** @type {Json} */ tag) => {
    const rows = matching
      .filter((operation) => operation.tags.includes(tag.name))
      .map((operation) => {
        const { method, path, summary } = operation;
        const parts = [
          h("span", { className: `method ${method}` }, method),
          h("code", {}, path),
          h("small", {}, summary),
        ];
        return unfolding(h("summary", {}, ...parts), () => operationDetails(operation), "operation");
      });
    return rows.length > 0 && h("section", {}, h("h3", {}, tag.name), prose(tag.description), ...rows);
  });
  const errors = unfolding(h("summary", {}, "What a failure returns"), () =>
    fields({ $ref: "Problem" }, false),
  );
  fill(byId("operations"), prose(openApi.info.description), errors, ...sections);
}

export function startReference() {
  const filter = controlById("reference-filter");
  filter.oninput = () => showOperations(filter.value);
  byId("close-reference").onclick = () => dialogById("reference").close();
  byId("open-reference").onclick = attempt(async () => {
    await loadOpenApi();
    showOperations(filter.value);
    dialogById("reference").showModal();
  });
}
