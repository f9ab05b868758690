import { runHost } from 'scanwire/hosting';
import { services } from './services.js';

await runHost(services);
