/** The demos, the choice of world and session, the layers and the legend. */
import { demoOnShow, DEMOS, runDemo } from "../demos/run.js";
import { on, state, update } from "../model/state.js";
import { css, STATE_COLORS } from "../scene/palette.js";
import { button, byId, controlById, fill, h, inWords, offer, press } from "./dom.js";

function startDemoList() {
  const buttons = DEMOS.map((demo) => {
    const element = button(demo.title, () => run(demo), { id: `demo-${demo.id}` });
    element.append(h("small", {}, demo.subtitle));
    return element;
  });
  /** @param {import("../demos/kit.js").Demo} demo */
  async function run(demo) {
    buttons.forEach((element) => (element.disabled = true));
    await runDemo(demo).finally(() => buttons.forEach((element) => (element.disabled = false)));
  }
  fill(byId("demos"), ...buttons);
  on(["worldId", "sessionId"], () =>
    buttons.forEach((element, i) => press(element, DEMOS[i] === demoOnShow())),
  );
}

function startChoosers() {
  const [world, session] = [controlById("world"), controlById("session")];
  world.onchange = () => update({ worldId: world.value, sessionId: "" });
  session.onchange = () => update({ sessionId: session.value });
  on(["worlds", "sessions", "worldId", "sessionId"], () => {
    offer(world, state.worlds, state.worldId);
    offer(session, state.sessions, state.sessionId);
  });
}

function startLayers() {
  for (const name of /** @type {(keyof typeof state.layers)[]} */ (Object.keys(state.layers))) {
    const box = h("input", { type: "checkbox", id: `layer-${name}`, checked: state.layers[name] });
    box.onchange = () => update({ layers: { ...state.layers, [name]: box.checked } });
    on(["layers"], () => (box.checked = state.layers[name]));
    byId("layers").append(h("label", {}, box, inWords(name)));
  }
  const cut = controlById("cut");
  cut.oninput = () => update({ cut: cut.valueAsNumber });
  on(["worldId"], () => update({ cut: 1 }));
  on(["cut"], () => (cut.valueAsNumber = state.cut));
}

export function startSidebar() {
  startDemoList();
  startChoosers();
  startLayers();
  for (const [name, color] of Object.entries(STATE_COLORS)) {
    const swatch = h("i");
    swatch.style.color = css(color);
    byId("legend").append(h("span", {}, swatch, name));
  }
}

/** Keeps `#world/session` in the address, so that a view can be reloaded or shared. */
export function followAddress() {
  const read = () => {
    const [worldId, sessionId = ""] = location.hash.slice(1).split("/");
    update(worldId ? { worldId, sessionId } : {});
  };
  on(["worldId", "sessionId"], () => {
    history.replaceState(null, "", `#${[state.worldId, state.sessionId].filter(Boolean).join("/")}`);
  });
  addEventListener("hashchange", read);
  read();
}
