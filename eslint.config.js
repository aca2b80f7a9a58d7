import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const upward = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})/`,
  message: "Imports run one way: tools → formats → lib.",
});
const noSystem = {
  regex: "^(node:)?(fs|process|child_process|readline|tty|os)(/|$)",
  message: "Only tools/ touches files, processes and the terminal.",
};

export default typescript.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["{tools,formats,lib}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["{formats,lib}/**"], rules: { "no-restricted-globals": ["error", "process", "console"] } },
  { files: ["tools/**"], rules: forbidImports(upward("test")) },
  { files: ["formats/**"], rules: forbidImports(upward("tools", "test"), noSystem) },
  {
    files: ["formats/page/browser/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names are text, never markup.",
        })),
      ],
    },
  },
  { files: ["lib/**"], rules: forbidImports(upward("tools", "formats", "test"), noSystem) },
);
