/** What text means as a switch, in conditions, options and settings alike. `undefined` for any other text. */
export function booleanOf(text: string): boolean | undefined {
  if (/^\s*(true|yes|on|1)\s*$/i.test(text)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(text) ? false : undefined;
}
