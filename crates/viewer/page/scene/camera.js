// One camera, steered in two ways: round a point, or flying freely.

import { clamp } from "../dom.js";

const STEEPEST = 1.55;
/** The tangent of half the vertical field of view. */
export const LENS = 0.36;

/** @typedef {number[]} Vector */

/** @param {Vector} a @param {Vector} b @param {number} factor */
const plus = (a, b, factor) => a.map((value, axis) => value + b[axis] * factor);

export class Camera {
  position = [0, 0, 3];
  /** Radians to the right of looking along -z. */
  yaw = 0;
  /** Radians above the horizon. */
  pitch = 0;
  /** To the point that it orbits. */
  distance = 3;
  /** Whether it is steered freely, and not round that point. */
  flying = false;

  /** Right, up and forward. */
  axes() {
    const [sy, cy, sp, cp] = [
      Math.sin(this.yaw),
      Math.cos(this.yaw),
      Math.sin(this.pitch),
      Math.cos(this.pitch),
    ];
    return [
      [cy, 0, sy],
      [-sy * sp, cp, cy * sp],
      [sy * cp, sp, -cy * cp],
    ];
  }

  /** @param {Vector} target @param {{yaw: number, pitch: number, distance: number}} pose */
  lookAt(target, pose) {
    Object.assign(this, pose);
    this.position = plus(target, this.axes()[2], -this.distance);
  }

  /** @param {number} right @param {number} up Radians. */
  turn(right, up) {
    this.yaw += right;
    this.pitch = clamp(this.pitch + up, -STEEPEST, STEEPEST);
  }

  /** @param {number} right @param {number} up Radians. */
  orbit(right, up) {
    const target = plus(this.position, this.axes()[2], this.distance);
    this.turn(right, up);
    this.position = plus(target, this.axes()[2], -this.distance);
  }

  /** @param {Vector} step Right, up and forward. */
  move(step) {
    this.position = this.axes().reduce(
      (position, axis, index) => plus(position, axis, step[index]),
      this.position,
    );
  }

  /** @param {number} factor Above 1 moves closer to the point that it orbits. */
  dolly(factor) {
    const distance = clamp(this.distance / factor, 0.02, 30);
    this.move([0, 0, this.distance - distance]);
    this.distance = distance;
  }
}
