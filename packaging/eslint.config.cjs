// For the TypeScript example.
const { configs } = require("@eslint/js");
const typescript = require("typescript-eslint");

module.exports = [configs.recommended, ...typescript.configs.strict];
