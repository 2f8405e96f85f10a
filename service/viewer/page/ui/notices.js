/** Shows failures in the service's own words, and asks for a token when it wants one. */
import { ApiError, FORBIDDEN, token, UNAUTHORIZED } from "../api/client.js";
import { refresh } from "../model/repeat.js";
import { on, state, update } from "../model/state.js";
import { button, byId, controlById, dialogById, fill, h } from "./dom.js";

/** @param {string} reason */
function askForToken(reason) {
  byId("token-problem").textContent = reason;
  if (!dialogById("sign-in").open) {
    dialogById("sign-in").showModal();
  }
}

function showError() {
  const { error } = state;
  const problem = error instanceof ApiError ? error.problem : undefined;
  const wantsToken = problem?.status === UNAUTHORIZED;
  byId("notice").hidden = !error || wantsToken;
  if (!error) {
    dialogById("sign-in").close();
  } else if (wantsToken) {
    askForToken(problem.detail);
  } else {
    const isForbidden = problem?.status === FORBIDDEN;
    fill(
      byId("notice"),
      problem && h("h3", {}, problem.title),
      h("p", {}, error.message),
      problem?.pointer && h("code", {}, problem.pointer),
      h(
        "div",
        { className: "buttons" },
        button("Dismiss", () => update({ error: null })),
        isForbidden && button("Use another token", () => askForToken(error.message)),
      ),
    );
  }
}

export function startNotices() {
  on(["error"], showError);
  byId("token-form").onsubmit = (event) => {
    event.preventDefault();
    token.set(controlById("token").value.trim());
    controlById("token").value = "";
    dialogById("sign-in").close();
    update({ error: null });
    refresh();
  };
}
