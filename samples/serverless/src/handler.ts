import { Router } from './features/router.js';
import { createProvider } from './services.compiled.js';
import type { HttpEvent, HttpResult } from './shared/http.js';

// Throws at once when the variable is not set.
const provider = createProvider({ linkSecret: process.env.LINK_SECRET! });

export async function handler(event: HttpEvent): Promise<HttpResult> {
  const scope = provider.createScope().provide('HttpEvent', event);
  try {
    return await scope.get(Router).respond();
  } finally {
    await scope.dispose();
  }
}
