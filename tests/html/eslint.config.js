import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      "no-undef": "off", // tsc checks names, and knows those of the browser
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Build elements with dom.js, so that users' text stays text.",
        })),
      ],
      // The build joins the modules by dropping their imports, so a name must stay as it is.
      "no-restricted-syntax": [
        "error",
        "ExportAllDeclaration",
        "ExportNamedDeclaration[declaration=null]",
        "ImportNamespaceSpecifier",
      ],
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
