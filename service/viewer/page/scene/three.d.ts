export * from "three/src/Three";
export { OrbitControls } from "three/examples/jsm/controls/OrbitControls";
