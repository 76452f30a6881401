// In Node 20, an object such as `{ ...order, state }` gets a hidden class that no other object has, each time it is made.
// That takes a microsecond or two, and then every function that reads the object misses its inline caches. It happens only
// when the literal begins with a spread, so the build puts a member first that changes nothing.
import MagicString from "magic-string";
import { parseSync, Visitor } from "vite";

const ORDINARY = "__proto__: Object.prototype,";

/**
 * @param {string} code JavaScript
 * @returns {MagicString}
 */
export function withSteadyShapes(code) {
  const changed = new MagicString(code);
  const visitor = new Visitor({
    ObjectExpression({ start, end, properties }) {
      const beginsWithSpread = properties.length > 1 && properties[0]?.type === "SpreadElement";
      // A literal may name its prototype only once.
      if (beginsWithSpread && !code.slice(start, end).includes("__proto__")) changed.appendLeft(start + 1, ORDINARY);
    },
  });
  visitor.visit(parseSync("module.js", code).program);
  return changed;
}

/** @type {import("vite").Plugin} */
export const STEADY_SHAPES = {
  name: "steady-shapes",
  transform: {
    filter: { id: /\.[cm]?[jt]s$/, code: "..." },
    handler(code) {
      const changed = withSteadyShapes(code);
      return changed.hasChanged()
        ? { code: changed.toString(), map: changed.generateMap({ hires: "boundary" }) }
        : null;
    },
  },
};
