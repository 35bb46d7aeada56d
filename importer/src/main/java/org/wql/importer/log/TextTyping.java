package org.wql.importer.log;

/** Whether a source's text may stand for a number or a truth value. */
enum TextTyping {
  /** The source has no types, so any text that looks like a number may be one. */
  GUESSED,
  /** Its text is declared as such. Digits are numbers only where that loses nothing of them. */
  LOSSLESS,
  /** Text is text. */
  KEPT
}
