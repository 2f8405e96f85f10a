/** The options of the session's models. A change acts at once. */
import { openApi, schemaNamed } from "../api/schemas.js";
import { addCrowd } from "../model/actions.js";
import { on, sessionPath, state } from "../model/state.js";
import { bounds, openGround } from "../scene/level.js";
import { currentView } from "../scene/stage.js";
import { button, byId, fill, h, offer } from "./dom.js";
import { patchSender, schemaForm } from "./schema-form.js";

const CROWD_SIZE = 30;
const MAX_OFFERED_OF_A_KIND = 100;

/**
 * @typedef {object} Subject
 * @property {string} schema
 * @property {Json} value
 * @property {(patch: Json) => Call[]} callsFor
 */

/** @type {(path: string, body: Json) => Call} */
const patchOf = (path, body) => ({ method: "PATCH", path: sessionPath() + path, body });

/**
 * One call that changes many agents.
 * @param {(agent: Agent) => unknown} isMeant
 * @param {Json} patch
 * @returns {Call[]}
 */
function patchAgents(isMeant, patch) {
  const agents = [...state.roster.values()].filter(isMeant).map(({ id }) => ({ id, ...patch }));
  return [{ method: "POST", path: `${sessionPath()}/step`, body: { steps: 0, positions: false, agents } }];
}

/**
 * @param {keyof Models} kind
 * @param {string} name
 * @returns {[string, Subject][]}
 */
function modelSubjects(kind, name) {
  return state.models[kind].slice(0, MAX_OFFERED_OF_A_KIND).map((model) => {
    const callsFor = (/** @type {Json} */ patch) => [patchOf(`/${kind}/${model.id}`, patch)];
    const hasNoFormation = "kind" in model && model.kind !== "formation";
    const value = hasNoFormation ? { ...model, formation: undefined } : model;
    return [`${name}: ${model.id}`, { schema: `${name}Input`, value, callsFor }];
  });
}

/** @returns {[string, Subject][]} */
function partySubjects() {
  // The party's options are those of rings yet to form, so the rings that stand are told too.
  const isForRings = (/** @type {Json} */ patch) => patch.options && !("max_members" in patch.options);
  const callsFor = (/** @type {Json} */ patch) => [
    patchOf("", { party: patch }),
    ...(isForRings(patch) ? state.models.conversations : []).map(({ id }) =>
      patchOf(`/conversations/${id}`, patch),
    ),
  ];
  const value = state.session?.party;
  return value ? [["The party", { schema: "PartyInput", value, callsFor }]] : [];
}

/** @returns {[string, Subject][]} */
function autopilotSubjects() {
  const value = [...state.roster.values()].find((agent) => agent.autopilot)?.autopilot;
  const callsFor = (/** @type {Json} */ autopilot) => patchAgents((agent) => agent.autopilot, { autopilot });
  return value ? [["All autopilots", { schema: "AutopilotInput", value, callsFor }]] : [];
}

/** @returns {[string, Subject][]} */
function crowdSubjects() {
  const isSimulated = (/** @type {Agent} */ agent) => agent.control === "simulated";
  const first = [...state.roster.values()].find(isSimulated);
  const value = { ...first, control: undefined, autopilot: undefined };
  const callsFor = (/** @type {Json} */ patch) => patchAgents(isSimulated, patch);
  return first ? [["All simulated agents", { schema: "AgentInput", value, callsFor }]] : [];
}

function subjects() {
  return new Map([
    ...modelSubjects("tours", "Tour"),
    ...modelSubjects("flocks", "Flock"),
    ...partySubjects(),
    ...modelSubjects("groups", "Group"),
    ...modelSubjects("conversations", "Conversation"),
    ...autopilotSubjects(),
    ...crowdSubjects(),
  ]);
}

function addWalkers() {
  return addCrowd(CROWD_SIZE, openGround(currentView().target), bounds.min.distanceTo(bounds.max));
}

export function startOptions() {
  const chooser = h("select", { id: "subject", ariaLabel: "Whose options" });
  const form = h("div");
  const addButton = button(`Add ${CROWD_SIZE} walkers`, addWalkers, { id: "add-crowd", disabled: true });
  let [chosen, shown] = ["", ""];
  function show() {
    const all = subjects();
    const name = all.has(chosen) ? chosen : ([...all.keys()][0] ?? "");
    const subject = all.get(name);
    offer(chooser, [...all.keys()], name);
    chooser.hidden = !subject;
    // Changing one of these changes which options there are, or their values.
    const identity = JSON.stringify([name, subject?.value.preset, subject?.value.kind]);
    if (identity !== shown && subject && openApi) {
      const schema = schemaNamed(subject.schema);
      const controls = schemaForm(schema, subject.value, patchSender(subject.callsFor));
      fill(form, h("p", {}, schema.description), ...controls);
    } else if (!subject) {
      fill(form, h("p", {}, "The options of a session's agents and models appear here."));
    }
    shown = identity;
  }
  chooser.onchange = () => {
    chosen = chooser.value;
    show();
  };
  // What the user has begun to use must stay, though a model that comes first in the list may appear.
  for (const touch of ["focusin", "pointerdown", "click"]) {
    [chooser, form].forEach((part) => part.addEventListener(touch, () => (chosen = chooser.value)));
  }
  on(["worldId", "sessionId"], () => (chosen = ""));
  on(["models", "roster"], show);
  on(["level"], () => (addButton.disabled = !state.level));
  fill(byId("options"), chooser, form, addButton);
  show();
}
