/** The user's actions, each as a curl command to copy. */
import { asCurl } from "../api/curl.js";
import { on, state } from "../model/state.js";
import { button, byId, fill, h } from "./dom.js";

const MAX_ENTRIES = 60;
/** A whole world's JSON is copied, but not laid out. */
const MAX_SHOWN_CHARACTERS = 600;

/** @param {string} text */
async function copy(text) {
  if (isSecureContext) {
    return navigator.clipboard.writeText(text);
  }
  // Over plain HTTP, other than to localhost, a page has only the old way.
  const holder = document.body.appendChild(h("textarea", { value: text }));
  holder.select();
  document.execCommand("copy");
  holder.remove();
}

/** @param {Call} call */
function entryFor(call) {
  const command = asCurl(call);
  const isLong = command.length > MAX_SHOWN_CHARACTERS;
  const copier = button("Copy", () => copy(command).then(() => (copier.textContent = "Copied")));
  const text = h("pre", {}, isLong ? `${command.slice(0, MAX_SHOWN_CHARACTERS)}…` : command);
  return h("div", { className: "entry" }, text, copier);
}

export function startCurlLog() {
  const entries = h("div");
  fill(byId("curl"), h("p", {}, "Whatever you do here is a call to the API. The newest is first."), entries);
  let lastRun = "";
  on(["lastAction"], () => {
    if (!state.lastAction) {
      return;
    }
    const { call, topic } = state.lastAction;
    const run = topic ? `${call.path} ${topic}` : "";
    if (run && run === lastRun) {
      entries.firstChild?.remove();
    }
    lastRun = run;
    entries.prepend(entryFor(call));
    entries.children[MAX_ENTRIES]?.remove();
  });
}
