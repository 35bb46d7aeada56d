package org.wql.engine.base;

/** Lets the server stop a long computation, and refuse a large one. Used by one thread. */
public interface Watchdog {
  Watchdog NONE =
      new Watchdog() {
        @Override
        public void check() {}

        @Override
        public void charge(long bytes) {}
      };

  /** Throws if the transaction was terminated. Cheap enough for every thousandth step. */
  void check();

  /** Accounts for working memory until the statement ends, or throws. Negative gives it back. */
  void charge(long bytes);
}
