/** The panel at the right, and its tabs. */
import { on, state } from "../model/state.js";
import { startCurlLog } from "./curl-log.js";
import { button, byId, press } from "./dom.js";
import { startEventLog } from "./event-log.js";
import { startInspector } from "./inspector.js";
import { startOptions } from "./options.js";

const TABS = { options: "Options", agent: "Agent", events: "Events", curl: "curl" };

/** @param {string} chosen */
function showTab(chosen) {
  for (const tab of Object.keys(TABS)) {
    byId(tab).hidden = tab !== chosen;
    press(byId(`tab-${tab}`), tab === chosen);
  }
}

export function startPanel() {
  for (const [tab, text] of Object.entries(TABS)) {
    byId("tabs").append(button(text, () => showTab(tab), { id: `tab-${tab}` }));
  }
  showTab("options");
  on(["selected"], () => state.selected && byId("curl").hidden && showTab("agent"));
  on(["worldId"], () => byId("agent").hidden || showTab("options"));
  byId("toggle-panel").onclick = () => byId("panel").toggleAttribute("hidden");
  startOptions();
  startInspector();
  startEventLog();
  startCurlLog();
}
