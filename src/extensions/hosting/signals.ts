/** npm and tsx pass a Ctrl+C on to their child, which the terminal has already told. The repeat comes within this. */
const REPEAT_WINDOW = 1000;

/** Calls `stop` on any of these process signals. Gives a function that stops listening, so that a signal ends the process again. */
export function onSignals(names: readonly string[], stop: () => void): () => void {
  let isSignalled = false;
  const hear = (): void => {
    isSignalled = true;
    stop();
  };
  const stopListening = (): void => names.forEach((name) => process.off(name, hear));
  for (const name of names) process.on(name, hear);
  return () => (isSignalled ? void setTimeout(stopListening, REPEAT_WINDOW).unref() : stopListening());
}
