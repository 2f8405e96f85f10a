/** The selected agent: what it is doing, whom it notices, and its own options. */
import { openApi, schemaNamed } from "../api/schemas.js";
import { act, removeAgent } from "../model/actions.js";
import { on, sessionPath, state, update } from "../model/state.js";
import { button, byId, factList, fill, h, inWords, press } from "./dom.js";
import { patchSender, schemaForm } from "./schema-form.js";

const MAX_NAMED = 4;

/** @param {Point} point */
const pointText = (point) => point.map((value) => value.toFixed(2)).join(", ");

/** @param {string[]} ids */
const namesText = (ids) => (ids.length > MAX_NAMED ? `${ids.length} agents` : ids.join(", "));

/** @param {NonNullable<typeof state.inspected>} inspected */
function factsOf({ agent, perception }) {
  const { goal, autopilot } = agent;
  const zones = Object.entries(perception).map(([zone, ids]) => [`${inWords(zone)} zone`, namesText(ids)]);
  return factList({
    State: agent.state,
    Position: pointText(agent.position),
    Speed: `${Math.hypot(...agent.velocity).toFixed(2)} m/s`,
    Yaw: agent.yaw.toFixed(2),
    Gaze: agent.gaze?.toFixed(2),
    Goal: goal?.agent ?? goal?.obstacle ?? (goal?.position && pointText(goal.position)),
    Obeys: agent.directed_by,
    Autopilot: autopilot?.state,
    Role: agent.role,
    ...Object.fromEntries(zones),
  });
}

export function startInspector() {
  const [title, facts, form] = [h("h3"), h("div", { id: "facts" }), h("div")];
  const path = () => `${sessionPath()}/agents/${state.selected}`;
  const follow = button("Follow", () => update({ following: !state.following }), { id: "follow" });
  const autopilot = button("Autopilot", () =>
    act("PATCH", path(), { autopilot: !state.inspected?.agent.autopilot }),
  );
  const buttons = h(
    "div",
    { className: "bar" },
    follow,
    autopilot,
    button("Remove", () => removeAgent(state.selected)),
  );
  let shown = "";
  function show() {
    const agent = state.inspected?.agent;
    title.textContent = state.selected;
    buttons.hidden = !agent;
    press(follow, state.following);
    press(autopilot, Boolean(agent?.autopilot));
    fill(facts, state.inspected ? factsOf(state.inspected) : h("p", {}, "Click an agent to inspect it."));
    const identity = JSON.stringify([agent?.id, agent?.control, Boolean(agent?.autopilot)]);
    if (identity !== shown) {
      const target = path();
      const send = patchSender((body) => [{ method: "PATCH", path: target, body }]);
      fill(form, ...(agent && openApi ? schemaForm(schemaNamed("AgentInput"), agent, send) : []));
    }
    shown = identity;
  }
  on(["inspected", "selected", "following"], show);
  fill(byId("agent"), title, facts, buttons, form);
  show();
}
