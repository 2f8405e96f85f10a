/** The build serves three.js at these paths. three.d.ts tells the type checker the same. */
export * from "../three/build/three.module.js";
export { OrbitControls } from "../three/examples/jsm/controls/OrbitControls.js";
