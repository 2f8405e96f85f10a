/** Colours, as red, green and blue from 0 to 1. */

/** @typedef {number[]} Color */

/** @param {number} hex */
export const rgb = (hex) => [(hex >> 16) / 255, ((hex >> 8) & 255) / 255, (hex & 255) / 255];

/**
 * @param {Color} color
 * @param {number} factor
 */
export const shade = (color, factor) => color.map((value) => value * factor);

/** @param {Color} color */
export const css = (color) => `rgb(${color.map((value) => Math.round(value * 255)).join(" ")})`;

/** @type {Record<string, Color>} */
export const STATE_COLORS = {
  idle: rgb(0x94a3b8),
  moving: rgb(0x2f8df5),
  arrived: rgb(0x1fb573),
  waiting: rgb(0xf5b623),
  blocked: rgb(0xef4444),
  unreachable: rgb(0xb05cf0),
};

export const LEADER = rgb(0xf2542d);
export const SELECTED = rgb(0x111827);
export const ROUTE = rgb(0x2563eb);
export const PLACE = rgb(0xf59e0b);
export const VISITED = rgb(0x1fb573);
export const BRIGHT = [0x2f80ed, 0x12a594, 0xf5a623, 0xe5487f, 0x7c5cf0, 0x5bb450, 0x18b6dc, 0xd9622b].map(
  rgb,
);
export const MUTED = [0x5b7db1, 0x5f9ea0, 0xc9a15a, 0xb9707f, 0x8579b8, 0x7d9b6b, 0x66758c, 0xc48461].map(
  rgb,
);
export const SKINS = [0xf6d2b5, 0xe8b48c, 0xc68b62, 0x8f5d3f].map(rgb);

/**
 * Always the same choice for the same name, and different ones for names that differ in their last digit.
 * @template T
 * @param {T[]} choices
 * @param {string} name
 */
export function choose(choices, name) {
  let hash = 0;
  for (let i = 0; i < name.length; i++) {
    hash = (hash * 31 + name.charCodeAt(i)) % 1_000_003;
  }
  return choices[hash % choices.length];
}
