/**
 * The API has no colours, so the first word of an id says how a thing is drawn: `tree-3` as a tree. Each look
 * keeps to its obstacle's own shape.
 */
import { BRIGHT, choose, rgb, shade } from "./palette.js";
import { raised, wound } from "./solids.js";

/** @typedef {import("./solids.js").Solids} Solids */
/** @typedef {{id: string, outline: Point[], height: number}} Block its outline is that of its underside */
/** @typedef {(solids: Solids, block: Block) => void} Look */

const WHITE = rgb(0xfbfaf7);
const STONE = rgb(0xcdd2da);
const WOOD = rgb(0xb98555);
const SLATE = rgb(0x46516a);
const WATER = rgb(0x62bfe8);
const GLASS = rgb(0x6f8fb3);
const GOLD = rgb(0xe9b44c);
const METALS = [GOLD, rgb(0x6fb7a8), rgb(0xc98a5b)];
const LEAVES = [0x69b36b, 0x56a368, 0x8ac267].map(rgb);
const FACADES = [0xf4e3c9, 0xeeb79c, 0xf8f5ee, 0xbfd3e2, 0xf2d391, 0xcfdcc3, 0xe4c3c0].map(rgb);
const ROOFS = [0x8e99ad, 0xa7afbd, 0xc58c72].map(rgb);
const STOREY = 3;
const WINDOW_PITCH = 2.3;
/** How far a window or a canvas stands off its wall. */
const RELIEF = 0.03;

/** @param {Point[]} outline */
function middleOf(outline) {
  return [0, 1, 2].map((axis) => outline.reduce((sum, point) => sum + point[axis], 0) / outline.length);
}

/**
 * The outline, shrunk about its middle and lifted.
 * @param {Block} block
 * @param {number} scale
 */
function inset({ outline }, scale, lift = 0) {
  const middle = middleOf(outline);
  return outline.map((point) =>
    raised(
      point.map((value, i) => middle[i] + (value - middle[i]) * scale),
      lift,
    ),
  );
}

/** @param {Block} block */
function radiusOf({ outline }) {
  const [x, , z] = middleOf(outline);
  return Math.hypot(outline[0][0] - x, outline[0][2] - z);
}

/**
 * Calls `decorate` for each side, with its width and a function that gives rectangles on it.
 * @param {Block} block
 * @param {(width: number, panel: (left: number, low: number, right: number, high: number) => Point[]) => void} decorate
 */
function eachSide(block, decorate) {
  wound(block.outline).forEach((a, i, points) => {
    const b = points[(i + 1) % points.length];
    const width = Math.hypot(b[0] - a[0], b[2] - a[2]);
    const [dx, dz] = [(b[0] - a[0]) / width, (b[2] - a[2]) / width];
    /** @type {(along: number, up: number) => Point} */
    const at = (along, up) => [a[0] + dx * along - dz * RELIEF, a[1] + up, a[2] + dz * along + dx * RELIEF];
    decorate(width, (left, low, right, high) => [
      at(left, low),
      at(right, low),
      at(right, high),
      at(left, high),
    ]);
  });
}

/** @type {(color: number[], top?: number[]) => Look} */
const plain = (color, top) => (solids, block) => solids.prism(block.outline, block.height, color, top);

/** @type {Look} */
function house(solids, block) {
  const facade = choose(FACADES, block.id);
  solids.prism(block.outline, block.height, facade, shade(facade, 0.97));
  solids.lid(inset(block, 0.9, block.height + RELIEF), choose(ROOFS, block.id));
  eachSide(block, (width, panel) => {
    const columns = Math.floor(width / WINDOW_PITCH);
    for (let sill = 1; sill + 1.8 < block.height; sill += STOREY) {
      for (let column = 0; column < columns; column++) {
        const middle = ((column + 0.5) * width) / columns;
        solids.face(panel(middle - 0.5, sill, middle + 0.5, sill + 1.4), GLASS);
      }
    }
  });
}

/** @type {Look} */
function painting(solids, block) {
  const stripes = 3;
  const frame = 0.08;
  solids.prism(block.outline, block.height, SLATE);
  eachSide(block, (width, panel) => {
    const stripe = (width - 2 * frame) / stripes;
    for (let i = 0; i < stripes && stripe > frame; i++) {
      const left = frame + i * stripe;
      const split = block.height * choose([0.3, 0.65, 0.45, 0.75], `${block.id}${i}`);
      solids.face(panel(left, frame, left + stripe, split), choose(BRIGHT, `${block.id}${3 * i}`));
      solids.face(
        panel(left, split, left + stripe, block.height - frame),
        choose(FACADES, `${block.id}${i}`),
      );
    }
  });
}

/** @type {Look} */
function statue(solids, block) {
  const { height } = block;
  const color = choose(METALS, block.id);
  const radius = radiusOf(block);
  const middle = middleOf(block.outline);
  solids.prism(block.outline, height * 0.35, WHITE);
  solids.ball(raised(middle, height * 0.54), radius * 0.62, height * 0.42, color);
  solids.ball(raised(middle, height * 0.86), radius * 0.4, height * 0.28, shade(color, 1.15));
}

/** @type {Look} */
function fountain(solids, block) {
  const rim = Math.min(0.5, block.height);
  solids.prism(block.outline, rim, STONE, WHITE);
  solids.lid(inset(block, 0.86, rim + RELIEF), WATER);
  solids.prism(inset(block, 0.12), block.height, WHITE);
  solids.prism(inset(block, 0.36, block.height * 0.72), block.height * 0.08, WHITE, WATER);
}

/** @type {Look} */
function table(solids, block) {
  const top = 0.06;
  solids.prism(inset(block, 0.15), block.height - top, SLATE);
  solids.prism(inset(block, 1, block.height - top), top, WHITE);
}

/** @type {Look} */
function crown(solids, block) {
  const center = raised(middleOf(block.outline), block.height / 2);
  solids.ball(center, radiusOf(block), block.height, choose(LEAVES, block.id));
}

/** @type {Look} */
function plant(solids, block) {
  solids.prism(inset(block, 0.7), block.height * 0.35, rgb(0xd08a63));
  crown(solids, { ...block, outline: inset(block, 1, block.height * 0.28), height: block.height * 0.72 });
}

/** @type {Look} */
function car(solids, block) {
  const paint = choose(BRIGHT, block.id);
  solids.prism(inset(block, 0.9), block.height * 0.2, SLATE);
  solids.prism(inset(block, 1, block.height * 0.2), block.height * 0.42, paint);
  solids.prism(inset(block, 0.66, block.height * 0.62), block.height * 0.38, GLASS, paint);
}

/** @type {Map<string, Look>} */
const OBSTACLE_LOOKS = new Map(
  Object.entries({
    wall: plain(WHITE, SLATE),
    column: plain(WHITE),
    hedge: plain(LEAVES[1], LEAVES[0]),
    bench: plain(WOOD),
    trunk: plain(shade(WOOD, 0.75)),
    crate: plain(rgb(0xdd9a4a)),
    counter: plain(SLATE, WOOD),
    ...{ house, painting, statue, fountain, table, crown, plant, car },
  }),
);

const AREA_COLORS = new Map(
  Object.entries({
    lawn: rgb(0xa5d08c),
    road: rgb(0xaab1bf),
    water: WATER,
    carpet: rgb(0xd9dfe9),
    parquet: rgb(0xe9d3b1),
    paint: WHITE,
  }),
);

/** @param {string} id */
const firstWord = (id) => id.toLowerCase().split(/[^a-z]/)[0];

/** @param {Obstacle} obstacle */
export function lookOf({ id, salience }) {
  return OBSTACLE_LOOKS.get(firstWord(id)) ?? plain(salience ? GOLD : STONE);
}

/** @param {{id: string}} area */
export function areaColor({ id }) {
  return AREA_COLORS.get(firstWord(id)) ?? rgb(0xf1d9a7);
}
