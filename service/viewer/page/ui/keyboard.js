/** Shortcuts, and the keys that walk the avatar. Keys go by their place, whatever the keyboard's layout. */
import { intent, stopWalking } from "../model/avatar.js";
import { state, update } from "../model/state.js";
import { currentView } from "../scene/stage.js";
import { byId } from "./dom.js";
import { TOOLS } from "./tools.js";

/** @type {Record<string, string>} */
const BUTTON_KEYS = {
  Space: "play",
  Period: "step",
  KeyT: "top-view",
  KeyF: "fit",
  ...Object.fromEntries(Object.keys(TOOLS).map((tool, i) => [`Digit${i + 1}`, `tool-${tool}`])),
};

const WAYS = {
  up: ["KeyW", "ArrowUp"],
  down: ["KeyS", "ArrowDown"],
  left: ["KeyA", "ArrowLeft"],
  right: ["KeyD", "ArrowRight"],
};

const held = new Set();

/** Up the screen is away from the camera. */
function steer() {
  const isHeld = (/** @type {string[]} */ keys) => Number(keys.some((key) => held.has(key)));
  const [right, down] = [isHeld(WAYS.right) - isHeld(WAYS.left), isHeld(WAYS.down) - isHeld(WAYS.up)];
  intent.heading = right || down ? currentView().azimuth + Math.atan2(right, down) : null;
  intent.running = Boolean(isHeld(["ShiftLeft", "ShiftRight"]));
}

/** @param {KeyboardEvent} event */
function isForControl({ target, code, ctrlKey, metaKey, altKey }) {
  const owners = code === "Space" ? "input, select, dialog, button" : "input, select, dialog";
  return ctrlKey || metaKey || altKey || (target instanceof Element && target.closest(owners));
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  if (isForControl(event)) {
    return;
  }
  held.add(event.code);
  steer();
  if (event.code === "Escape") {
    return state.avatar ? stopWalking() : update({ selected: "", tool: "select" });
  }
  if (event.code in BUTTON_KEYS) {
    event.preventDefault();
    byId(BUTTON_KEYS[event.code]).click();
  }
}

export function startKeyboard() {
  addEventListener("keydown", pressKey);
  addEventListener("keyup", (event) => {
    held.delete(event.code);
    steer();
  });
  addEventListener("pointermove", steer);
  // A control that was clicked would otherwise keep the keys for itself.
  addEventListener("click", ({ target, detail }) => {
    if (detail && target instanceof Element) {
      /** @type {HTMLElement | null} */ (target.closest("button, [type=checkbox]"))?.blur();
    }
  });
  addEventListener("blur", () => {
    held.clear();
    steer();
  });
}
