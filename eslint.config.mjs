import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', '.demo', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    // Their callbacks run in the page.
    files: ['test/editor/**', 'test/support/{browser,editor,shared-editor,mappings-panel,operator-panel}.js'],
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
      // Node-RED tells kinds of validators apart by their number of parameters.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: `CallExpression:matches([callee.object.name='z'], [callee.property.name=/^(refine|regex|min|max)$/]) > :matches(Literal[value=/ /], TemplateLiteral)`,
          message: "A schema's error needs a key: use issue(message).",
        },
        {
          selector: `MemberExpression[object.property.name='message'][property.name=/^(match|replace|replaceAll|includes|startsWith|endsWith|split)$/]`,
          message: 'Code does not read a sentence. Compare its key.',
        },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
);
