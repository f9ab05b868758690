import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { layers } from './build/layers.mjs';

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/node_modules',
      'coverage',
      '**/*.compiled.ts',
      'test/release/fixtures/b637cc8-compiled',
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
    plugins: { scanwire: { rules: { layers } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'scanwire/layers': 'error',
    },
  },
);
