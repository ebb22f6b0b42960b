import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const PURE = ['common', 'actions', 'setup', 'mappings'];

/** The folders of src/ that each one may import. */
const MAY_IMPORT = {
  common: [],
  actions: ['common'],
  setup: ['common', 'actions'],
  mappings: ['common', 'actions', 'setup'],
  simulator: PURE,
  links: [...PURE, 'simulator'],
  site: [...PURE, 'simulator', 'links'],
  bridge: [...PURE, 'links', 'site'],
  cli: [...PURE, 'simulator', 'links', 'site', 'bridge'],
};

const NO_NODE_RED = { regex: '(^|/)@?node-red|(^|/)nodes/', message: 'Nothing in src/ imports Node-RED or nodes/.' };
const NO_IO = {
  regex: '^(node:)?(fs|net|tls|dns|https?|child_process)(/|$)',
  message: 'The pure folders do no input or output.',
};

const restrictImports = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  return restrictImports(
    [`src/${folder}/**`],
    [
      NO_NODE_RED,
      ...(PURE.includes(folder) ? [NO_IO] : []),
      ...forbidden.map((other) => ({
        regex: `^(\\.\\./)+(src/)?${other}/`,
        message: `src/${folder} must not import src/${other}.`,
      })),
    ],
  );
});

export default defineConfig(
  { ignores: ['dist', '.demo'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    // Their callbacks run in the page.
    files: ['test/editor/**', 'test/support/browser.js'],
    languageOptions: { globals: { ...globals.browser, RED: 'readonly', $: 'readonly' } },
  },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { project: ['tsconfig.json', 'tsconfig.editor.json'], tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  restrictImports(['src/*.ts'], [NO_NODE_RED]),
  importDirection,
  restrictImports(['nodes/**'], [{ regex: '/src/(cli|simulator|bridge)/', message: 'Nodes go through src/site.' }]),
);
