/** The session's latest events, as the stream brings them. */
import { on, state } from "../model/state.js";
import { byId, fill, h } from "./dom.js";

const MAX_EVENTS = 40;
const COMMON_FIELDS = ["seq", "step", "type"];

export function startEventLog() {
  const entries = h("div");
  fill(byId("events"), h("p", {}, "What happens in the session, the newest first."), entries);
  on(["worldId", "sessionId"], () => fill(entries));
  on(["frame"], () => {
    for (const event of state.frame?.events?.slice(-MAX_EVENTS) ?? []) {
      const fields = Object.entries(event).filter(([name]) => !COMMON_FIELDS.includes(name));
      const details = [`step ${event.step}`, ...fields.map((field) => field.join(" "))].join(" · ");
      entries.prepend(h("div", { className: "entry" }, h("code", {}, event.type), h("small", {}, details)));
      entries.children[MAX_EVENTS]?.remove();
    }
  });
}
