package org.wql.procedures.cache;

import org.wql.engine.base.Watchdog;

/** Passes charges on and adds them up, so that they can be given back together. */
public final class MemoryAccount implements Watchdog {
  private final Watchdog watchdog;
  private long bytes;

  public MemoryAccount(Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  @Override
  public void check() {
    watchdog.check();
  }

  @Override
  public void charge(long more) {
    long charged = Math.max(more, -bytes);
    watchdog.charge(charged);
    bytes += charged;
  }

  long bytes() {
    return bytes;
  }

  public void release() {
    charge(-bytes);
  }
}
