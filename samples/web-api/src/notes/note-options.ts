/** Set by NOTE_MAX_LENGTH and NOTE_KEEP_SECONDS. */
export class NoteOptions {
  maxLength = 200;
  keepSeconds = 60;
}
