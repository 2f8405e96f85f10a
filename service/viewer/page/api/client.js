/** Calls the daemon. */

const TOKEN_KEY = "amble-token";
const PAGE_SIZE = 1000;
const NO_CONTENT = 204;
export const NOT_MODIFIED = 304;
export const UNAUTHORIZED = 401;
export const FORBIDDEN = 403;
const NOT_FOUND = 404;

/** A refusal, in the service's own words. Its status is 0 if the service did not answer. */
export class ApiError extends Error {
  /** @param {{status: number, title: string, detail: string, pointer?: string}} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/** @param {unknown} error */
export const isNotFound = (error) => error instanceof ApiError && error.problem.status === NOT_FOUND;

export const token = {
  get: () => sessionStorage.getItem(TOKEN_KEY),
  /** @param {string} secret */
  set: (secret) => sessionStorage.setItem(TOKEN_KEY, secret),
};

/**
 * Paths are relative to the page, so that it works under a proxy's prefix.
 * @param {string} path
 */
export function urlOf(path) {
  return new URL(`.${path}`, document.baseURI).href;
}

/** @param {Response} response */
async function refusal(response) {
  const problem = await response.json().catch(() => null);
  const { status, statusText } = response;
  return new ApiError(
    problem?.detail ? problem : { status, title: "Failed", detail: `${status} ${statusText}` },
  );
}

/**
 * @param {Call} call
 * @param {AbortSignal} [signal]
 */
export async function send({ method, path, body, headers, keepalive }, signal) {
  const secret = token.get();
  const response = await fetch(urlOf(path), {
    method,
    signal,
    keepalive,
    cache: "no-store",
    headers: { ...headers, ...(secret && { Authorization: `Bearer ${secret}` }) },
    body: body === undefined || body instanceof File ? body : JSON.stringify(body),
  }).catch(() => {
    signal?.throwIfAborted();
    throw new ApiError({ status: 0, title: "No answer", detail: "The daemon cannot be reached." });
  });
  if (!response.ok && response.status !== NOT_MODIFIED) {
    throw await refusal(response);
  }
  return response;
}

/**
 * @param {Call} call
 * @param {AbortSignal} [signal]
 * @returns {Promise<Json>}
 */
export async function exchange(call, signal) {
  const response = await send(call, signal);
  const reply = response.status === NO_CONTENT ? null : await response.json();
  signal?.throwIfAborted();
  return reply;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export function get(path, signal) {
  return exchange({ method: "GET", path }, signal);
}

/**
 * The items of every page of a collection.
 * @param {string} path
 * @param {AbortSignal} [signal]
 * @returns {Promise<Json[]>}
 */
export async function list(path, signal) {
  const items = [];
  let cursor = "";
  do {
    const page = await get(`${path}?limit=${PAGE_SIZE}${cursor}`, signal);
    items.push(...page.items);
    cursor = page.next ? `&cursor=${encodeURIComponent(page.next)}` : "";
  } while (cursor);
  return items;
}
