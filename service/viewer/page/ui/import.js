/** Makes a world of a dropped 3D file, shows its bake, and lets the user correct its scale and up axis. */
import { get, list } from "../api/client.js";
import { perform } from "../model/actions.js";
import { refresh } from "../model/repeat.js";
import { state, update, worldPath } from "../model/state.js";
import { attempt, button, byId, controlById, counted, factList, fill, h } from "./dom.js";

const PROGRESS_PAUSE_MS = 150;
const MAX_STEM = 48;
const UNITS = { metres: 1, centimetres: 0.01, millimetres: 0.001, inches: 0.0254, feet: 0.3048 };

/** @typedef {{file: File, id: string, scale: string, up: string, isBaked?: boolean}} Upload an empty setting is left to the file */

/**
 * An id after the file's name that no world has, so that a drop never replaces anything.
 * @param {string} fileName
 */
async function freeWorldId(fileName) {
  const taken = new Set((await list("/v1/worlds")).map((world) => world.id));
  const words = fileName.replace(/\.[^.]*$/, "").match(/[\w-]+/g) ?? ["level"];
  const stem = words.join("-").slice(0, MAX_STEM);
  let id = stem;
  for (let number = 2; taken.has(id); number++) {
    id = `${stem}-${number}`;
  }
  return id;
}

/**
 * @param {Upload} upload
 * @param {import("./dom.js").Child[]} contents
 */
function showCard({ file }, ...contents) {
  byId("import").hidden = false;
  fill(byId("import"), h("h3", {}, file.name), ...contents);
}

/** @param {Upload} upload */
function corrections(upload) {
  const scale = h("input", {
    id: "import-scale",
    type: "number",
    step: "any",
    value: upload.scale,
    placeholder: "the file's",
  });
  const units = Object.entries(UNITS).map(([name, metres]) => h("option", { value: String(metres) }, name));
  const unit = h("select", {}, h("option", { value: "" }, "other"), ...units);
  const up = h(
    "select",
    { id: "import-up" },
    h("option", { value: "" }, "the file's"),
    h("option", {}, "y"),
    h("option", {}, "z"),
  );
  scale.oninput = () => (unit.value = Object.values(UNITS).includes(scale.valueAsNumber) ? scale.value : "");
  unit.onchange = () => (scale.value = unit.value);
  scale.dispatchEvent(new Event("input"));
  up.value = upload.up;
  const again = () => bake({ ...upload, scale: scale.value, up: up.value });
  return [
    h("label", { className: "row" }, "Unit", unit),
    h("label", { className: "row", title: "Metres for each of the file's units" }, "Scale", scale),
    h("label", { className: "row" }, "Up axis", up),
    h(
      "div",
      { className: "buttons" },
      button("Bake again", again, { id: "import-again", className: "primary" }),
      button("Close", () => (byId("import").hidden = true), { id: "import-close" }),
    ),
  ];
}

/** @param {World} world */
function resultOf({ id, mesh, navmesh }) {
  const size = navmesh?.max.map((high, i) => (high - navmesh.min[i]).toFixed(1));
  return factList({
    World: id,
    Read: mesh && `${counted(mesh.triangle_count, "triangle")}, ${mesh.format}`,
    Size: size && `${size.join(" × ")} m`,
    Walkable: navmesh && `${Math.round(navmesh.walkable_area).toLocaleString("en")} m²`,
    Navmesh: navmesh && counted(navmesh.polygon_count, "polygon"),
  });
}

/**
 * @param {Upload} upload
 * @returns {Promise<World>} once it is baked
 */
async function sendAndWait(upload) {
  const { file, id, scale, up } = upload;
  const [progress, stage] = [h("progress"), h("p", {}, "Sending and reading…")];
  let isCancelled = false;
  // A cancel deletes the world, so it is not offered for one that has been baked before.
  const cancel = !upload.isBaked && button("Cancel", () => (isCancelled = true), { id: "import-cancel" });
  showCard(upload, progress, stage, cancel);
  const query = new URLSearchParams(Object.entries({ scale, up }).filter(([, value]) => value)).toString();
  const path = `${worldPath(id)}/mesh${query && "?"}${query}`;
  /** @type {World} */
  let world = await perform({ method: "PUT", path, body: file, headers: { Prefer: "respond-async" } });
  while (world.status === "baking" && !isCancelled) {
    progress.value = world.progress;
    stage.textContent = `Baking: ${Math.round(100 * world.progress)}%`;
    await new Promise((resolve) => setTimeout(resolve, PROGRESS_PAUSE_MS));
    world = await get(worldPath(id));
  }
  if (isCancelled) {
    await perform({ method: "DELETE", path: worldPath(id) });
    throw new Error("The bake was cancelled.");
  }
  if (world.failure) {
    throw new Error(world.failure.detail);
  }
  return world;
}

/** @param {Upload} upload */
async function bake(upload) {
  try {
    const world = await sendAndWait(upload);
    const used = { ...upload, isBaked: true, scale: String(world.mesh?.scale), up: world.mesh?.up ?? "" };
    showCard(upload, resultOf(world), h("p", {}, "Wrong size, or on its side?"), ...corrections(used));
    const sessionId = state.worldId === world.id ? state.sessionId : "";
    update({ worldId: world.id, sessionId, layers: { ...state.layers, navmesh: true } });
    refresh();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    showCard(upload, h("p", { id: "import-failure", role: "alert" }, reason), ...corrections(upload));
  }
}

/** @param {File | undefined} file */
function importFile(file) {
  return attempt(async () => file && bake({ file, id: await freeWorldId(file.name), scale: "", up: "" }))();
}

export function startImport() {
  const chooser = controlById("level-file");
  byId("open-level").onclick = () => chooser.click();
  chooser.onchange = () => {
    importFile(chooser.files?.[0]);
    chooser.value = "";
  };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    importFile(event.dataTransfer?.files[0]);
  });
}
