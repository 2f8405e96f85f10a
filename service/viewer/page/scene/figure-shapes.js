/** The shapes and shaders of a person 1.8 m tall who faces +z, and of the mark at its feet. */
import * as THREE from "./three.js";

/** A vertex's `part` is its paint and its joint. */
const Paint = { SHIRT: 0, SKIN: 1, DARK: 2, HAIR: 3 };
const Joint = { BODY: 0, HEAD: 1, HIP: 2, SHOULDER: 3 };

export const FIGURE_HEIGHT = 1.8;
export const FIGURE_RADIUS = 0.25;
export const FIGURE_ATTRIBUTES = ["place", "shirt", "skin", "status", "pose"];

/** @param {[THREE.BufferGeometry, number, number][]} parts each with its paint and joint */
function assemble(parts) {
  const merged = /** @type {Record<string, number[]>} */ ({ position: [], normal: [], part: [] });
  const indices = [];
  for (const [shape, paint, joint] of parts) {
    const first = merged.position.length / 3;
    indices.push(...Array.from(shape.index?.array ?? [], (index) => first + index));
    merged.position.push(...Array.from(shape.attributes.position.array));
    merged.normal.push(...Array.from(shape.attributes.normal.array));
    merged.part.push(...Array(shape.attributes.position.count).fill([paint, joint, 0]).flat());
  }
  const geometry = new THREE.BufferGeometry();
  geometry.setIndex(indices);
  for (const [name, values] of Object.entries(merged)) {
    geometry.setAttribute(name, new THREE.Float32BufferAttribute(values, 3));
  }
  return geometry;
}

/**
 * A solid of revolution.
 * @param {number} sides
 * @param {number[]} profile radii and heights in turn, from the bottom up
 */
function turned(sides, ...profile) {
  const points = [];
  for (let i = 0; i < profile.length; i += 2) {
    points.push(new THREE.Vector2(profile[i], profile[i + 1]));
  }
  return new THREE.LatheBufferGeometry(points, sides);
}

export function detailedFigure() {
  const hair = new THREE.SphereBufferGeometry(0.185, 10, 4, 0, 2 * Math.PI, 0, 1.7);
  /** @type {[THREE.BufferGeometry, number, number][]} */
  const parts = [
    [turned(10, 0.19, 0.74, 0.205, 1.25, 0.17, 1.39, 0, 1.45).scale(1, 1, 0.74), Paint.SHIRT, Joint.BODY],
    [new THREE.SphereBufferGeometry(0.17, 10, 6).translate(0, 1.61, 0), Paint.SKIN, Joint.HEAD],
    [hair.rotateX(-0.75).translate(0, 1.615, 0), Paint.HAIR, Joint.HEAD],
    [new THREE.BoxBufferGeometry(0.17, 0.04, 0.06).translate(0, 1.635, 0.145), Paint.DARK, Joint.HEAD],
  ];
  for (const side of [-1, 1]) {
    const arm = turned(5, 0, 0.76, 0.05, 0.8, 0.062, 1.3, 0, 1.38);
    parts.push([turned(5, 0.06, 0, 0.092, 0.82).translate(side * 0.095, 0, 0), Paint.DARK, Joint.HIP]);
    parts.push([arm.translate(side * 0.235, 0, 0), Paint.SHIRT, Joint.SHOULDER]);
  }
  return assemble(parts);
}

/** For when a figure is a few pixels tall. */
export function plainFigure() {
  return assemble([
    [turned(4, 0.14, 0, 0.28, 1.3, 0, 1.45), Paint.SHIRT, Joint.BODY],
    [turned(3, 0, 1.4, 0.22, 1.62, 0, 1.8), Paint.SKIN, Joint.HEAD],
  ]);
}

export const footMark = () => new THREE.PlaneBufferGeometry(2, 2).rotateX(-Math.PI / 2);

/** Shared by the shaders of figures and of animals. */
export const TURN_GLSL = `
  vec2 turn(vec2 pair, float angle) {
    return vec2(pair.x * cos(angle) + pair.y * sin(angle), pair.y * cos(angle) - pair.x * sin(angle));
  }`;

const INSTANCE_GLSL = `
  attribute vec4 place;  // position, yaw
  attribute vec4 shirt;  // colour, scale of width
  attribute vec4 skin;   // colour, scale of height
  attribute vec4 status; // colour, 1 if it gazes
  attribute vec4 pose;   // turn of the head, swing of the legs, lift of the right arm
  ${TURN_GLSL}`;

export const PAINT_SHADER = "varying vec3 paint; void main() { gl_FragColor = vec4(paint, 1.0); }";

export const figureShaders = {
  fragmentShader: PAINT_SHADER,
  vertexShader: `${INSTANCE_GLSL}
    attribute vec3 part;
    varying vec3 paint;
    void main() {
      vec3 point = position;
      vec3 facing = normal;
      float side = sign(point.x);
      if (part.y == ${Joint.HEAD}.0) {
        point.xz = turn(point.xz, pose.x);
        facing.xz = turn(facing.xz, pose.x);
      } else if (part.y != ${Joint.BODY}.0) {
        bool isLeg = part.y == ${Joint.HIP}.0;
        vec2 joint = vec2(isLeg ? 0.82 : 1.32, 0.0);
        float swing = isLeg ? side * pose.y : -0.8 * side * pose.y + step(side, 0.0) * pose.z;
        point.yz = joint + turn(point.yz - joint, swing);
      }
      point *= vec3(shirt.w, skin.w, shirt.w);
      point.xz = turn(point.xz, place.w);
      facing.xz = turn(facing.xz, place.w);
      vec3 color = part.x == ${Paint.SHIRT}.0 ? shirt.rgb
        : part.x == ${Paint.SKIN}.0 ? skin.rgb
        : part.x == ${Paint.HAIR}.0 ? skin.rgb * skin.rgb * vec3(0.42, 0.36, 0.34) + 0.05
        : vec3(0.17, 0.2, 0.29) + 0.12 * shirt.rgb;
      paint = color * (0.76 + 0.1 * facing.y + 0.32 * max(0.0, dot(facing, vec3(-0.42, 0.72, 0.55))));
      gl_Position = projectionMatrix * modelViewMatrix * vec4(point + place.xyz, 1.0);
    }`,
};

/** A soft shadow, a ring in the state's colour with a tip for the facing, and a wedge for the gaze. */
export const footMarkShaders = {
  transparent: true,
  depthWrite: false,
  vertexShader: `${INSTANCE_GLSL}
    varying vec2 spot;
    varying vec2 seen;
    varying vec4 ink;
    void main() {
      spot = position.xz * (status.w > 0.0 ? 0.95 : 0.5);
      seen = turn(spot, -pose.x);
      ink = status;
      vec2 offset = turn(spot * shirt.w, place.w);
      gl_Position = projectionMatrix * modelViewMatrix * vec4(place.xyz + vec3(offset.x, 0.05, offset.y), 1.0);
    }`,
  fragmentShader: `
    varying vec2 spot;
    varying vec2 seen;
    varying vec4 ink;
    void main() {
      float radius = length(spot);
      float ring = 1.0 - smoothstep(0.015, 0.035, abs(radius - 0.3));
      float tip = step(0.3, radius) * step(0.0, spot.y) * smoothstep(0.0, 0.03, 0.48 - spot.y - 1.3 * abs(spot.x));
      float gaze = ink.w * smoothstep(0.0, 0.04, 0.35 * seen.y - abs(seen.x)) * (1.0 - smoothstep(0.3, 0.95, radius));
      float mark = max(0.9 * max(ring, tip), 0.45 * gaze);
      float shadow = 0.34 * (1.0 - smoothstep(0.08, 0.42, radius)) * (1.0 - mark);
      float cover = mark + shadow;
      gl_FragColor = vec4((ink.rgb * mark + vec3(0.1, 0.12, 0.2) * shadow) / max(cover, 0.001), cover);
    }`,
};
