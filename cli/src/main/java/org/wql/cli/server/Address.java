package org.wql.cli.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.wql.cli.database.NoDatabaseException;

/** Where a server listens. */
public record Address(InetAddress host, int httpPort, int boltPort) {
  /** Checks that both ports are free, and picks a free one in place of 0. */
  public static Address claim(InetAddress host, int httpPort, int boltPort) {
    try (ServerSocket http = bind(host, httpPort, "--http-port");
        ServerSocket bolt = bind(host, boltPort, "--bolt-port")) {
      return new Address(host, http.getLocalPort(), bolt.getLocalPort());
    } catch (IOException e) {
      throw new NoDatabaseException("Cannot release a port", e);
    }
  }

  private static ServerSocket bind(InetAddress host, int port, String option) {
    try {
      return new ServerSocket(port, 1, host);
    } catch (IOException e) {
      throw new NoDatabaseException(
          "Cannot listen on port %d of %s: %s. Choose another with %s."
              .formatted(port, host.getHostAddress(), e.getMessage(), option));
    }
  }

  public String browserUrl() {
    return origin() + "/browser/";
  }

  public String boltUrl() {
    return "bolt://" + name() + ":" + boltPort;
  }

  public String origin() {
    return "http://" + name() + ":" + httpPort;
  }

  /** The host as a client on this machine writes it. */
  String name() {
    return host.isAnyLocalAddress() || host.equals(InetAddress.getLoopbackAddress())
        ? "localhost"
        : number();
  }

  String number() {
    String number = host.getHostAddress();
    return number.contains(":") ? "[" + number + "]" : number;
  }
}
