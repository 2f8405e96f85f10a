/** Many copies of one shape, drawn in one call. */
import * as THREE from "./three.js";

const FLOATS_PER_ATTRIBUTE = 4;

/** A row of vec4 attributes for each copy. Several meshes can share them. */
export class Instances {
  count = 0;
  floats = new Float32Array(0);
  buffer = new THREE.InstancedInterleavedBuffer(this.floats, 1);
  /** @type {THREE.InstancedBufferGeometry[]} */
  geometries = [];

  /** @param {string[]} attributes */
  constructor(attributes) {
    this.attributes = attributes;
    this.stride = attributes.length * FLOATS_PER_ATTRIBUTE;
  }

  /**
   * @param {THREE.BufferGeometry} shape
   * @param {THREE.ShaderMaterialParameters} shaders
   */
  mesh(shape, shaders) {
    const geometry = new THREE.InstancedBufferGeometry();
    Object.assign(geometry, { index: shape.index, attributes: { ...shape.attributes } });
    this.geometries.push(geometry);
    const mesh = new THREE.Mesh(geometry, new THREE.ShaderMaterial(shaders));
    mesh.frustumCulled = false;
    return mesh;
  }

  /**
   * Call before filling `floats` for a picture.
   * @param {number} count
   */
  resize(count) {
    if (count * this.stride >= this.floats.length) {
      this.floats = new Float32Array(2 * (count + 1) * this.stride);
      this.buffer = new THREE.InstancedInterleavedBuffer(this.floats, this.stride, 1);
      this.buffer.setUsage(THREE.DynamicDrawUsage);
      this.geometries.forEach((geometry) => this.attach(geometry));
    }
    this.count = count;
    this.buffer.updateRange = { offset: 0, count: Math.max(1, count * this.stride) };
    this.buffer.needsUpdate = true;
    this.geometries.forEach((geometry) => (geometry.maxInstancedCount = count));
  }

  /** @param {THREE.InstancedBufferGeometry} geometry */
  attach(geometry) {
    geometry.dispose();
    this.attributes.forEach((name, i) => {
      const offset = i * FLOATS_PER_ATTRIBUTE;
      geometry.setAttribute(
        name,
        new THREE.InterleavedBufferAttribute(this.buffer, FLOATS_PER_ATTRIBUTE, offset),
      );
    });
  }
}
