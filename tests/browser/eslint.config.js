import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["tests/browser/*.js"], languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } } },
  {
    files: ["src/report/html/*.js"],
    languageOptions: { sourceType: "script" },
    rules: {
      // The files share one scope, so it is the type checker that finds undefined names.
      "no-undef": "off",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Use `element`." })),
      ],
    },
  },
];
