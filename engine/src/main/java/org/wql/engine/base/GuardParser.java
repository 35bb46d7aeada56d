package org.wql.engine.base;

import java.util.Optional;

/** Reads a transition's guard. The grammar lives outside the engine. */
@FunctionalInterface
public interface GuardParser {
  /** Empty for text that does not parse, which is never an error. */
  Optional<Guard> parse(String text);
}
