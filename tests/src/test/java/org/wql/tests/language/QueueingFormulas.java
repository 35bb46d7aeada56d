package org.wql.tests.language;

/** Mean waits that queueing theory gives, in seconds. Rates are per second. */
final class QueueingFormulas {
  private QueueingFormulas() {}

  /** Erlang's C formula for M/M/c; infinite if the servers cannot keep up. */
  static double erlangWait(double rate, double service, int servers) {
    double offered = rate * service;
    double blocked = 1;
    for (int i = 1; i <= servers; i++) {
      blocked = offered * blocked / (i + offered * blocked);
    }
    double waits = blocked / (1 - offered / servers * (1 - blocked));
    return offered >= servers ? Double.POSITIVE_INFINITY : waits * service / (servers - offered);
  }

  /** Pollaczek and Khinchine's formula for M/G/1. */
  static double generalWait(double rate, double service, double deviation) {
    return rate * (service * service + deviation * deviation) / (2 * (1 - rate * service));
  }
}
