import js from "@eslint/js";
import globals from "globals";

const neverHtml = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "Titles and names stay text: use textContent or append.",
}));

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-var": "error",
      "no-restricted-properties": ["error", ...neverHtml],
    },
  },
  { files: ["test/**"], languageOptions: { globals: globals.node } },
];
