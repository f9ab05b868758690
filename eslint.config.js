import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each stage may import only the stages before it, and the first three run in browsers. */
function stage(folder, allowed, { nodeApi }) {
  const patterns = [
    { regex: `^\\.\\./(?!(${allowed.join('|')})/)`, message: `${folder}/ may import only: ${allowed}.` },
    ...(nodeApi ? [] : [{ regex: '^node:', message: `${folder}/ must run without Node.` }]),
  ];
  return { files: [`src/${folder}/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/node_modules',
      'coverage',
      '**/*.compiled.ts',
      'test/compile/fixtures',
      'build/compatibility.d.ts',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], rules: { 'no-undef': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  stage('model', ['model'], { nodeApi: false }),
  stage('container', ['model'], { nodeApi: false }),
  stage('scan', ['model'], { nodeApi: false }),
  stage('reader', ['model'], { nodeApi: true }),
  stage('disk', ['model', 'reader'], { nodeApi: true }),
);
